import { expect, test } from "vitest";
import { addon, nativeProblem } from "../../src/native/addon.ts";
import { EntryList } from "../../src/problem/entry-list.ts";
import { Packing } from "../../src/problem/point.ts";
import { sphereMoments } from "../support/polynomials.ts";
import { semidefinite, solveProblem as solveAnyhow } from "../support/problems.ts";

const N = 600;
const SPLIT = /overlapping cliques/;

/** The low-rank engine would take these graphs whole. */
const solveProblem = (problem, options) =>
  solveAnyhow(problem, { method: "interior-point", ...options });

/** Max-cut on a bipartite band, where every edge is cut. `change` may add to it. */
function band(change = () => {}, n = N) {
  const [list, b] = [new EntryList(), new Array(n).fill(1)];
  let optimum = 0;
  for (let i = 0; i < n; i++) {
    list.add(i + 1, 0, i, i, 1);
    for (const j of [i + 1, i + 3].filter((end) => end < n)) {
      list.add(0, 0, i, j, 1 + (i % 3));
      optimum -= 2 * (1 + (i % 3));
    }
  }
  change(list, b);
  const problem = { blocks: [semidefinite(n)], b: Float64Array.from(b), entries: list.toEntries() };
  return { problem, optimum };
}

test.each(["hkm", "nt"])(
  "%s finds a bipartite graph's cut through its cliques",
  async (direction) => {
    const { problem, optimum } = band();
    const { result, point } = await solveProblem(problem, { direction });
    expect(result).toMatchObject({ status: "solved", warnings: [] });
    expect(result.presolve.join()).toMatch(SPLIT);
    expect(result.objective / optimum).toBeCloseTo(1, 6);
    // No clique has both ends, so this entry comes from the completion.
    expect(point.X[N - 1]).toBeCloseTo(-1, 2);
  },
);

test("cliques give the optimum of the whole block", async () => {
  const { problem } = band((list) => {
    for (let i = 4; i < N; i++) list.add(0, 0, i - 4, i, 3 * Math.sin(i * i));
  });
  const split = (await solveProblem(problem)).result;
  const whole = (await solveProblem(problem, { presolve: false })).result;
  expect(split.presolve.join()).toMatch(SPLIT);
  expect([split.status, whole.status]).toEqual(["solved", "solved"]);
  expect(split.objective / whole.objective).toBeCloseTo(1, 6);
});

test.each([
  ["primal_infeasible", (list, b) => list.add(b.push(4), 0, 300, 301, 1)],
  [
    "dual_infeasible",
    (list) => {
      list.add(301, 0, 300, 300, -1);
      list.add(301, 0, 299, 300, 1);
      list.add(0, 0, 300, 300, -1);
    },
  ],
])("a split problem that is %s gets a ray of the whole one", async (status, change) => {
  const { result } = await solveProblem(band(change).problem);
  expect(result.presolve.join()).toMatch(SPLIT);
  expect(result.status).toBe(status);
  expect(result.certificateError).toBeLessThan(1e-7);
});

test("a tridiagonal correlation matrix is completed to the powers of its correlation", () => {
  const [n, rho] = [7, -0.6];
  const packing = new Packing([semidefinite(n)]);
  const X = packing.identity(1);
  const cliques = Array.from({ length: n - 1 }, (_, k) => {
    X[packing.index(0, k, k + 1)] = rho;
    const isRoot = k === n - 2;
    return { rows: Float64Array.of(k, k + 1), own: isRoot ? 2 : 1, parent: isRoot ? -1 : k + 1 };
  });
  addon().completeFromCliques(X, n, cliques);
  packing.forEach((index, _, i, j) => expect(X[index]).toBeCloseTo(rho ** (j - i), 12));
});

test("the rows that a sphere's equation implies are dropped from its moment matrix", async () => {
  const c = [1, -2, 0.5, 3, 1, -1];
  const { result } = await solveProblem(sphereMoments(c));
  // They are those of (‖x‖² − 1) times 1 and each variable.
  expect(result.presolve.join()).toMatch(/Dropped 7 rows that the equalities/);
  expect(result.status).toBe("solved");
  expect(result.objective).toBeCloseTo(Math.hypot(...c), 5);
});

test("a block whose answer would not fit is refused, though its cliques would", async () => {
  const run = solveProblem(band(undefined, 15_000).problem, { memoryLimit: 2e9 });
  await expect(run).rejects.toThrow(/the limit is 2 GB/);
});

test("a tolerance beyond double leaves the blocks whole", async () => {
  const options = { method: "mehrotra", tolerance: 1e-18, maxIterations: 1 };
  expect((await solveProblem(band().problem, options)).result.presolve.join()).not.toMatch(SPLIT);
});

test("NT has a long torus cut across, where HKM is quicker on it whole", async () => {
  const [width, length] = [14, 60];
  const [n, list] = [width * length, new EntryList()];
  for (let i = 0; i < n; i++) {
    list.add(i + 1, 0, i, i, 1);
    list.add(0, 0, i, i - (i % width) + ((i + 1) % width), 1);
    list.add(0, 0, i, (i + width) % n, 1);
  }
  const b = new Float64Array(n).fill(1);
  const problem = { blocks: [semidefinite(n)], b, entries: list.toEntries() };
  const [{ cliques }] = addon().cliqueTrees(nativeProblem(problem), true);
  for (const { rows, own } of cliques) expect(rows.length - own).toBeLessThanOrEqual(2 * width + 2);
  for (const direction of ["hkm", "nt"]) {
    const { result } = await solveProblem(problem, { direction });
    expect(SPLIT.test(result.presolve.join())).toBe(direction === "nt");
    // Both sides are even, so all 2n edges are cut.
    expect(result.objective / (-4 * n)).toBeCloseTo(1, 6);
  }
});
