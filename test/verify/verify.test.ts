import { expect, test } from "vitest";
import { packagePath } from "../../src/package-root.ts";
import { EntryList } from "../../src/problem/entry-list.ts";
import { lyapunov, solveModel } from "../model/support.ts";
import { fixture, hasReference, reference } from "../support/paths.ts";
import { solveProblem } from "../support/problems.ts";
import { solvePath } from "../support/run.ts";

const verify = { verify: true };
const proofOf = async (path, options = {}, controls = {}) =>
  (await solvePath(path, { ...verify, ...options }, controls)).result.proof;

/** `slack` allows for a published value's own rounding. */
function expectTight({ lower, upper }, optimum, slack = 0) {
  expect([lower, upper]).not.toContain(null);
  expect(lower).toBeLessThanOrEqual(optimum + slack);
  expect(upper).toBeGreaterThanOrEqual(optimum - slack);
  expect(upper - lower).toBeLessThan(1e-5 * Math.abs(optimum));
}

test.skipIf(!hasReference).each([
  ["theta1", 23, 0],
  ["mcp100", 226.1574, 5e-5],
  ["control1", 17.78463, 5e-6],
  ["truss1", -8.999996, 5e-7],
])("the optimum of %s is enclosed", async (name, optimum, slack) => {
  expectTight(await proofOf(reference("sdplib", `${name}.dat-s`)), optimum, slack);
});

test.each([
  ["dependent-consistent", 12],
  ["empty-matrix-zero-cost", 12],
  ["equality-as-two-inequalities", 1],
  ["huge-optimum", 1e10],
  ["tiny-block-scale", 12],
])("the optimum of %s is enclosed", async (name, optimum) => {
  expectTight(await proofOf(fixture("hard", `${name}.dat-s`)), optimum);
});

test.each([
  ["dependent-inconsistent", { dualInfeasible: true, primalInfeasible: null }],
  ["lyapunov-unstable-tiny-margin", { primalInfeasible: true, dualInfeasible: null }],
  ["lyapunov-unstable-nonstrict", { primalStrictlyFeasible: null, lower: 0, upper: 0 }],
  ["equality-as-two-inequalities", { primalStrictlyFeasible: null, dualStrictlyFeasible: true }],
  ["weakly-infeasible", { primalInfeasible: null, primalStrictlyFeasible: null, upper: null }],
])("of %s, only what is true is proven", async (name, expected) => {
  expect(await proofOf(fixture("hard", `${name}.dat-s`))).toMatchObject(expected);
});

test("a run that hit its limit solves nothing more, and says what is unproven", async () => {
  const activities = [];
  const onActivity = (activity) => activities.push(activity);
  const path = fixture("hard", "huge-optimum.dat-s");
  const proof = await proofOf(path, { timeLimit: 1e-9 }, { onActivity });
  expect(activities).toContain("Proving the answer");
  expect(proof.statements.join()).not.toContain("further solve");
  expect(proof.statements).toEqual(expect.arrayContaining(Object.values(proof.unproven)));
});

test("the max-cut model's bound is enclosed", async () => {
  expectTight(await proofOf(packagePath("examples/models/max-cut.lmi")), 12.5);
});

test.each([
  ["minimize(2*x + 7)", 9],
  ["maximize(7 - 2*x)", 5],
])("the bounds of %s take its sign and constant", async (objective, optimum) => {
  expectTight((await solveModel(`variable x\n${objective}\nx > 1`, verify)).proof, optimum);
});

test("a strict LMI is proven feasible or infeasible", async () => {
  const stable = await solveModel(lyapunov("[-1 2; 0 -3]"), verify);
  expect(stable.proof).toMatchObject({ solutionStrictlyFeasible: true, upper: null, unproven: {} });
  const unstable = await solveModel(lyapunov("[1 2; 0 -3]"), verify);
  expect(unstable.proof).toMatchObject({ primalInfeasible: true, primalStrictlyFeasible: null });
});

test("a bisection proves only the end that it reached", async () => {
  const proof = await proofOf(packagePath("examples/models/decay-rate.lmi"), { tolerance: 1e-3 });
  expect(proof.lower).toBeGreaterThan(1.49);
  expect(proof.lower).toBeLessThan(1.5);
  expect([proof.upper, Object.keys(proof.unproven)]).toEqual([null, ["upper"]]);
});

test("a strict model with an objective is proven infeasible", async () => {
  const { proof } = await solveModel("variable x\nminimize(x)\nx > 1\nx < 1", verify);
  expect(proof).toMatchObject({ primalInfeasible: true, lower: null, upper: null });
});

test.each([
  ["one-square", "lower", 0],
  ["motzkin", "lower", 0],
  ["descent-3", "upper", 1 / 14],
])("%s is proven on its singular face", async (name, end, optimum) => {
  const proof = await proofOf(fixture("certificates", `${name}.dat-s`));
  expect(proof[end]).not.toBeNull();
  expect(proof[end]).toBeCloseTo(optimum, 5);
});

test("bounds narrow with the tolerance where equalities are pairs of inequalities", async () => {
  const path = fixture("hard", "equality-as-two-inequalities.dat-s");
  const { lower, upper } = await proofOf(path, { tolerance: 1e-12 });
  expect([lower <= 1, upper >= 1, upper - lower < 1e-9]).toEqual([true, true, true]);
});

test("a long chain of equations is proven without a dense matrix of them", async () => {
  const n = 8000;
  const list = new EntryList();
  for (let i = 0; i <= n; i++) list.add(0, 0, i, i, 1 + (i % 7));
  for (let i = 0; i < n; i++) for (const k of [i, i + 1]) list.add(i + 1, 0, k, k, k > i ? 0.3 : 1);
  const blocks = [{ kind: "diagonal", order: n + 1 }];
  const problem = { blocks, b: new Float64Array(n).fill(1.3), entries: list.toEntries() };
  // The dense matrix would take 512 MB.
  const { result } = await solveProblem(problem, { ...verify, memoryLimit: 3e8 });
  expectTight(result.proof, result.objective, 1e-6 * result.objective);
});
