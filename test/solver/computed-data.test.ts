import { readFileSync } from "node:fs";
import { Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { uniformSequence } from "../../src/script/random.ts";
import { fixture, hasReference, reference } from "../support/paths.ts";
import { semidefinite, solveProblem, toProblem } from "../support/problems.ts";
import { solvePath } from "../support/run.ts";

const expected = JSON.parse(readFileSync(fixture("pitfalls/expected.json"), "utf8"));
const cases = Object.keys(expected).flatMap((name) => ["hkm", "nt"].map((one) => [name, one]));

test.each(cases)("%s is right with %s", async (name, direction) => {
  const { status, objective, quiet } = expected[name];
  const { result } = await solvePath(fixture("pitfalls", name), { direction });
  // Weak infeasibility cannot always be told from a huge solution, but it must be mentioned.
  if (name.startsWith("weakly") && !status.includes(result.status))
    return expect(result.warnings.join()).toMatch(/weak|not be attained/);
  expect(status).toContain(result.status);
  if (objective !== undefined) expect(result.objective).toBeCloseTo(objective, 5);
  if (quiet) expect(result.warnings).toEqual([]);
});

const diagonal = (order) => ({ kind: "diagonal", order });

describe("a constraint with nothing but tiny numbers", () => {
  // The least of X₁₁ + 3 X₂₂ with trace 1 is 1. With a (X₁₁ − X₂₂) = 0 as well, it is 2.
  const solveWith = (a, options) => {
    const A = [[Matrix.eye(2)], [Matrix.diag([a, -a])]];
    const problem = toProblem({
      blocks: [semidefinite(2)],
      C: [Matrix.diag([1, 3])],
      A,
      b: [1, 0],
    });
    return solveProblem(problem, options).then(({ result }) => result);
  };
  const noise = 0.1 + 0.2 - 0.3;

  test("is empty if cancellation left them, and presolve says so", async () => {
    const result = await solveWith(noise);
    expect(result.objective).toBeCloseTo(1, 6);
    expect(result.presolve.join()).toMatch(/Read 2 numbers as zero.*equality 2/);
  });

  test.each([1e-17, 2.5e-30])("is obeyed if they were typed, as %d is", async (a) => {
    const result = await solveWith(a);
    expect(result.objective).toBeCloseTo(2, 6);
    expect(result.warnings).toEqual([]);
  });

  test("is obeyed with a warning where the numbers are to be read as written", async () => {
    const result = await solveWith(noise, { tolerance: 1e-20 });
    expect(result.objective).toBeCloseTo(2, 6);
    expect(result.warnings.join()).toMatch(/depends on tiny numbers in equality 2/);
  });
});

test("a first-order ray that rests on tiny numbers says so", async () => {
  // With trace 1, a (X₁₁ + X₂₂) = 0 holds only if a is read as zero.
  const A = [[Matrix.eye(2)], [Matrix.eye(2).mul(0.1 + 0.2 - 0.3)]];
  const problem = toProblem({ blocks: [semidefinite(2)], C: [Matrix.diag([1, 3])], A, b: [1, 0] });
  const { result } = await solveProblem(problem, {
    method: "augmented-lagrangian",
    presolve: false,
  });
  expect(result.warnings.join()).toMatch(/depends on tiny numbers in equality 2/);
});

describe("bounds of ±1e9", () => {
  /** Maximises `slope` y with 1 ≤ y ≤ `most`, between the bounds. */
  async function solveBetween(slope, most) {
    const [signs, constants] = [
      [1, -1, -1],
      [1e9, 1e9, -1],
    ];
    if (most !== undefined) [signs[3], constants[3]] = [1, most];
    const [C, A] = [[Matrix.diag(constants)], [[Matrix.diag(signs)]]];
    const problem = toProblem({ blocks: [diagonal(signs.length)], C, A, b: [slope] });
    return (await solveProblem(problem)).result;
  }

  test("cost a small optimum no digits", async () => {
    expect((await solveBetween(1, 2)).objective).toBeCloseTo(2, 6);
  });

  test("still hold where nothing else does", async () => {
    const { status, objective } = await solveBetween(1);
    expect([status, objective / 1e9]).toEqual(["solved", expect.closeTo(1, 6)]);
  });

  test("do not make plain infeasibility look weak", async () => {
    expect(await solveBetween(1, 0)).toMatchObject({ status: "dual_infeasible", warnings: [] });
  });
});

/** X₁₁ = 0 and Xₖₖ + 2 Xₖ₋₁,ₙ = 0 empty one row after another, so 2 Xₙ₋₁,ₙ = −1 is out of reach. */
function weaklyInfeasible(seed) {
  const uniform = uniformSequence(seed);
  const whole = (most) => Math.floor(uniform() * (2 * most + 1)) - most;
  const n = 4 + whole(1);
  const rows = Array.from({ length: n }, (_, k) => {
    const M = Matrix.zeros(n, n);
    if (k < n - 1) M.set(k, k, 1);
    if (k > 0) M.set(k - 1, n - 1, 1).set(n - 1, k - 1, 1);
    return M;
  });
  const unimodular = () =>
    Matrix.eye(n).apply(function (i, j) {
      if (i > j) this.set(i, j, whole(1));
    });
  const [T, mix] = [unimodular().mmul(unimodular().transpose()), unimodular().transpose()];
  const A = rows.map((_, i) => {
    const sum = rows.reduce((S, M, k) => S.add(Matrix.mul(M, mix.get(i, k))), Matrix.zeros(n, n));
    return [T.transpose().mmul(sum).mmul(T)];
  });
  const b = mix.getColumn(n - 1).map((share) => -share);
  return toProblem({ blocks: [semidefinite(n)], C: [Matrix.eye(n).mul(seed % 2)], A, b });
}

test("a weakly infeasible chain is never solved in silence, in any basis", async () => {
  for (let seed = 1; seed <= Number(process.env.CONEWALK_RUNS ?? 30); seed++) {
    const { result } = await solveProblem(weaklyInfeasible(seed));
    expect(result.status === "solved" && result.warnings.length === 0, `seed ${seed}`).toBe(false);
  }
});

test.skipIf(!hasReference)("the best point so far has the least errors of the table", async () => {
  for (const maxIterations of [3, 6, 9, 12]) {
    const { result } = await solvePath(reference("sdplib/control1.dat-s"), { maxIterations });
    const errorOf = (row) => Math.max(row.primalResidual, row.dualResidual, row.gap);
    const best = result.iterations.reduce((a, b) => (errorOf(b) < errorOf(a) ? b : a));
    expect(result.objective / best.objective).toBeCloseTo(1, 8);
  }
});
