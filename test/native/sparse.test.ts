import { describe, expect, test } from "vitest";
import { chain, springs } from "../../bench/families.ts";
import { addon, nativeProblem } from "../../src/native/addon.ts";
import { analysisOf } from "../../src/native/analysis.ts";
import { openWorkspace, readPoint } from "../../src/native/open-workspace.ts";
import { EntryList } from "../../src/problem/entry-list.ts";
import { largestMagnitude } from "../../src/problem/problem.ts";
import { defaultStart } from "../../src/engines/interior/default-start.ts";
import { estimateMemory } from "../../src/engines/interior/memory.ts";
import { many, network } from "../support/networks.ts";
import { solveProblem } from "../support/problems.ts";

const SHAPES = {
  "short cones and free variables": network(
    1,
    [...many(150, "quadratic", 3), ...many(150, "rotated", 4), ...many(1, "free", 150)],
    600,
  ),
  "long cones": network(
    2,
    [...many(1, "quadratic", 700), ...many(1, "rotated", 400), ...many(1, "diagonal", 200)],
    600,
  ),
  "dense columns": network(
    3,
    [...many(1, "diagonal", 600), ...many(1, "free", 20), ...many(200, "quadratic", 3)],
    600,
    [
      [0, 0],
      [0, 1],
      [1, 0],
      [2, 1],
    ],
  ),
  "a border of many dense columns": network(
    5,
    [...many(1, "diagonal", 900), ...many(1, "free", 20)],
    600,
    Array.from({ length: 20 }, (_, k) => [1, k]),
  ),
  "matrices of several orders": network(
    4,
    [2, 3, 4, 5, 7].flatMap((order) => many(30, "semidefinite", order)),
    700,
  ),
};

/** Where one predictor-corrector step leads, with no more refinement than rounding asks for. */
function stepOf(problem, precision, direction, analysis) {
  const setup = {
    problem,
    precision,
    direction,
    model: "homogeneous",
    start: defaultStart({ problem }),
  };
  const workspace = openWorkspace(setup, analysis);
  const request = { primalShare: 1, dualShare: 1, allowedError: 0 };
  for (let k = 0; k < 2; k++) {
    workspace.factor();
    workspace.findStep({ ...request, target: 0, secondOrder: false });
    workspace.findStep({ ...request, target: 0.3 * workspace.measure().mu, secondOrder: true });
    const { primal, dual } = workspace.stepBounds(1, 0);
    const shortfall = 1 - 0.7 * Math.min(primal, dual);
    expect(workspace.move(shortfall, shortfall)).toBe(true);
  }
  const point = readPoint(workspace);
  workspace.dispose();
  return point;
}

describe.each(Object.entries(SHAPES))("with %s", (_, { problem, optimum }) => {
  test.each([
    ["double", "hkm"],
    ["double", "nt"],
    ["double-double", "hkm"],
  ])(
    "the sparse system in %s takes the steps of the dense one under %s",
    (precision, direction) => {
      addon().limitThreads(2);
      // With no memory for a pattern, the system is dense.
      const dense = addon().analyse(nativeProblem(problem), direction, precision, 0);
      expect([analysisOf(problem, direction, precision).isSparse, dense.isSparse]).toEqual([
        true,
        false,
      ]);
      const [found, truth] = [undefined, dense].map((analysis) =>
        stepOf(problem, precision, direction, analysis),
      );
      for (const part of ["X", "y", "Y"])
        expect(
          largestMagnitude(found[part].map((value, k) => value - truth[part][k])),
        ).toBeLessThan(1e-8 * largestMagnitude(truth[part]));
    },
  );

  test.each([
    { direction: "hkm" },
    { direction: "nt", presolve: false },
    { method: "superlinear" },
    { precision: "quad-double", tolerance: 1e-11 },
  ])("the planted optimum is found with %o", async (options) => {
    const { result } = await solveProblem(problem, options);
    expect(result.status).toBe("solved");
    expect(Math.abs(result.objective - optimum)).toBeLessThan(
      10 * (options.tolerance ?? 1e-7) * (1 + Math.abs(optimum)),
    );
  });
});

/** The problem with constraint 1 + 2 × constraint 300 as one more, whose right side is off by `error`. */
function withSum({ blocks, b, entries }, error) {
  const list = new EntryList();
  entries.value.forEach((value, e) => {
    const place = [entries.block[e], entries.row[e], entries.column[e]];
    list.add(entries.matrix[e], ...place, value);
    const factor = { 1: 1, 300: 2 }[entries.matrix[e]];
    if (factor) list.add(b.length + 1, ...place, factor * value);
  });
  return { blocks, b: Float64Array.of(...b, b[0] + 2 * b[299] + error), entries: list.toEntries() };
}

test.each([true, false])(
  "a dependent constraint among many is survived, with presolve %s",
  async (presolve) => {
    const { problem, optimum } = network(5, many(500, "quadratic", 3), 800);
    const { result } = await solveProblem(withSum(problem, 0), { presolve });
    expect([result.status, result.objective]).toEqual(["solved", expect.closeTo(optimum, 4)]);
    expect(/1 empty or dependent constraint/.test(result.presolve.join())).toBe(presolve);
    expect((await solveProblem(withSum(problem, 1), { presolve })).result.status).toBe(
      "primal_infeasible",
    );
  },
);

test.each([springs, chain])(
  "ten times the cones take at most 15 times the flops and memory (%#)",
  (make) => {
    const [small, large] = [1000, 10_000].map((count) => analysisOf(make(count), "hkm", "double"));
    for (const figure of ["flops", "numbers", "indexBytes"])
      expect(large[figure] / small[figure]).toBeLessThan(15);
  },
);

test("a variable that is in every equality does not fill the factor", () => {
  const count = 3000;
  const list = new EntryList();
  for (let k = 0; k < count; k++) {
    list.add(k + 1, 0, k, k, 1);
    list.add(k + 1, 1, k, k, 1);
    list.add(count + 1, 0, k, k, 1 + k / count);
  }
  const blocks = [...many(1, "free", count), ...many(1, "diagonal", count)];
  const problem = { blocks, b: new Float64Array(count + 1), entries: list.toEntries() };
  expect(analysisOf(problem, "hkm", "double").numbers).toBeLessThan(100 * count);
});

test("the memory estimate follows the system that is used", async () => {
  const problem = chain(150_000);
  expect(estimateMemory(problem, { direction: "nt", precision: "quad-double" })).toBeLessThan(5e9);
  // AHO's Schur matrix is unsymmetric, and so dense: 8 bytes for each of 300,000² entries.
  await expect(solveProblem(problem, { direction: "aho", presolve: false })).rejects.toThrow(
    /needs about 72\d GB of memory, but the limit is [\d.]+ GB/,
  );
});

test("an analysis of another problem is refused", () => {
  const [problem, other] = [chain(100), chain(101)];
  const setup = {
    problem,
    precision: "double",
    direction: "hkm",
    model: "fixed-tau",
    start: defaultStart({ problem }),
  };
  for (const analysis of [
    analysisOf(other, "hkm", "double"),
    analysisOf(problem, "aho", "double"),
    {},
  ])
    expect(() => openWorkspace(setup, analysis)).toThrow(/that of this problem/);
});

test("inequalities that link many blocks are kept out of the blocks' factors", async () => {
  // Block k has a constraint for each entry, and one slack joins the entries of each triple.
  const [n, list, b] = [19, new EntryList(), []];
  const slacks = new Map();
  for (let k = 0; k < n; k++)
    for (let i = 0; i < n; i++)
      for (let j = i; j < n; j++) {
        list.add(b.push(i === j ? 2 : 0.5), k, i, j, 1);
        if (i === j || i === k || j === k) continue;
        const triple = [i, j, k].sort().join();
        if (!slacks.has(triple)) slacks.set(triple, slacks.size);
        list.add(b.length, n, slacks.get(triple), slacks.get(triple), 1);
      }
  for (const slack of slacks.values()) list.add(0, n, slack, slack, -1);
  const blocks = [...many(n, "semidefinite", n), ...many(1, "diagonal", slacks.size)];
  const problem = { blocks, b: Float64Array.from(b), entries: list.toEntries() };
  // Each block apart, and then the slacks as one dense matrix.
  const expected = (n * (b.length / n + (3 * slacks.size) / n) ** 3 + slacks.size ** 3) / 3;
  expect(analysisOf(problem, "hkm", "double").flops).toBeLessThan(2 * expected);
  expect((await solveProblem(problem)).result).toMatchObject({ status: "solved", warnings: [] });
});
