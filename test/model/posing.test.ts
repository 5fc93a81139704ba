import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { convert } from "../../src/formats/convert.ts";
import { parseStart, readPoint, solutionChunks } from "../../src/formats/save-solution.ts";
import { completeOptions } from "../../src/problem/check-options.ts";
import { run } from "../../src/run/answer.ts";
import { check } from "../../src/verify/check.ts";
import { join, read, solved } from "../formats/support.ts";
import { fixture } from "../support/paths.ts";
import { conewalk } from "../support/run.ts";
import { openModel, solveModel } from "./support.ts";

/** The relaxation of max-cut on a cycle of odd length n has the value n cos²(π / 2n). */
const cycle = (n, declaration = "variable X(n,n) semidefinite") => `n = ${n};
L = toeplitz([2 -1 zeros(1,n-3) -1]);
${declaration}
diag(X) == 1
maximize(trace(L*X)/4)`;
const cycleValue = (n) => n * Math.cos(Math.PI / (2 * n)) ** 2;

test.each([
  ["variable X(n,n) semidefinite", 41],
  ["variable X(n,n) symmetric\nX >= 0", 41],
  ["variable X(n,n) symmetric\nvariable x(n)\n[1 x'; x X] >= 0", 42],
])("a matrix variable, as in %j, costs no unknowns", async (declaration, m) => {
  const { problem, status, objective, variables } = await solveModel(cycle(41, declaration));
  expect(problem.b.length).toBe(m);
  expect([status, objective]).toEqual(["solved", expect.closeTo(cycleValue(41), 4)]);
  expect(variables.X[3][4]).toBeCloseTo(-Math.cos(Math.PI / 41), 3);
});

test("a model that is posed as its dual is proven, and speaks of itself", async () => {
  const { proof, dimacs, iterations } = await solveModel(cycle(31), { verify: true });
  expect([
    proof.lower <= cycleValue(31),
    cycleValue(31) <= proof.upper,
    proof.upper - proof.lower < 1e-4,
  ]).toEqual([true, true, true]);
  // As for any model, the third error is that of its own constraints.
  const early = await solveModel(cycle(31), { maxIterations: 0 });
  expect(early.dimacs[0]).toBeCloseTo(iterations[0].dualResidual, 9);
  expect([early.dimacs[0] > 0.1, early.dimacs[2] < 1e-12, dimacs.length]).toEqual([true, true, 6]);

  const infeasible = await solveModel(cycle(31).replace("maximize", "X(1,2) == 2\nmaximize"));
  expect([infeasible.status, infeasible.conflicts.map(({ line }) => line)]).toEqual([
    "primal_infeasible",
    [3, 4, 5],
  ]);
  expect((await solveModel(cycle(31).replace("diag(X) == 1", "X(1,1) == 1"))).status).toBe(
    "dual_infeasible",
  );
});

test("its export and its solution file keep the model's own variables", async () => {
  const file = await openModel(cycle(31));
  expect((await read(join(convert(file, "sdpa").chunks))).problem.b.length).toBe((31 * 32) / 2);
  const text = join(await solutionChunks("sol", file, await run(file, completeOptions())));
  expect(String(text).split("\n")[0].split(" ").map(Number).slice(0, 2)).toEqual([
    expect.closeTo(-1, 5),
    expect.closeTo(Math.cos(Math.PI / 31), 3),
  ]);
  expect(
    (await check({ ...file, ...readPoint("a.sol", text, file, "check"), tolerance: 2e-7 })).status,
  ).toBe("solved");
  const { result } = await run(file, completeOptions({ tolerance: 1e-8 }), {
    initial: parseStart("a.sol", text, file),
  });
  expect([result.status, result.iterations.length < 6]).toEqual(["solved", true]);
});

test("a long norm is one cone, with the least-squares answer", async () => {
  // The best line through (t, t²) on n points of [−1, 1] is level, at the mean of t².
  const n = 5001;
  const { problem, status, variables } = await solveModel(
    `t = linspace(-1,1,${n})';\nvariable c(2)\nminimize(norm(c(1) + c(2)*t - t.^2))`,
  );
  expect(problem.blocks).toEqual([{ kind: "quadratic", order: n + 1 }]);
  expect([status, ...variables.c.flat()]).toEqual([
    "solved",
    expect.closeTo((n + 1) / (3 * (n - 1)), 5),
    expect.closeTo(0, 5),
  ]);
});

test.each(["norms.lmi", "cut.lmi", "cones.cbf"])(
  "a solution of %s in version 1 of the layout reads whole",
  async (name) => {
    const content = readFileSync(fixture("solutions-v1", name));
    const file = await (name.endsWith(".lmi") ? openModel(String(content)) : read(content));
    const stored = readFileSync(fixture("solutions-v1", name.replace(/\..*/, ".sol")));
    const judged = await check({
      ...file,
      ...readPoint("v1.sol", stored, file, "check"),
      tolerance: 3e-7,
    });
    const { result } = await run(file, completeOptions(), {
      initial: parseStart("v1.sol", stored, file),
    });
    expect([judged.status, result.status]).toEqual(["solved", "solved"]);
    expect(judged.objective).toBeCloseTo((await run(file, completeOptions())).result.objective, 4);
  },
);

test("a solution from when logarithms were approximated is checked, and serves as a start", () => {
  const [model, stored] = ["lmi", "sol"].map((end) => fixture("solutions-v1", `logarithms.${end}`));
  // With X = [x 0.2; 0.2 x] and z = 3 − 2x, the optimum has 3x² − 3x = 0.04.
  const x = (1 + Math.sqrt(1 + 0.16 / 3)) / 2;
  const optimum = Math.log((x * x - 0.04) * (3 - 2 * x));
  for (const args of [
    ["check", model, stored],
    ["solve", model, "--initial", stored],
  ]) {
    const { status, objective, warnings } = JSON.parse(conewalk(...args, "--json").stdout);
    expect(status).toBe("solved");
    expect(objective).toBeCloseTo(optimum, 6);
    expect(warnings.join()).toMatch(/earlier release.*approximated/);
  }
  const { proof } = JSON.parse(
    conewalk("solve", model, "--initial", stored, "--verify", "--json").stdout,
  );
  expect([proof.lower, proof.upper]).toEqual([null, null]);
});

test("variables that only name affine functions in cones are substituted", async () => {
  // min Σ tₖ with (tₖ, uₖ, wₖ) in Q, uₖ = x − k and wₖ = 0: the sum of distances from the median.
  const count = 101;
  const each = (line) => Array.from({ length: count }, (_, k) => line(k)).join("|");
  const text = [
    `VER|3|OBJSENSE|MIN|VAR|${3 * count + 1} ${count + 1}|${each(() => "Q 3")}|F 1|CON|${2 * count} 1|L= ${2 * count}`,
    `OBJACOORD|${count}|${each((k) => `${3 * k} 1`)}`,
    `ACOORD|${3 * count}|${each((k) => `${2 * k} ${3 * k + 1} 1|${2 * k} ${3 * count} -1|${2 * k + 1} ${3 * k + 2} -2`)}`,
    `BCOORD|${count}|${each((k) => `${2 * k} ${k}`)}`,
  ].join("|");
  const { file, result, variables } = await solved(text);
  expect(file.problem.b.length).toBeLessThanOrEqual(2 * count);
  expect([result.status, result.objective]).toEqual(["solved", expect.closeTo(50 * 51, 2)]);
  expect([...variables.x.real.slice(0, 3)]).toEqual(
    [50, 50, 0].map((value) => expect.closeTo(value, 2)),
  );
  expect(variables.y.real[0]).toBeCloseTo(1, 4);
});

test.each(["trace(C*X)", "trace(X*C)", "sum(diag(C*X))"])(
  "%s is the inner product with the transpose",
  async (objective) => {
    const { objective: value } = await solveModel(
      `C = [1 2 3; 4 5 6];\nvariable X(3,2)\nX == [1 0; -1 7; 0 2]\nminimize(${objective})`,
    );
    expect(value).toBeCloseTo(1 - 2 + 35 + 12, 5);
  },
);
