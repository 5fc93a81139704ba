import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { completion, cut, randomCut, theta } from "../../bench/families.ts";
import { sdpaSparseText } from "../../src/formats/sdpa/write.ts";
import { cheapest, isBehind, isWorthTrying } from "../../src/policy/engine-choice.ts";
import { METHODS, hasDirection } from "../../src/problem/options.ts";
import { phaseBars } from "../../src/report/figures/phase-bars.ts";
import { uniformSequence } from "../../src/script/random.ts";
import { fixture, scratchFile } from "../support/paths.ts";
import { leastConstant } from "../support/polynomials.ts";
import { solveProblem } from "../support/problems.ts";
import { conewalk, solvePath } from "../support/run.ts";

const LARGE = randomCut(450);

test.each([
  ["a large fixed diagonal", LARGE, {}, "low-rank"],
  ["a large completion", completion(250, 30), {}, "low-rank"],
  ["a completion with many entries given", completion(100, 40), {}, "low-rank"],
  ["a small problem", randomCut(100), {}, "mehrotra"],
  ["many digits", LARGE, { tolerance: 1e-10 }, "mehrotra"],
  ["another direction", LARGE, { direction: "nt", timeLimit: 0.01 }, "mehrotra"],
  ["few iterations", LARGE, { maxIterations: 1 }, "mehrotra"],
  ["very many constraints", theta(3000, 100), {}, "augmented-lagrangian"],
])("for %s, auto picks its engine", async (_, problem, options, method) => {
  const { result } = await solveProblem(problem, options);
  expect(result.method).toBe(method);
  if (method === "mehrotra") return;
  expect(result.status).toBe("solved");
  expect(result.methodReason).toMatch(/should take about .* interior point would take/);
});

test("an engine that falls behind hands over", async () => {
  // A long, thin graph is slow to relax, and falls into small cliques.
  const random = uniformSequence(1);
  const edges = [1, 3].flatMap((reach) =>
    Array.from({ length: 700 - reach }, (_, i) => [i, i + reach, random() - 0.5]),
  );
  const { result } = await solveProblem(cut(700, edges));
  const turn = result.iterations.findIndex(({ event }) => /handed over to interior/.test(event));
  expect(result).toMatchObject({ status: "solved", method: "mehrotra", warnings: [] });
  expect(result.iterations.map(({ rank }) => rank !== undefined).lastIndexOf(true)).toBe(turn - 1);
  expect(result.methodReason).toMatch(/low-rank .* handed over/);
});

test("on a sum of squares, a short trial that goes well is carried on", async () => {
  // Σ (xᵢ − 1)² + Σ (xᵢxⱼ − 1)², over i ≤ j, is zero at 1, so no smaller constant will do.
  const [n, terms] = [15, []];
  for (let i = 1; i <= n; i++) {
    terms.push([1, i, i], [-2, i]);
    for (let j = i; j <= n; j++) terms.push([1, i, j, i, j], [-2, i, j]);
  }
  const { result } = await solveProblem(leastConstant(n, terms));
  expect(result).toMatchObject({ status: "solved", method: "augmented-lagrangian", warnings: [] });
  expect(Math.abs(result.objective)).toBeCloseTo(terms.length / 2, 4);
});

test("a loose bet is dropped at its stake, unless it is on course", () => {
  const [bid, next] = [
    { seconds: 4, trial: 0.1, isFirm: false },
    { seconds: 10, isFirm: true },
  ];
  expect([bid, { ...bid, trial: 1 }].map((one) => isWorthTrying(one, next))).toEqual([true, false]);
  const works = [
    { spent: 0.4, left: Infinity },
    { spent: 0.6, left: Infinity },
    { spent: 0.6, left: 3 },
    { spent: 3, left: 4 },
  ];
  expect(works.map((work) => isBehind(work, bid, next))).toEqual([false, true, false, true]);
});

test.each([
  [3000, "mehrotra"],
  [12000, "augmented-lagrangian"],
])("with %d entries fixed, a ray is left to %s", async (m, method) => {
  // No semidefinite matrix has a negative trace.
  const problem = theta(m, Math.round(Math.sqrt(3 * m)));
  problem.b[0] = -1;
  const { result } = await solveProblem(problem);
  expect(result).toMatchObject({ status: "primal_infeasible", method });
});

test("a bet is measured against the cheapest sure engine that could follow it", () => {
  const [interior, loose, firm] = [9, 1, 2].map((seconds) => ({ seconds, isFirm: seconds !== 1 }));
  expect(cheapest([interior, loose])).toBe(interior);
  expect(cheapest([interior, loose, firm])).toBe(firm);
});

test("naming a direction, or comparing them, means interior point", () => {
  const path = scratchFile("cut.dat-s", sdpaSparseText(LARGE));
  const json = (...args) =>
    JSON.parse(conewalk(...args, path, "--json", "--tolerance", "1e-2").stdout);
  expect(json("solve", "--direction", "hkm").method).toBe("mehrotra");
  expect(json("compare").runs.map(({ method }) => method)).toEqual(["mehrotra", "mehrotra"]);
});

test("methods are compared side by side, against time", () => {
  const path = scratchFile("cut.dat-s", sdpaSparseText(randomCut(40)));
  const args = ["--methods", "interior-point,low-rank", "--report", `${path}.html`, "--json"];
  const { runs } = JSON.parse(conewalk("compare", path, ...args).stdout);
  expect(runs.map(({ label }) => label)).toEqual(["HKM, interior point", "low rank"]);
  expect(runs[1].objective).toBeCloseTo(runs[0].objective, 4);
  expect(runs[1].command).toBe("conewalk solve cut.dat-s --method low-rank");
  expect(readFileSync(`${path}.html`, "utf8")).toMatch(/seconds[^]*rank of X/);
});

test("each method's time goes to its own phases", () => {
  const path = scratchFile("cut.dat-s", sdpaSparseText(randomCut(40)));
  const methods = "interior-point,augmented-lagrangian,low-rank";
  const { runs } = JSON.parse(conewalk("compare", path, "--methods", methods, "--json").stdout);
  const { keys, rows } = phaseBars(runs);
  const names = ["Schur assembly", "ADMM steps", "Descent on the factor"];
  const places = names.map((name) => keys.findIndex((key) => key.name === name));
  const isUsed = rows.map(({ parts }) => places.map((k) => Number(parts[k].share > 0)).join(""));
  expect(isUsed).toEqual(["100", "010", "001"]);
  expect(new Set(keys.map(({ colour }) => colour)).size).toBe(keys.length);
});

const expected = JSON.parse(readFileSync(fixture("hard/expected.json"), "utf8"));
const FIRST_ORDER = METHODS.filter((method) => !hasDirection({ method }));

test.each(FIRST_ORDER.flatMap((method) => Object.keys(expected).map((name) => [method, name])))(
  "%s gives no silent wrong answer to %s",
  async (method, name) => {
    const { status, objective, tolerance = 1e-5, warns } = expected[name];
    const solving = solvePath(fixture("hard", name), { method, maxIterations: 60 });
    if (name === "lyapunov-unstable-nonstrict.dat-s")
      return expect(solving).rejects.toThrow(/neither b nor C/);
    const { result } = await solving;
    if (result.status === "inaccurate" || result.status === "limit_reached") return;
    if (result.warnings.length > 0) return;
    expect(status).toContain(result.status);
    expect(warns).toBeFalsy();
    if (result.status === "solved")
      expect(Math.abs(result.objective - objective)).toBeLessThanOrEqual(
        tolerance * (1 + Math.abs(objective)),
      );
  },
);
