import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readMatFile } from "../../src/formats/mat/read.ts";
import {
  compare,
  createProblem,
  createReport,
  generateProblem,
  renderReport,
  runStudy,
  solve,
} from "../../src/index.ts";
import { Decimal } from "../../src/problem/decimal.ts";
import { fixture, scratchFolder } from "../support/paths.ts";
import { conewalk } from "../support/run.ts";

const problem = await generateProblem({ order: 6, constraints: 7 });
const PRECISE = { method: "superlinear", tolerance: 1e-30 };
const ratios = ({ iterations }) => iterations.map(({ muRatio }) => muRatio);

test("--iterates has every row, and eigenvalues far below the rounding of a double", () => {
  const [path, solution] = ["i.mat", "s.mat"].map((name) => join(scratchFolder(), name));
  const flags = "--method superlinear --tolerance 1e-30 --no-presolve --json".split(" ");
  const file = fixture("paper", "face.dat-s");
  const { stdout } = conewalk("solve", file, ...flags, "--iterates", path, "--solution", solution);
  const rows = JSON.parse(stdout).iterations;
  const [all, last] = [path, solution].map((name) => readMatFile(name, readFileSync(name)));
  for (const name of ["X", "Y", "eigX", "eigY"])
    expect(all.get(name).dimensions).toEqual([rows.length, 1]);
  for (const name of ["X", "Y"])
    expect(all.get(name).cells.at(-1).real).toEqual(last.get(name).cells[0].real);
  // Near the central path, XY is near μI, so the eigenvalues of one are μ over those of the other.
  rows.forEach(({ mu, tau }, k) => {
    const [X, Y] = ["eigX", "eigY"].map((name) => all.get(name).cells[k].real);
    for (const [i, value] of X.entries())
      expect(Math.abs((value * Y.at(-1 - i) * tau ** 2) / mu - 1)).toBeLessThan(0.25);
  });
  expect(all.get("eigX").cells.at(-1).real[0]).toBeLessThan(1e-28);
  expect(conewalk("compare", file, "--iterates", path).stderr).toMatch(/needs \{direction\}/);
});

test("the callback gives the caller's own X, y and Y, with all their digits", async () => {
  const iterates = [];
  const arrays = { C: [[2, 1], [1, 3]], A: [[[1, 0], [0, 1]]], b: [3] }; // prettier-ignore
  const onIterate = (iterate) => iterates.push(iterate);
  const answer = await solve(createProblem(arrays), { ...PRECISE, onIterate, allDigits: true });
  expect(iterates.map(({ tau }) => tau)).toEqual(answer.iterations.map(({ tau }) => tau));
  const { X, y, eigX, digits } = iterates.at(-1);
  expect(X[0][0][0]).toBeCloseTo(answer.solution.X[0][0][0], 14);
  // y is the least eigenvalue of C, (5 − √5)/2.
  expect(y[0]).toBeCloseTo((5 - Math.sqrt(5)) / 2, 14);
  const root = Decimal.of(5).minus(Decimal.parse(digits.y[0]).times(Decimal.of(2)));
  expect(Math.abs(root.times(root).minus(Decimal.of(5)).toNumber())).toBeLessThan(1e-28);
  expect(Math.abs(Decimal.parse(digits.eigX[0][1]).minus(Decimal.of(3)).toNumber())).toBeLessThan(
    1e-28,
  );
  expect(eigX[0][0]).toBeGreaterThan(0);
  expect(eigX[0][0]).toBeLessThan(1e-28);
});

test("rules that take α₁ and α₂ are the safe and the longest step, and are asked once for each", async () => {
  const seen = [];
  const first = (facts) => (seen.push(facts), facts.alpha1);
  const second = { name: "<second>", choose: ({ shortfall2 }) => ({ shortfall: shortfall2 }) };
  const steps = ["safe", first, "longest", second];
  const answers = await compare(problem, { ...PRECISE, directions: ["nt"], steps });
  expect(ratios(answers[1])).toEqual(ratios(answers[0]));
  expect(ratios(answers[3])).toEqual(ratios(answers[2]));
  expect(answers[1]).toMatchObject({ rule: "first", theorem: { status: "covered" } });
  expect(answers[1].timing.repeats).toBeGreaterThan(1);
  expect(seen.map(({ mu }) => mu)).toEqual(answers[1].iterations.slice(0, -1).map(({ mu }) => mu));
  expect(seen.map(({ delta }) => delta)).toEqual(
    answers[1].iterations.slice(1).map(({ delta }) => delta),
  );
  expect(seen[0].iterate.eigX[0]).toHaveLength(6);

  const report = await createReport(answers);
  expect(report.runs.map(({ label }) => label)).toEqual(["NT, safe step", "NT, rule first", "NT, longest step", "NT, rule <second>"]); // prettier-ignore
  expect(await renderReport(report, "html")).toContain("rule &#60;second&#62;");
});

test("σ and steps beyond α₂ reduce μ by 1 − α + ασ, and the theorem does not cover them", async () => {
  const centring = await solve(problem, { step: () => ({ sigma: 0.2 }) });
  const bold = await solve(problem, {
    step: ({ shortfall2 }) => ({ shortfall: 0.9 * shortfall2 }),
  });
  for (const { status, iterations, theorem } of [centring, bold]) {
    expect([status, theorem.status]).toEqual(["solved", "not_covered"]);
    for (const { muRatio, alpha, shortfall, sigma, centrality } of iterations.slice(1)) {
      expect(muRatio / (shortfall + alpha * sigma)).toBeCloseTo(1, 4);
      expect(centrality).toBeLessThanOrEqual(0.25);
    }
  }
  expect(centring.iterations.at(-1)).toMatchObject({ alpha: 1, correctors: 1 });
  expect(centring.convergence.order).toBeCloseTo(1);
});

test.each([
  [
    () => 1,
    /in iteration 1, the rule own chose the step α = 1, which leaves the cone; any up to α₂ = 0\.\d+ is safe/,
  ],
  [() => 1.5, /chose alpha = 1.5, which is not in \(0, 1\]/],
  [() => NaN, /chose alpha = NaN/],
  [() => ({ sigma: 1 }), /chose sigma = 1, which is not in \[0, 1\)/],
  [() => undefined, /returned null; expected a number/],
  [() => ({ step: 0.5 }), /returned \{"step":0.5\}/],
  [async () => 0.5, /cannot be async/],
  [() => [].x.y, /Cannot read/],
])("a rule's mistake is named: %#", async (step, message) => {
  await expect(solve(problem, { step })).rejects.toThrow(message);
});

test("a rule is one of a study's steps", async () => {
  const half = ({ alpha1 }) => alpha1 / 2;
  const { runs, study } = await runStudy({
    problems: [{ generate: { order: 6 }, seeds: [1, 2] }],
    options: { method: "superlinear" },
    vary: { step: ["safe", half, { name: "full", choose: () => 1 }] },
  });
  expect(runs.slice(0, 3).map(({ varied, status }) => [varied.step, status])).toEqual([["safe", "solved"], ["half", "solved"], ["full", "error"]]); // prettier-ignore
  expect(runs[1].iterations[1].alpha).toBeCloseTo(runs[0].iterations[1].alpha / 2);
  await expect(runStudy(study)).rejects.toThrow(/only that can run it/);
});
