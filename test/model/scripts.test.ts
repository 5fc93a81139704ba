import { describe, expect, test } from "vitest";
import { convert } from "../../src/formats/convert.ts";
import { completeOptions } from "../../src/problem/check-options.ts";
import { run } from "../../src/run/answer.ts";
import { readModel } from "../../src/script/read.ts";
import { score } from "../../src/verify/dimacs.ts";
import { converted, solved } from "../formats/support.ts";
import { openModel, solveScript } from "./support.ts";

const near = (value, digits = 4) =>
  Array.isArray(value) ? value.map((entry) => near(entry, digits)) : expect.closeTo(value, digits);

/** Checks the named variables, and that there is no warning. */
async function expectValues(script, values, files) {
  const result = await solveScript(script, files);
  const expected = Object.entries(values).map(([name, value]) => [name, near(value)]);
  expect(result).toMatchObject({ warnings: [], variables: Object.fromEntries(expected) });
  return result;
}

const LEAST = (bound) => `x = sdpvar(1); optimize(x >= ${bound}, x);`;

describe("a script", () => {
  test("solves where it stands, and goes on from each answer", async () => {
    const { solves, objective } = await expectValues(
      `b = 1;
      while b < 20
        ${LEAST("2*b")}
        b = value(x);
      end
      cvx_begin
        variable y
        maximize(y)
        y <= b + 1;
      cvx_end`,
      { y: 33 },
    );
    expect(solves.map(({ line, objective }) => [line, objective])).toEqual(
      near([
        [3, 2],
        [3, 4],
        [3, 8],
        [3, 16],
        [3, 32],
        [10, 33],
      ]),
    );
    expect(objective).toBeCloseTo(33, 4);
    expect(solves[0].iterations.length).toBeGreaterThan(1);
  });

  test("calls local functions, and those in its folder, which may solve", async () => {
    const files = {
      "least.m": `function [v, w] = least(b)\n${LEAST("b")}\nv = value(x); w = nargin;`,
    };
    const script = "[a, n] = least(twice(3));\nfunction y = twice(x)\n y = 2*x;\nend";
    const { solves } = await expectValues(script, { a: 6, n: 1 }, files);
    expect(solves).toMatchObject([{ line: 1, status: "solved" }]);
  });

  test("puts a mistake in a function file down to that file", async () => {
    const files = { "f.m": "function y = f(x)\ny = x * ones(3);" };
    await expect(openModel("f(eye(2))", files)).rejects.toMatchObject({
      file: "f.m",
      place: { line: 2 },
    });
  });

  test("has switch and try, and keeps what it prints", async () => {
    const { output } = await solveScript(`${LEAST(2)}
      switch 'b', case {'a', 'b'}, disp('first'), otherwise, disp('other'), end
      try, error('my:id', 'bad %d', 7); catch problem
        fprintf('%s at %.1f\\n', problem.message, value(x)); end
      n = 3`);
    expect(output).toBe("first\nbad 7 at 2.0\nn = 3\n");
  });

  test("skips plotting, whatever it returns", () =>
    expectValues(
      `f = figure; ${LEAST(2)} h = plot(1:3); set(h, 'Color', 'r'); ax = gca; ax.FontSize = 9; step(tf(1, [1 1])); a = value(x);`,
      { a: 2 },
    ));

  test("warns of a line that cannot run after the last solve, and runs the rest", async () => {
    const { status, warnings, variables } = await solveScript(
      `${LEAST(2)}\nK = xx * 2;\nL = K + 1;\na = value(x);`,
    );
    expect([status, Object.keys(variables)]).toEqual(["solved", ["x", "a"]]);
    expect(warnings).toEqual([expect.stringMatching(/line 2 was skipped.*did you mean x\?/)]);
  });

  test("does not solve with data that a skipped line would have changed", async () => {
    const script = `b = 1; ${LEAST("b")}\nb = fzero(@sin, 3);\n${LEAST("b")}`;
    await expect(solveScript(script)).rejects.toMatchObject({ place: { line: 2 } });
  });

  test("that loops for ever after its solve keeps the answer", async () => {
    const { objective, warnings } = await solveScript(`${LEAST(2)} while 1, end`);
    expect([objective, warnings]).toEqual([
      near(2),
      [expect.stringContaining("limit of 1,000,000 passes")],
    ]);
  });

  test("that solves for ever ends at the time limit", async () => {
    const { solves, status } = await solveScript(
      `while 1, ${LEAST(2)} end`,
      {},
      { timeLimit: 0.3 },
    );
    expect([status, solves[0].status]).toEqual(["limit_reached", "solved"]);
  });
});

describe("YALMIP", () => {
  test("has tags, duals and residuals", () =>
    expectValues(
      `X = sdpvar(2); C = [2 1; 1 2];
      F = [(X >= 0):'cone', (trace(X) == 1):'sum', X(1,1) <= 3];
      sol = solvesdp(F, trace(C*X), sdpsettings('solver', 'mosek'));
      code = sol.problem; Z = dual(F('cone')); y = dual(F(2)); r = check(F); V = double(X);`,
      {
        code: 0,
        Z: [
          [1, 1],
          [1, 1],
        ],
        y: -1,
        r: [[0], [0], [2.5]],
        V: [
          [0.5, -0.5],
          [-0.5, 0.5],
        ],
      },
    ));

  test.each([
    ["[x >= 1, x <= 0], x", 1],
    ["x <= 0, x", 2],
    ["[x > 0, x <= 0]", 1],
  ])("optimize(%s) has problem %i", async (operands, code) => {
    const { output } = await solveScript(
      `sdpvar x; s = optimize(${operands}); fprintf('%d', s.problem)`,
    );
    expect(output).toBe(String(code));
  });

  test.each([
    ["sdpvar(2, 2)", "matrix"],
    ["sdpvar(2, 2, 'full')", "entrywise"],
    ["sdpvar(2, 3)", "entrywise"],
    ["sdpvar(2, 2, 'hermitian', 'complex')", "matrix"],
  ])("%s >= 0 is %s", async (variable, kind) => {
    const { constraints } = await solveScript(`X = ${variable}; optimize(X >= 0, real(X(1)));`);
    expect(constraints).toMatchObject([{ kind }]);
  });

  test("blkvar mirrors its blocks", () =>
    expectValues(
      `sdpvar t; M = blkvar; M(1,1) = t; M(1,2) = [3 4]; M(2,2) = eye(2); M(3,3) = 1; optimize(sdpvar(M) >= 0, t); a = value(t);`,
      { a: 25 },
    ));

  test("optimizer solves for each parameter", () =>
    expectValues(`sdpvar x p; f = optimizer(x >= 2*p, x, [], p, x); a = [f(1), f{3}];`, {
      a: [[2, 6]],
    }));
});

describe("LMI Lab", () => {
  const lyapunov = (A) => `A = ${A}; setlmis([]); [P, n, S] = lmivar(1, [2 1]);
    lmiterm([-newlmi 1 1 P], 1, 1); k = newlmi; lmiterm([k 1 1 P], 1, A, 's');`;

  test.each([
    ["[0 1; -2 -3]", "solved", "1"],
    ["[0 1; 2 -3]", "primal_infeasible", "0"],
  ])("feasp for A = %s", async (A, status, output) => {
    expect(
      await solveScript(`${lyapunov(A)} t = feasp(getlmis); fprintf('%d', t < 0)`),
    ).toMatchObject({ status, output });
  });

  test("mincx, with the decisions in LMI Lab's order", () =>
    expectValues(
      `${lyapunov("[-1 0; 1 -2]")} lmiterm([k 1 1 0], 1); L = getlmis;
      for j = 1:decnbr(L), c(j) = trace(defcx(L, j, P)); end
      [best, x] = mincx(L, c); X = dec2mat(L, x, P); back = mat2dec(L, [1 2; 2 3]); order = S;
      [left, right] = showlmi(evallmi(L, x), k);`,
      {
        best: 5 / 6,
        X: [
          [7 / 12, 1 / 12],
          [1 / 12, 1 / 4],
        ],
        back: [[1], [2], [3]],
        order: [
          [1, 2],
          [2, 3],
        ],
        left: [
          [0, 0],
          [0, 0],
        ],
      },
    ));

  test("gevp finds twice the spectral abscissa", () =>
    expectValues(
      `${lyapunov("[-3 0; 1 -2]")} lmiterm([-k 1 1 P], 1, 1); rate = gevp(getlmis, 1);`,
      { rate: -4 },
    ));
});

describe("CVX", () => {
  const model = (body, mode = "sdp") =>
    `cvx_begin ${mode}\n${body.replaceAll(" | ", "\n")}\ncvx_end`;

  test.each([
    ["variable z complex | minimize(abs(z - 3 - 4i)) | real(z) == 0", 3],
    [
      "variable X(2,2) symmetric | minimize(lambda_sum_largest(blkdiag(X, 5), 2)) | X >= diag([1 2])",
      7,
    ],
    ["variable x | minimize(square_pos(x - 1) - x)", -1.25],
    ["variable X(2,2) hermitian | maximize(log_det(X)) | X <= [2 1i; -1i 3]", Math.log(5)],
    ["variable x | minimize(exp(x) - 2*x)", 2 - 2 * Math.log(2)],
    ["variable x | minimize(2^x + exp(abs(x + 1)))", 1.5],
    ["variable p(4) | maximize(sum(entr(p))) | sum(p) == 1", Math.log(4)],
    ["variable p(2) | minimize(sum(rel_entr(p, [1; 3]))) | sum(p) == 1", -Math.log(4)],
    ["variable p | minimize(kl_div(p, 2) + 1)", 1],
    ["variable x(3) | minimize(log_sum_exp(x)) | sum(x) == 3", 1 + Math.log(3)],
    ["variable x(2) | maximize(sum_log(x)) | [1 4]*x <= 8e9", Math.log(4e18)],
    ["variable x | maximize(log(sqrt(x)) - x)", -Math.log(2) / 2 - 0.5],
    ["variable x | minimize(x^1.5 - 3*x)", -4],
    ["variable x | minimize(x^4 + 4*x)", -3],
    ["variable x | maximize(x^0.25 - x/32)", 1.5],
    ["variable x | minimize(pow_p(x, -2) + 2*x)", 3],
    ["variable x | minimize(pow_pos(x, 3) + pow_abs(x + 2, 3) + 3*x)", -8],
    ["variable x(2) | minimize(norm(x, 3)) | sum(x) == 2", 2 ** (1 / 3)],
    ["variable X(2,2) symmetric | minimize(trace(X)) | log_det(X) >= log(9)", 6],
    [
      "variable X(2,2) symmetric | minimize(trace(X) - log_det(X) - 2*log_det(X(1, 1)))",
      4 - 3 * Math.log(3),
    ],
    [
      "variable x(2) | maximize(4*x(1) - sum_square(x - 1) - square(x(1))) | square(x(2)) <= 1/4",
      3.25,
    ],
    ["variable x(2) | minimize(x'*[2 0; 0 1]*x) | sum(x) == 3", 6],
    [
      "variable x | minimize(x) | x >= min([trace_inv(-1), matrix_frac(1, -1), -geo_mean([1 -1]), 4])",
      4,
    ],
  ])("%s", async (body, optimum) => {
    expect(await solveScript(model(body))).toMatchObject({
      status: "solved",
      objective: near(optimum, 5),
      warnings: [],
    });
  });

  test("a logarithm is exported to SDPA as an approximation, and says so", async () => {
    const text = model("variable x | maximize(log(x) + entr(x))");
    const file = await readModel("model.m", Buffer.from(text));
    expect(convert(file, "sdpa").warnings[0]).toMatch(/approximated/);
    expect(convert(file, "cbf").warnings).toEqual([]);
    const { result } = await solved(converted(file, "sdpa"));
    expect(result.objective).toBeCloseTo(0, 6);
  });

  test("squares are a quadratic objective, and the point is that of the model's cones", async () => {
    const text = model("variable x(2) | minimize(sum_square(x - [1; 2]) + 3*x(1)^2) | x(2) <= 1");
    const file = await readModel("model.m", Buffer.from(text));
    const solveWith = (options) => run(file, completeOptions(options));
    const [direct, asCones] = [await solveWith({}), await solveWith({ verify: true })];
    for (const { result, point } of [direct, asCones]) {
      expect(result.objective).toBeCloseTo(1.75, 6);
      expect(score(file.problem, point).worst).toBeLessThan(1e-6);
    }
    expect(direct.result.iterations[0].dualObjective).not.toBe(
      asCones.result.iterations[0].dualObjective,
    );
  });

  test("dual variables have CVX's signs", () =>
    expectValues(
      `${model("variable X(2,2) symmetric | dual variables y Z | minimize(trace([2 1; 1 2]*X)) | y : trace(X) == 1; | X >= 0 : Z;")}
      a = y; B = Z;`,
      {
        a: 1,
        B: [
          [1, 1],
          [1, 1],
        ],
      },
    ));

  test("without sdp, even a strict inequality is by entry", async () => {
    const { constraints } = await solveScript(model("variable X(2,2) symmetric | X > 0", ""));
    expect(constraints).toMatchObject([{ kind: "entrywise" }]);
  });
});
