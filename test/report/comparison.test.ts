import { expect, test } from "vitest";
import { loadGallery } from "../../app/backend/gallery.ts";
import { packagePath } from "../../src/package-root.ts";
import { conclusionOf } from "../../src/report/content/conclusion.ts";
import { outcomeAspects } from "../../src/report/content/side-by-side.ts";
import { hasData, segmentsOf } from "../../src/report/figures/figure.ts";
import { iterationFigure } from "../../src/report/figures/iteration-figures.ts";
import { weightsOf } from "../../src/report/figures/scales.ts";
import { conewalk } from "../support/run.ts";

const run = (label, steps, [least, median], error, status = "solved") => ({
  ...{ label, status, seconds: median, dimacs: [error], certificateError: null, style: 0 },
  ...{ method: "mehrotra", precision: "double", start: "default", objective: 1 },
  iterations: Array(steps + 1).fill({}),
  timing: { least, median, most: 2 * median, repeats: 9, phases: [] },
});
const first = run("A", 10, [0.9, 1], 1e-8);

test.each([
  [
    run("B", 10, [0.95, 1.4], 3e-8),
    "Each run took 10 iterations; the difference in time is within the noise; the difference in accuracy is within the noise.",
  ],
  [
    run("B", 8, [1.8, 2], 1e-11),
    "B won on iterations (8 against 10); A won on time (2 times as fast as B); B won on accuracy (1.0e−11 against 1.0e−8).",
  ],
  [run("B", 2, [0.1, 0.1], 1, "limit_reached"), "Only A reached an answer."],
])("a conclusion names winners only beyond the noise: %#", (second, sentence) => {
  expect(conclusionOf([first, second])).toBe(sentence);
});

test("side by side, only real differences are marked", () => {
  const second = { ...run("B", 8, [0.9, 1.05], 2e-8), precision: "double-double" };
  const marked = outcomeAspects([first, second]).filter(({ differs }) => differs);
  expect(marked.map(({ name, wins }) => [name, wins])).toEqual([
    ["Iterations", [false, true]],
    ["Precision", [false, false]],
  ]);
});

const compared = (...flags) =>
  JSON.parse(conewalk("compare", packagePath("examples/corner.dat-s"), "--json", ...flags).stdout)
    .runs;

test("a comparison's times are medians, which its phases and rows add up to", () => {
  for (const { timing, seconds, iterations } of compared()) {
    expect(timing.repeats).toBeGreaterThan(2);
    expect([timing.least <= seconds, seconds === timing.median, seconds <= timing.most]).toEqual([
      true,
      true,
      true,
    ]);
    expect(timing.phases.reduce((sum, phase) => sum + phase.seconds, 0)).toBeCloseTo(seconds, 9);
    expect(iterations.at(-1).seconds).toBeLessThanOrEqual(seconds);
  }
});

test("charts leave out what says nothing, and hide nothing", () => {
  const [long, paper] = ["mehrotra", "superlinear"].map((method) => compared("--method", method));
  const chart = (name, runs) => iterationFigure(name, runs, "iteration");
  expect([long, paper].map((runs) => hasData(chart("tau", runs)))).toEqual([false, true]);
  expect([long, paper].map((runs) => chart("step", runs).caption.includes("α₁"))).toEqual([
    false,
    true,
  ]);

  const steps = chart("step", long);
  expect(long[0].iterations.some((row) => row.alpha === 1)).toBe(true);
  expect(steps.levels.map(({ label }) => label)).toEqual(["full step"]);
  expect(segmentsOf(steps.lines[0], steps.y)).toHaveLength(1);
  expect(weightsOf(chart("mu", [long[0], long[0], paper[0]]))).toEqual([2, 1, 1]);
});

test("every card of the gallery has a picture", () => {
  expect(
    loadGallery()
      .filter(({ picture }) => !picture?.length)
      .map(({ id }) => id),
  ).toEqual([]);
});

test("each winner leads every loser beyond the noise", () => {
  const errors = [1e-9, 6e-9, 1.02e-8].map((error, k) => run("ABC"[k], 10, [0.9, 1], error));
  expect(conclusionOf(errors)).toMatch(/no run is clear of the next in accuracy/);
  expect(conclusionOf([...errors, run("D", 10, [0.9, 1], 2e-7)])).toMatch(
    /A, B and C won on accuracy \(1.0e−8 against 2.0e−7\)/,
  );
});

test("the slowest run does not win on time by a wide spread", () => {
  const runs = [first, run("B", 10, [1.5, 1.6], 1e-8), run("C", 10, [0.5, 3], 1e-8)];
  expect(conclusionOf(runs)).not.toMatch(/won on time/);
});
