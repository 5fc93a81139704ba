import { expect, test } from "vitest";
import { completion, theta } from "../../bench/families.ts";
import { isSquares } from "../../src/cones/kinds.ts";
import { addon, nativeBlocks, nativeProblem } from "../../src/native/addon.ts";
import { EntryList } from "../../src/problem/entry-list.ts";
import { products, slack } from "../../src/problem/operators.ts";
import { Packing, zeroPoint } from "../../src/problem/point.ts";
import { totalOrder } from "../../src/problem/problem.ts";
import { uniformSequence } from "../../src/script/random.ts";
import { rayError } from "../../src/verify/rays.ts";
import { SAMPLES } from "../cones/samples.ts";
import { hermitian, hermitianProblem, identity } from "../support/hermitian.ts";
import { planted, solveProblem, toProblem } from "../support/problems.ts";

const ALM = { method: "augmented-lagrangian" };

/** A problem around a known optimum, whose X and Y are the two parts of a random point. */
function around(blocks, m, seed) {
  const [uniform, packing] = [uniformSequence(seed), new Packing(blocks)];
  const random = (length) => new Float64Array(length).map(() => 2 * uniform() - 1);
  const [w, y] = [random(packing.length), random(m)];
  const X = addon().project(nativeBlocks(blocks), w);
  let curved = 0;
  packing.forEach((k, block) => {
    if (isSquares(blocks[block])) curved += (X[k] /= 2) ** 2 / 2;
  });
  const withCost = (C) => {
    const [list, draw] = [new EntryList(), uniformSequence(seed + 1)];
    packing.forEach((k, ...place) => {
      list.add(0, ...place, C[k]);
      for (let i = 1; i <= m; i++) if (draw() < 0.5) list.add(i, ...place, draw() - 0.5);
    });
    return { blocks, b: new Float64Array(m), entries: list.toEntries() };
  };
  const problem = withCost(slack(withCost(w), 0, y).map((value, k) => X[k] - w[k] - value));
  const { cost, AX } = products(problem, X);
  return { problem: { ...problem, b: AX.slice() }, optimum: cost + curved };
}

const EVERY_KIND = Object.entries(SAMPLES).flatMap(([kind, { sizes }]) =>
  kind === "hermitian"
    ? []
    : (sizes.length > 0 ? sizes : [{ order: 3 }]).map((size) => ({ kind, ...size })),
);

test.each([1, 2, 3])(
  "a planted optimum in every kind of block is found (seed %i)",
  async (seed) => {
    const { problem, optimum } = around(EVERY_KIND, 20, seed);
    const { result } = await solveProblem(problem, ALM);
    expect(result).toMatchObject({ status: "solved", warnings: [], ...ALM });
    expect(result.objective).toBeCloseTo(optimum, 5);
  },
);

test("a Hermitian block gives its least eigenvalue", async () => {
  // min ⟨C, X⟩ with trace 1, for C = [1, 2 + 2i; 2 − 2i, 3].
  const C = (i, j) => (i === j ? [1 + 2 * i, 0] : [2, 2 * (j - i)]);
  const problem = hermitianProblem([hermitian(2)], [[C], [identity]], [1]);
  expect((await solveProblem(problem, ALM)).result.objective).toBeCloseTo(-1, 6);
});

test("Lovász's number agrees with interior point, for any number of threads", async () => {
  const problem = theta(600, 70);
  const [one, two] = [
    await solveProblem(problem, { ...ALM, threads: 1 }),
    await solveProblem(problem, ALM),
  ];
  expect(one.result.objective).toBeCloseTo(
    (await solveProblem(problem, { method: "mehrotra" })).result.objective,
    5,
  );
  expect(two.result.dimacs).toEqual(one.result.dimacs);
});

test.each([
  ["primal_infeasible", "y-ray"],
  ["dual_infeasible", "X-ray"],
])("a problem that is %s gets a ray", async (status, ray) => {
  const problem = toProblem(planted(1, status));
  const { result, point } = await solveProblem(problem, ALM);
  expect(result.status).toBe(status);
  expect(rayError(problem, point, ray)).toBeLessThanOrEqual(1e-7);
  expect(result.warnings.length > 0).toBe(result.certificateError > 0);
});

test("a run from the last solution of a nearby problem is shorter", async () => {
  const problem = theta(300, 40);
  const { point } = await solveProblem(problem, ALM);
  const nearby = { ...problem, b: problem.b.map((value) => 1.0001 * value) };
  const [cold, warm] = [
    await solveProblem(nearby, ALM),
    await solveProblem(nearby, ALM, { initial: point }),
  ];
  expect(warm.result).toMatchObject({ status: "solved", start: "given" });
  expect(warm.result.iterations.length).toBeLessThan(cold.result.iterations.length);
});

test("a cancelled run resumes from its checkpoint", async () => {
  const [problem, signal] = [theta(300, 40), { aborted: false }];
  const keeper = { isDue: () => false, save: (saved) => (keeper.saved = structuredClone(saved)) };
  const onIteration = (_, __, index) => (signal.aborted = index === 3);
  const { result: first } = await solveProblem(problem, ALM, { keeper, signal, onIteration });
  const { result: second } = await solveProblem(problem, ALM, { keeper });
  expect([first.status, second.status, second.method]).toEqual(["cancelled", "solved", ALM.method]);
  expect(second.iterations[4].event).toMatch(/resumed/);
  expect(second.iterations[4].primalResidual).toBeLessThan(first.iterations[2].primalResidual);
});

test("a time limit that comes before the first step still gives a row", async () => {
  const { result } = await solveProblem(theta(3000), { ...ALM, timeLimit: 1e-6 });
  expect([result.status, result.iterations.length]).toEqual(["limit_reached", 1]);
});

const eventsOf = ({ iterations }) => iterations.flatMap(({ event }) => event ?? []);

test("Newton steps finish where ADMM crawls", async () => {
  const problem = completion(40, 8);
  const { result } = await solveProblem(problem, { ...ALM, tolerance: 1e-9 });
  expect([result.status, eventsOf(result).at(-1)]).toEqual(["solved", "Newton steps"]);
  const { result: truth } = await solveProblem(problem, { method: "mehrotra", tolerance: 1e-10 });
  expect(result.objective / truth.objective).toBeCloseTo(1, 8);
});

test.each([1, 2, 3])("each Newton step gains a digit, on every kind of block (seed %i)", (seed) => {
  const { problem } = around(EVERY_KIND, 20, seed);
  const ones = (length) => new Float64Array(length).fill(1);
  const units = [ones(20), ones(totalOrder(problem.blocks))];
  const splitting = new (addon().Splitting)(nativeProblem(problem), ...units);
  splitting.start(zeroPoint(problem), 1);
  const after = (steps) => {
    for (let step = 0; step < steps; step++) splitting.newtonStep(100);
    return splitting.measure().primalResidual;
  };
  for (const penalty of [1, 4, 16, 64]) {
    splitting.recentre(penalty);
    // Conjugate gradients stop at a tenth, and a wrong derivative would gain less.
    const near = after(3);
    expect(after(4)).toBeLessThan(1e-4 * near);
  }
  splitting.dispose();
});
