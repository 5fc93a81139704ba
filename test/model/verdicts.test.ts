import fc from "fast-check";
import { EVD, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { lyapunovModel } from "../../bench/lyapunov-model.ts";
import { Bracket } from "../../src/modelling/answer/bracket.ts";
import { uniformSequence } from "../../src/script/random.ts";
import { products } from "../../src/problem/operators.ts";
import { modelLines } from "../../src/report/terminal/model-summary.ts";
import { literal, lyapunov, openModel, solveModel } from "./support.ts";

const spectrum = (M) => new EVD(M).realEigenvalues;

describe("strictness", () => {
  test("the Lyapunov verdict agrees with the eigenvalues, also near the boundary", async () => {
    const distances = fc.constantFrom(1, 1e-2, 1e-4, 3e-5, 1e-5, 1e-6);
    const cases = [
      fc.integer({ min: 1, max: 1e9 }),
      fc.integer({ min: 2, max: 6 }),
      distances,
      fc.boolean(),
    ];
    const property = fc.asyncProperty(...cases, async (seed, n, distance, isStable) => {
      const A = Matrix.rand(n, n, { random: uniformSequence(seed) })
        .mul(4)
        .sub(2);
      A.sub(Matrix.eye(n).mul(Math.max(...spectrum(A)) + (isStable ? distance : -distance)));
      const { status, variables, constraints } = await solveModel(lyapunov(literal(A.to2DArray())));
      expect(status).toBe(isStable ? "solved" : "primal_infeasible");
      if (!isStable) return;
      const P = new Matrix(variables.P);
      const decrease = P.mmul(A).add(P.mmul(A).transpose()).neg();
      [P, decrease].forEach((M, k) => {
        expect(constraints[k].margin).toBeGreaterThan(0);
        expect(Math.min(...spectrum(M)) / constraints[k].margin).toBeCloseTo(1, 3);
      });
    });
    await fc.assert(property, { numRuns: 120 });
  });

  test.each(["[-1e-4 1; 0 -1e4]", "1e-9 * [0 1; -2 -3]", "[0 1; -1e8 -1]", "[-1e-3 1; 0 -1e-3]"])(
    "the badly scaled %s is stable",
    async (A) => expect((await solveModel(lyapunov(A))).status).toBe("solved"),
  );

  test("a narrow interval needs no epsilon", async () => {
    const { variables } = await solveModel("variable x\n1 < x < 1 + 1e-9");
    expect(variables.x).toBeGreaterThan(1);
    expect(variables.x).toBeLessThan(1 + 1e-9);
  });

  test("an objective does not hide that only the closure is feasible", async () => {
    const result = await solveModel(`${lyapunov("[1 3; -2 0.5]")}\nminimize(trace(P))`);
    expect(result).toMatchObject({ status: "primal_infeasible", objective: null, variables: {} });
  });

  test.each([
    ["[1 3; -2 0.5]", [/only solution is zero/]],
    ["[1 0; 0 -1]", [/no solution meets its inequalities strictly/]],
    ["[0 1; -2 -3]", []],
  ])("the non-strict model of %s warns as it should", async (A, warnings) => {
    const result = await solveModel(lyapunov(A, [">=", "<="]));
    expect(result.status).toBe("solved");
    expect(result.warnings).toEqual(warnings.map((pattern) => expect.stringMatching(pattern)));
  });
});

test("an infeasible model names only the constraints in conflict", async () => {
  const result = await solveModel(
    "variable P(2,2) symmetric\nvariable g\ng > 1\nfor k = [2 1 3 5]\nA = [0 1; -k -1];\nA'*P + P*A < 0\nend",
  );
  expect(result.conflicts.map(({ line, context }) => `${line} ${context}`)).toEqual([
    "6 k = 1",
    "6 k = 5",
  ]);
  const { cost, AX } = products(result.problem, result.point.X);
  expect(Math.hypot(...AX)).toBeLessThan(-1e-7 * cost);
  expect(modelLines(result).join("\n")).toMatch(/line 6 .*% {2}A'\*P \+ P\*A < 0 {2}\(k = 5\)/);
});

test("an unbounded objective is called so", async () => {
  const result = await solveModel("variable x\nx <= 1\nminimize x");
  expect(result).toMatchObject({
    status: "dual_infeasible",
    verdict: expect.stringContaining("below"),
  });
});

test("an optimum that rounding in the data has moved comes with a warning", async () => {
  // The squared H₂ norm of 1 / (s² + 0.01s + 0.01) beside a fast mode, which is 5000.
  const inStates = (T) =>
    solveModel(`T = ${T}; A = T * blkdiag([0 1; -0.01 -0.01], [0 1; -1e6 -10]) / T
      B = T * [0; 1; 0; 1]; C = [1 0 0 0] / T
      variable P(4,4) symmetric; minimize(C*P*C'); A*P + P*A' + B*B' <= 0`);
  expect(await inStates("eye(4)")).toMatchObject({
    objective: expect.closeTo(5000, 2),
    warnings: [],
  });
  const mixed = await inStates("toeplitz([1 0.7 0.3 0.1])");
  const [, effect] = /moved the optimum by (\S+)/.exec(mixed.warnings.join());
  expect(Math.abs(mixed.objective - 5000)).toBeLessThan(10 * Number(effect));
});

test.each([
  ["variable x; minimize(lambda_max([1 x; x 3] + [0 1; 1 0]))", 3],
  ["variable X(2,2) symmetric; maximize(lambda_min(X)); trace(X) <= 4", 2],
  ["variable x; minimize(norm([1; 1]*x - [0; 2]))", Math.SQRT2],
  ["variable x; minimize(norm([1 2; 3 x]))", Math.sqrt(10)],
  ["variable x; minimize(norm(x - [0 1 5], 1) + norm(x - [0 2], Inf))", 6],
  ["variable x; minimize(x^2 - 2*x + 3)", 2],
  ["variable x(2); minimize(quad_form(x, [2 0; 0 1])); sum(x) >= 3", 6],
  ["variable X(3,3) symmetric; maximize(det_rootn(X)); diag(X) <= [1; 2; 4]", 2],
  ["variable X(2,2) symmetric; minimize(trace_inv(X)); trace(X) <= 4", 1],
  ["variable x; minimize(norm_nuc([1 0; 0 x]) + inv_pos(x))", 3],
  ["variable X(2,2); X == semidefinite(2); X(1,2) == 1; minimize(trace(X))", 2],
  ["variable x(2) nonnegative; x(1) + x(2) == 1; 2*sum(x) == 2; minimize([2 3]*x)", 2],
  ["variable S(2,2) skew_symmetric; S(1,2) <= 3; x = S(2,1); x <= Inf; minimize(x)", -3],
  ["cvx_begin; variable X(2,2); X >= 1; minimize(sum(X(:))); cvx_end", 4],
])("%s", async (text, optimum) => {
  expect(await solveModel(text)).toMatchObject({
    status: "solved",
    objective: expect.closeTo(optimum, 5),
  });
});

describe("bisect", () => {
  const decay = (A, range) => `A = ${A}; variable P(2,2) symmetric
    bisect r in ${range}; maximize(r); P > 0; A'*P + P*A + 2*r*P < 0`;

  test("inconclusive steps never move the bracket off the answer", () => {
    const fraction = fc.double({ min: 0.01, max: 0.99, noNaN: true });
    const property = fc.property(fraction, fraction, (answer, blind) => {
      const bracket = new Bracket(0, 1);
      for (let value = bracket.next(1e-7); value !== undefined; value = bracket.next(1e-7)) {
        const truth = value < answer ? "feasible" : "infeasible";
        bracket.record(value, Math.abs(value - blind) < 0.05 ? "inconclusive" : truth);
        expect(bracket.lower <= answer && answer <= bracket.upper).toBe(true);
      }
      expect(bracket.width).toBeLessThanOrEqual(Math.abs(answer - blind) < 0.07 ? 0.15 : 1e-7);
    });
    fc.assert(property);
  });

  test("shows each bracket, and finds a double pole", async () => {
    const shown = [];
    const onActivity = (activity) => shown.push(activity);
    const { objective, bisection } = await solveModel(
      decay("[0 1; -1 -2]", "[0, 7]"),
      {},
      { onActivity },
    );
    expect(objective).toBeCloseTo(1, 3);
    expect(shown.filter((line) => line.includes("lies in"))).toHaveLength(bisection.steps.length);
  });

  test("says when the range misses the answer", async () => {
    expect((await solveModel(decay("-eye(2)", "[0, 0.5]"))).warnings).toEqual([
      expect.stringContaining("widen"),
    ]);
    expect((await solveModel(decay("-eye(2)", "[2, 3]"))).status).toBe("primal_infeasible");
  });

  test("stops when cancelled", async () => {
    const stop = new AbortController();
    const controls = { signal: stop.signal, onActivity: () => stop.abort() };
    expect((await solveModel(decay("-eye(2)", "[0, 3]"), {}, controls)).status).toBe("cancelled");
  });
});

test("the dense 60-state Lyapunov model has 1,830 variables in two blocks", async () => {
  const { problem } = await openModel(lyapunovModel());
  expect([problem.b.length, ...problem.blocks.map(({ order }) => order)]).toEqual([1830, 60, 60]);
});
