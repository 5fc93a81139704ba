import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { viewSolution } from "../../app/backend/worker/solution-view.ts";
import { chain, completion, cut, randomCut, springs, theta } from "../../bench/families.ts";
import { readMatFile } from "../../src/formats/mat/read.ts";
import { sdpaSparseText } from "../../src/formats/sdpa/write.ts";
import { completeOptions } from "../../src/problem/check-options.ts";
import { densePoint } from "../../src/problem/factored-point.ts";
import { aggregatePattern, sparseSlack } from "../../src/problem/pattern.ts";
import { inPaperTerms } from "../../src/problem/posed.ts";
import { solveCompactly } from "../../src/solver/solve.ts";
import { score } from "../../src/verify/dimacs.ts";
import { onPattern, shiftedSpectrum } from "../../src/verify/factored.ts";
import { exposureOf } from "../../src/verify/survival.ts";
import { scratchFile, scratchFolder } from "../support/paths.ts";
import { planted, solveProblem, toProblem } from "../support/problems.ts";
import { conewalk } from "../support/run.ts";

const LOW = { method: "low-rank" };
const compactly = (problem, options, controls) =>
  solveCompactly(inPaperTerms(problem), completeOptions({ ...LOW, ...options }), controls);
const ring = (n) =>
  cut(
    n,
    Array.from({ length: n }, (_, i) => [i, (i + 1) % n, 1]),
  );

/** Row i in units of 10 ^ (i mod 7 − 3). */
function inWildUnits({ blocks, b, entries }) {
  const unit = (i) => 10 ** ((i % 7) - 3);
  const value = entries.value.map((x, e) => x * unit(entries.row[e]) * unit(entries.column[e]));
  return { blocks, b, entries: { ...entries, value } };
}

test.each([
  ["a fixed diagonal", () => randomCut(150)],
  ["a fixed diagonal in wild units", () => inWildUnits(randomCut(100))],
  ["matrix completion", () => completion(30, 25)],
  ["completion from too few entries", () => completion(40, 8)],
  ["Lovász's number", () => theta(150, 30)],
  ["many blocks with a partly fixed diagonal", () => chain(20)],
  ["dense data with inequalities", () => toProblem(planted(3, "solved"))],
])("%s agrees with interior point, and with the dense checker", async (_, make) => {
  const problem = make();
  const { result, point } = await solveProblem(problem, LOW);
  const { result: other } = await solveProblem(problem, { method: "mehrotra", tolerance: 1e-9 });
  expect(result).toMatchObject({ status: "solved", method: "low-rank", warnings: [] });
  expect(Math.abs(result.objective - other.objective)).toBeLessThan(
    5e-7 * (1 + Math.abs(other.objective)),
  );
  const { errors, worst } = score(problem, point);
  expect(worst).toBeLessThanOrEqual(1e-7);
  errors.forEach((error, k) => expect(Math.abs(error - result.dimacs[k])).toBeLessThan(2e-8));
});

test("an odd ring has its known value", async () => {
  const { result } = await compactly(ring(31));
  expect(result.objective).toBeCloseTo((-31 * (1 + Math.cos(Math.PI / 31))) / 2, 5);
});

test("the rank rises when it must", async () => {
  const { result } = await compactly(completion(60, 8));
  expect(result.status).toBe("solved");
  expect(result.iterations.at(-1).rank).toBeGreaterThan(result.iterations[0].rank);
});

test("a stationary point of too low a rank is not taken for a solution", async () => {
  // With rank 1 no row can turn, so only the slack's eigenvalues show that this is no optimum.
  const problem = randomCut(60);
  const start = { R: new Float64Array(60).fill(1), rank: 1, y: new Float64Array() };
  const { result: first } = await compactly(problem, { maxIterations: 0 });
  const saved = { engine: "low-rank", presolves: true, start, memory: {}, rows: first.iterations };
  const { result } = await compactly(
    problem,
    {},
    { keeper: { saved, isDue: () => false, save() {} } },
  );
  expect(result.status).toBe("solved");
  expect(result.objective).toBeCloseTo((await solveProblem(problem)).result.objective, 4);
});

test("Lanczos tells the sign of a matrix whose least eigenvalue is within 1e-9 of zero", () => {
  // This is minus a quarter of a ring's Laplacian, with the least eigenvalue −1.
  const problem = ring(500);
  const S = sparseSlack(problem, new Float64Array(500));
  const wish = { leastSteps: 0, mostSteps: 1e4, vectors: 0 };
  const signWith = (shift) =>
    shiftedSpectrum(aggregatePattern(problem), S, new Float64Array(500).fill(shift), wish).sign;
  expect([signWith(1 + 1e-9), signWith(1 - 1e-9)]).toEqual(["definite", "indefinite"]);
});

test("a factored point has the exposure of its dense form", async () => {
  const problem = completion(20, 15);
  const { point } = await compactly(problem);
  const flat = onPattern(problem, point);
  const uncertainty = { epsilon: 1e-16, noise: [45, 46] };
  const own = exposureOf(flat.problem, flat.point, uncertainty, 1);
  const dense = exposureOf(problem, densePoint(problem.blocks, point), uncertainty, 1);
  for (const source of ["data", "arithmetic", "noise"])
    expect(own[source] / dense[source]).toBeCloseTo(1, 6);
});

test("the answer is the same for any number of threads", async () => {
  for (const problem of [randomCut(2000), completion(300, 40)]) {
    const [one, two] = [
      await compactly(problem, { threads: 1 }),
      await compactly(problem, { threads: 2 }),
    ];
    expect(two.result.dimacs).toEqual(one.result.dimacs);
  }
});

test.each(["primal_infeasible", "dual_infeasible"])(
  "a problem that is %s is not solved",
  async (status) => {
    const { result } = await solveProblem(toProblem(planted(1, status)), LOW);
    expect(result.status).toBe("inaccurate");
    expect(result.warnings.join()).toMatch(/no solution/);
  },
);

test.each([
  [springs(3), {}, /cannot take/],
  [ring(5), { precision: "double-double" }, /cannot take double-double precision/],
  [ring(5), { tolerance: 1e-20 }, /cannot take a tolerance below/],
  [randomCut(3000), { memoryLimit: 1e8 }, /needs about/],
])("what it cannot do is refused (%#)", (problem, options, message) =>
  expect(compactly(problem, options)).rejects.toThrow(message),
);

test("limits and Cancel end a run with its last point", async () => {
  const signal = { aborted: false };
  const onIteration = (_, __, index) => (signal.aborted = index === 2);
  const { result } = await compactly(randomCut(500), {}, { signal, onIteration });
  expect([result.status, result.iterations.length]).toEqual(["cancelled", 3]);
  expect(result.dimacs[3]).toBeGreaterThan(1e-6);
  const { result: timed } = await compactly(completion(1500, 10), { timeLimit: 0.05 });
  expect(timed.status).toBe("limit_reached");
  expect(timed.dimacs.every(Number.isFinite)).toBe(true);
});

describe("from the command line", () => {
  const fileOf = (problem) => scratchFile("problem.dat-s", sdpaSparseText(problem));
  const solved = (...args) => JSON.parse(conewalk("solve", ...args, "--json").stdout);

  test.each([
    ["sweeps", randomCut(200)],
    ["multipliers", completion(30, 25)],
  ])("%s resume from a checkpoint", (_, problem) => {
    const args = [fileOf(problem), "--checkpoint", join(scratchFolder(), "run.checkpoint")];
    const first = solved(...args, "--method", "low-rank", "--max-iterations", "4");
    const second = solved(...args, "--method", "low-rank");
    expect(second.iterations.slice(0, 5)).toEqual(first.iterations);
    expect(second.iterations[5].event).toMatch(/resumed/);
    expect(second.iterations[5].gap).toBeLessThan(first.iterations[1].gap);
    expect(second).toMatchObject({ status: "solved", warnings: [] });
  });

  test("a block past the dense limit is solved, and saved as a factor", () => {
    const n = 40_000;
    // Stars of ten nodes: a bipartite graph, so every edge is cut.
    const path = fileOf(
      cut(
        n,
        Array.from({ length: n }, (_, i) => [i, i - (i % 10), 1]),
      ),
    );
    const mat = join(scratchFolder(), "answer.mat");
    const result = solved(path, "--solution", mat);
    expect(result).toMatchObject({ status: "solved", method: "low-rank" });
    expect(result.objective / (0.9 * n)).toBeCloseTo(1, 6);
    const saved = readMatFile(mat, readFileSync(mat));
    const [R, X, Y] = ["R", "X", "Y"].map((name) => saved.get(name).cells[0]);
    expect([X.kind, X.dimensions, Y.dimensions, R.dimensions[0]]).toEqual([
      "sparse",
      [n, n],
      [0, 0],
      n,
    ]);
    const entry = (i, j) =>
      Array.from(
        { length: R.dimensions[1] },
        (_, k) => R.real[k * n + i] * R.real[k * n + j],
      ).reduce((a, b) => a + b);
    expect(entry(20, 27)).toBeCloseTo(-1, 4);
    expect(conewalk("solve", path, "--verify").stderr).toMatch(/needs each block in full/);
    expect(conewalk("solve", path, "--method", "mehrotra", "--memory-limit", "8GB").stderr).toMatch(
      /low-rank method would fit/,
    );
  });

  test("a block that is small enough is saved in full", () => {
    const mat = join(scratchFolder(), "answer.mat");
    solved(fileOf(ring(9)), "--method", "low-rank", "--solution", mat);
    const saved = readMatFile(mat, readFileSync(mat));
    expect([saved.has("R"), saved.get("Y").cells[0].dimensions]).toEqual([false, [9, 9]]);
  });
});

test("the window shows a large factor's rank and corner", async () => {
  const problem = cut(
    2100,
    Array.from({ length: 2100 }, (_, i) => [i, 0, 1]),
  );
  const [block] = viewSolution(problem.blocks, (await compactly(problem)).point).blocks;
  expect(block).toMatchObject({ isFactored: true, rank: { X: 1 } });
  expect(block.eigenvalues.X[0]).toBeCloseTo(2100, 2);
  expect([block.corner.X[0][1], block.corner.Y[0][1], block.corner.Y[1][2]]).toEqual([
    expect.closeTo(-1, 4),
    0.25,
    0,
  ]);
});
