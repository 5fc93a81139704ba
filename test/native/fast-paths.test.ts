import { expect, test } from "vitest";
import { chain, maxCut, theta } from "../../bench/families.ts";
import { addon, nativeBlocks } from "../../src/native/addon.ts";
import { openWorkspace, readPoint } from "../../src/native/open-workspace.ts";
import { EntryList } from "../../src/problem/entry-list.ts";
import { slack } from "../../src/problem/operators.ts";
import { Packing } from "../../src/problem/point.ts";
import { largestMagnitude } from "../../src/problem/problem.ts";
import { defaultStart } from "../../src/engines/interior/default-start.ts";
import { sphereMoments } from "../support/polynomials.ts";
import { planted, semidefinite, solveProblem, toProblem } from "../support/problems.ts";

/** The all-ones matrix, Lyapunov-like terms and a full matrix, beside long linear rows. */
function mixedShapes(n = 40) {
  const list = new EntryList();
  for (let i = 0; i < n; i++)
    for (let j = i; j < n; j++) {
      list.add(1, 0, i, j, 1);
      list.add(2, 0, i, j, Math.sin(i * j + j));
      list.add(3 + i, 0, i, j, Math.cos(i + 3 * j));
      list.add(3 + j, 1, i % 3, i % 3, Math.sin(i + j));
    }
  return {
    blocks: [semidefinite(n), { kind: "diagonal", order: 3 }],
    b: new Float64Array(n + 2).fill(1),
    entries: list.toEntries(),
  };
}

/** Two predictor-corrector steps of fixed length. */
function walk(problem, precision, direction, threads, accuracy = 1e-11) {
  addon().limitThreads(threads);
  const workspace = openWorkspace({
    problem,
    precision,
    direction,
    model: "homogeneous",
    start: defaultStart({ problem }),
  });
  for (let k = 0; k < 2; k++) {
    const { mu, primalResidual } = workspace.measure();
    const request = { primalShare: 1, dualShare: 1, allowedError: accuracy * primalResidual };
    workspace.factor();
    workspace.findStep({ ...request, target: 0, secondOrder: false });
    workspace.findStep({ ...request, target: 0.3 * mu, secondOrder: true });
    expect(workspace.move(0.8, 0.8)).toBe(true);
  }
  const point = readPoint(workspace);
  workspace.dispose();
  return point;
}

test.each([
  ["a factor in the next precision down", theta(400, 36)],
  ["every shape of constraint", mixedShapes(29)],
])("quad-double, with %s, agrees with double-double to the digits of that", (_, problem) => {
  const [wide, narrow] = ["quad-double", "double-double"].map((precision) =>
    walk(problem, precision, "hkm", 2, 1e-29),
  );
  for (const part of ["X", "y", "Y"]) {
    const difference = wide[part].map(
      (head, k) => head - narrow[part][k] + (wide.tails[0][part][k] - narrow.tails[0][part][k]),
    );
    expect(largestMagnitude(difference)).toBeLessThan(1e-24 * largestMagnitude(wide[part]));
  }
});

// Double-double has no sparse factor of Y, blocks in bulk, diagonal preconditioner or eliminated
// equalities, and AHO's general assembly is checked against the naive Newton system elsewhere.
test.each([
  ["a sparse factor of Y", maxCut(130), "hkm"],
  ["a sparse factor of Y under NT", maxCut(110), "nt"],
  ["small blocks in bulk", chain(150), "hkm"],
  ["small blocks in bulk under NT", chain(150), "nt"],
  ["a cheap preconditioner", theta(1100, 70), "hkm"],
  ["eliminated equalities", sphereMoments([1, -2, 0.5, 3, 1, -1]), "hkm"],
  ["low-rank constraints and dense linear rows", mixedShapes(), "hkm"],
])("%s on two threads takes the same steps as the plain path", (_, problem, direction) => {
  const [fast, plain] = [
    walk(problem, "double", direction, 2),
    walk(problem, "double-double", direction, 1),
  ];
  for (const part of ["X", "y", "Y"])
    expect(largestMagnitude(fast[part].map((value, k) => value - plain[part][k]))).toBeLessThan(
      1e-8 * largestMagnitude(plain[part]),
    );
});

test("a step with zeros on its pattern is the same as one without", () => {
  // y = (−2n, 0, …) makes Y = C − Aᵀy feasible, so that ΔY is as sparse as the graph.
  const n = 60;
  const problem = theta(100, n);
  const [sparse, dense] = [0, 1e-11].map((residual) => {
    const start = defaultStart({ problem });
    start.y[0] = -2 * n;
    start.Y = slack(problem, 1, start.y).map((value) => value + residual);
    const setup = { problem, start, precision: "double", direction: "hkm", model: "fixed-tau" };
    const workspace = openWorkspace(setup);
    const request = { primalShare: 1, dualShare: 1, allowedError: 0 };
    workspace.factor();
    workspace.findStep({ ...request, target: 0, secondOrder: false });
    workspace.findStep({ ...request, target: 0.3 * workspace.measure().mu, secondOrder: true });
    expect(workspace.move(0.8, 0.8)).toBe(true);
    const { X } = readPoint(workspace);
    workspace.dispose();
    return X;
  });
  expect(largestMagnitude(sparse.map((value, k) => value - dense[k]))).toBeLessThan(
    1e-9 * largestMagnitude(dense),
  );
});

test("the Lanczos step bound is close to the boundary", () => {
  const problem = maxCut(130);
  const workspace = openWorkspace({
    problem,
    precision: "double",
    direction: "hkm",
    model: "fixed-tau",
    start: defaultStart({ problem }),
  });
  const step = () => {
    workspace.factor();
    workspace.findStep({
      target: 0,
      primalShare: 1,
      dualShare: 1,
      secondOrder: false,
      allowedError: 0,
    });
    return workspace.stepBounds(1, 0.01);
  };
  const blocked = new Set();
  for (let k = 0; k < 12; k++) {
    const { primal, dual } = step();
    if (primal < 0.97)
      expect(blocked.add("primal") && workspace.move(1 - 1.03 * primal, 1)).toBe(false);
    if (dual < 0.97) expect(blocked.add("dual") && workspace.move(1, 1 - 1.03 * dual)).toBe(false);
    expect(workspace.move(1 - 0.9 * primal, 1 - 0.9 * dual)).toBe(true);
  }
  expect(blocked.size).toBe(2);
  workspace.dispose();
});

test("threads that share the Lanczos products find the same step bound", () => {
  const problem = maxCut(1430);
  const [alone, shared] = [1, 2].map((threads) => {
    addon().limitThreads(threads);
    const start = defaultStart({ problem });
    const setup = { problem, start, precision: "double", direction: "hkm", model: "fixed-tau" };
    const workspace = openWorkspace(setup);
    const request = { target: 0, primalShare: 1, dualShare: 1, secondOrder: false };
    // After one step the factor of X is no longer diagonal.
    const bounds = [0, 1].map(() => {
      workspace.factor();
      workspace.findStep({ ...request, allowedError: 1e-10 });
      const { primal, dual } = workspace.stepBounds(1, 0.01);
      workspace.move(1 - 0.9 * primal, 1 - 0.9 * dual);
      return primal;
    });
    workspace.dispose();
    return bounds[1];
  });
  expect(alone).toBeLessThan(0.9);
  expect(shared).toBeCloseTo(alone, 8);
});

test("a sparse matrix's violation is that of its eigenvalues", () => {
  // The path's Laplacian with fixed ends has the least eigenvalue 2 − 2 cos(π / (n + 1)).
  const blocks = [semidefinite(300)];
  const least = 2 - 2 * Math.cos(Math.PI / 301);
  const packing = new Packing(blocks);
  for (const excess of [-1e-9, 1e-9]) {
    const matrix = packing.identity(2 - least - excess);
    for (let i = 1; i < 300; i++) matrix[packing.index(0, i - 1, i)] = -1;
    expect(addon().coneViolation(nativeBlocks(blocks), matrix)).toBeCloseTo(
      Math.max(0, excess),
      13,
    );
  }
});

test("a run moves up through the preconditioners and still converges", async () => {
  const { result } = await solveProblem(theta(1500, 70));
  expect(result).toMatchObject({ status: "solved", precision: "double" });
});

test("200 solves in one process do not grow its memory", async () => {
  const problems = [maxCut(110), toProblem(planted(1, "solved"))];
  const solveMany = async (count) => {
    for (let k = 0; k < count; k++) await solveProblem(problems[k % 2], { threads: 1 });
    globalThis.gc();
    return process.memoryUsage().rss;
  };
  const before = await solveMany(60);
  // A workspace of the larger problem takes over 1.5 MB, so leaking those would add 150 MB.
  expect((await solveMany(200)) - before).toBeLessThan(30e6);
});

test("eigenvalues that are found in stages are the path Laplacian's", () => {
  const n = 1250;
  const blocks = [semidefinite(n)];
  const packing = new Packing(blocks);
  const matrix = packing.identity(2);
  // Neighbours on the path lie far apart in the matrix, so that it is not tridiagonal already.
  for (let k = 1; k < n; k++) {
    const [i, j] = [(7 * k) % n, (7 * (k - 1)) % n];
    matrix[packing.index(0, Math.min(i, j), Math.max(i, j))] = -1;
  }
  const errors = addon()
    .eigenvalues(nativeBlocks(blocks), matrix)
    .map((value, k) => value - 2 + 2 * Math.cos((Math.PI * (k + 1)) / (n + 1)));
  expect(largestMagnitude(errors)).toBeLessThan(1e-12);
});

// On the central path, every direction takes the same step.
test.each([
  ["eigenvectors in stages", maxCut(1250), "nt"],
  ["LU by panels", theta(1400, 70), "aho"],
])("%s give HKM's step on the central path", (_, problem, direction) => {
  const start = defaultStart({ problem });
  const { blocks } = problem;
  start.Y = slack(problem, 1, start.y).map((value, k) => 0.01 * value + 10 * start.Y[k]);
  start.X = addon().invert(nativeBlocks(blocks), start.Y);
  const [found, truth] = [direction, "hkm"].map((direction) => {
    const workspace = openWorkspace({
      problem,
      start,
      direction,
      precision: "double",
      model: "fixed-tau",
    });
    workspace.factor();
    workspace.findStep({
      target: 0.5,
      primalShare: 1,
      dualShare: 1,
      secondOrder: false,
      allowedError: 1e-12,
    });
    const { primal, dual } = workspace.stepBounds(1, 0.01);
    expect(
      workspace.move(
        1 - 2 ** Math.floor(Math.log2(primal) - 1.5),
        1 - 2 ** Math.floor(Math.log2(dual) - 1.5),
      ),
    ).toBe(true);
    const { y } = readPoint(workspace);
    workspace.dispose();
    return y;
  });
  expect(largestMagnitude(found.map((value, k) => value - truth[k]))).toBeLessThan(
    1e-8 * largestMagnitude(truth),
  );
});
