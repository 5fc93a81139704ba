// Each piece of advice in an error or a warning, and the script that follows it.
import { expect, test } from "vitest";
import { solveScript } from "./support.ts";

const PLANT = "A = [0 1; 2 -1]; B = [0; 1]; C = [1 0];";
const symmetric = (name) => `${name} = sdpvar(2);`;
const stable = (loop) => `ok = max(real(eig(${loop}))) < 0;`;

/** The script, its advice, and the script that follows it and sets `ok` when the answer is right. */
const DESIGNS = [
  [
    `${symmetric("P")} K = sdpvar(1, 2); optimize([P > 0, (A+B*K)'*P + P*(A+B*K) < 0]);`,
    "with a variable Q for inv(P), multiply the inequality by Q on both sides, declare a new variable Y for K*Q, and recover K = Y / Q",
    `${symmetric("Q")} Y = sdpvar(1, 2); optimize([Q > 0, Q*A' + Y'*B' + A*Q + B*Y < 0]); K = value(Y) / value(Q); ${stable("A + B*K")}`,
  ],
  [
    `${symmetric("P")} K = sdpvar(1, 2); optimize([P > 0, (A+B*K)'*P*(A+B*K) < P]);`,
    "recover K = Y / Q after the solve. An inv(Q) that remains, as in discrete time, needs a Schur complement",
    `${symmetric("Q")} Y = sdpvar(1, 2); optimize([Q, (A*Q + B*Y)'; A*Q + B*Y, Q] > 0); K = value(Y) / value(Q); ok = max(abs(eig(A + B*K))) < 1;`,
  ],
  [
    `${symmetric("P")} K = sdpvar(1, 2); optimize([P > 0, (A+B*K)*P + P*(A+B*K)' < 0]);`,
    "is not linear; declare a new variable Y for K*P, and recover K = Y / P",
    `${symmetric("P")} Y = sdpvar(1, 2); optimize([P > 0, A*P + B*Y + P*A' + Y'*B' < 0]); K = value(Y) / value(P); ${stable("A + B*K")}`,
  ],
  [
    `${symmetric("P")} L = sdpvar(2, 1); optimize([P > 0, (A-L*C)'*P + P*(A-L*C) < 0]);`,
    "is not linear; declare a new variable Y for P*L, and recover L = P \\ Y",
    `${symmetric("P")} Y = sdpvar(2, 1); optimize([P > 0, A'*P - C'*Y' + P*A - Y*C < 0]); L = value(P) \\ value(Y); ${stable("A - L*C")}`,
  ],
  [
    `${symmetric("P")} L = sdpvar(2, 1); optimize([P > 0, (A-L*C)*P + P*(A-L*C)' < 0]);`,
    "by Q on both sides, declare a new variable Y for Q*L, and recover L = Q \\ Y",
    `${symmetric("Q")} Y = sdpvar(2, 1); optimize([Q > 0, Q*A - Y*C + A'*Q - C'*Y' < 0]); L = value(Q) \\ value(Y); ${stable("A - L*C")}`,
  ],
  [
    `${symmetric("P")} K = sdpvar(1, 2); optimize([P > 0, (A + B*K*[1 1; 0 0])'*P < 0]);`,
    "no change of variables is known for this form, so give one of them a value",
    `${symmetric("P")} M = A + B*[-3 0]*[1 1; 0 0]; s = optimize([P > 0, M'*P + P*M < 0]); ok = s.problem == 0;`,
  ],
  [
    `${symmetric("P")} sdpvar r; optimize([P > 0, A'*P + P*A < 2*r*P], r);`,
    "make r a number, and search for it in a loop",
    `${symmetric("P")} for r = [0.9 1.1], s = optimize([P > 0, A'*P + P*A < 2*r*P]); ok = s.problem == (r < 1); end`,
  ],
];

const cvx = (body) => `cvx_begin sdp\n${body.replaceAll(" | ", "\n")}\ncvx_end\n`;
const P = "variable P(2,2) symmetric |";

/** The model, its advice, the part that is replaced and by what, and the optimum then. */
const MODELS = [
  [
    `${P} variable r | minimize(r) | P > 0 | A'*P + P*A < 2*r*P`,
    "write bisect r in [lo, hi] in place of its declaration",
    "variable r",
    "bisect r in [0, 4]",
    1,
  ],
  [
    `${P} minimize(-trace(P)) | P*P <= 4*eye(2)`,
    "use a Schur complement",
    "P*P <= 4*eye(2)",
    "[4*eye(2) P; P eye(2)] >= 0",
    -4,
  ],
  [
    `${P} minimize(trace(P)) | inv(P) <= 4*eye(2)`,
    "use a Schur complement",
    "inv(P) <= 4*eye(2)",
    "[4*eye(2) eye(2); eye(2) P] >= 0",
    0.5,
  ],
  [
    "variable t | minimize(t) | 1/t <= 4",
    "use a Schur complement",
    "1/t <= 4",
    "[4 1; 1 t] >= 0",
    0.25,
  ],
  [`${P} minimize(trace(P)) | P >= 2`, "multiply the scalar by eye(2)", ">= 2", ">= 2*eye(2)", 4],
  [`${P} minimize(trace(P)) | P - 2 >= 0`, "multiply it by eye(2)", "- 2", "- 2*eye(2)", 4],
  ["variable X(2,3) | minimize(sum(X(:))) | X >= 1", "write X(:)", "X >=", "X(:) >=", 6],
  [`${P} minimize(trace(P)) | P >= I`, "write eye(n)", ">= I", ">= eye(2)", 2],
  [`${P} minimize(P) | P >= eye(2)`, "use trace, sum or lambda_max", "(P)", "(lambda_max(P))", 1],
  [`${P} minimize(max(eig(P))) | P >= eye(2)`, "use lambda_max", "max(eig(P))", "lambda_max(P)", 1],
  [`${P} maximize(det(P)) | P <= diag([1 4])`, "maximize det_rootn", "det(", "det_rootn(", 2],
  ["variable g | minimize(g) | g^2 >= 4", "make the square itself the variable", "g^2", "g", 4],
  [
    "variable t integer | minimize(t) | t >= 0.5",
    "remove it to solve the relaxation",
    " integer",
    "",
    0.5,
  ],
  ["variable t | minimize(t) | t >= sum(inv(ones(2))*B)", "try pinv", "inv(", "pinv(", 0.5],
  ["variable t | minimize(t) | t >= sum(C^2)", "try .^", "C^2", "C.^2", 1],
  ["variable x(2) | minimize(sum(x)) | x - C >= 0", "transpose one", "- C", "- C'", 1],
  ["variable z complex | minimize(z) | real(z) >= 1", "take real(...)", "(z)", "(real(z))", 1],
  [
    `${P} minimize(trace(P)) | A'*P + P*A' >= eye(2)`,
    "look for a missing transpose",
    "A'*P + P*A'",
    "P + P'",
    1,
  ],
];

async function adviceFor(script) {
  return solveScript(PLANT + script).then(
    ({ warnings }) => warnings.join(),
    ({ reason }) => reason,
  );
}

test.each(DESIGNS)("%s", async (script, advice, followed) => {
  expect(await adviceFor(script)).toContain(advice);
  expect(await solveScript(PLANT + followed)).toMatchObject({ variables: { ok: 1 }, warnings: [] });
});

test.each(MODELS)("%s", async (model, advice, old, replacement, optimum) => {
  expect(await adviceFor(cvx(model))).toContain(advice);
  expect(await solveScript(PLANT + cvx(model.replace(old, replacement)))).toMatchObject({
    objective: expect.closeTo(optimum, 4),
    warnings: [],
  });
});

test.each([
  ["P = sdpvar(2, 2, 2); optimize([P >= 0, P(2) <= 9], P(2));", "write P(:)", "P >=", "P(:) >=", 0],
  [
    "X = sdpvar(2); optimize(abs(X) <= ones(2), X(2));",
    "write X(:)",
    "abs(X) <= ones(2)",
    "abs(X(:)) <= ones(4, 1)",
    -1,
  ],
  ["sdpvar t; optimize(cone([t 3 4]), t);", "write cone([t; x])", "[t 3 4]", "[t; 3; 4]", 5],
  ["t = binvar(1); optimize(t >= 0.5, t);", "use sdpvar", "binvar", "sdpvar", 0.5],
  [
    "cvx_begin\nvariable P(2,2) symmetric; minimize(P(2)); P >= 0; trace(P) == 2;\ncvx_end",
    "write cvx_begin sdp",
    "begin",
    "begin sdp",
    -1,
  ],
])("%s", async (script, advice, old, replacement, optimum) => {
  expect(await adviceFor(script)).toContain(advice);
  expect(await solveScript(script.replace(old, replacement))).toMatchObject({
    objective: expect.closeTo(optimum, 4),
    warnings: [],
  });
});
