import { expect, test } from "vitest";
import { chartsOf, usualChoice } from "../../src/report/study/figures.ts";
import { summaryTable } from "../../src/report/study/tables.ts";
import { planOf } from "../../src/study/plan.ts";

const layout = planOf(
  "s.json",
  {
    problems: [{ generate: {}, seeds: { from: 1, to: 5 } }],
    vary: { direction: ["hkm", "nt"], step: ["safe", "longest"] },
  },
  () => undefined,
);

/** Problem p takes (p + 1)(s + 1) iterations under setting s, and falls by 12 decades in all. */
const briefs = Array.from({ length: 20 }, (_, index) => {
  const iterations = (1 + (index >> 2)) * (1 + (index % 4));
  const fall = Array.from({ length: iterations + 1 }, (_, k) => (-12 * k) / iterations);
  return { index, iterations, fall, seconds: 1, status: index === 19 ? "inaccurate" : "solved" };
});
const [medians, convergence, map, profile] = ["medians", "convergence", "map", "profile"].map(
  (kind) => chartsOf(layout, briefs, kind, usualChoice(layout))[0],
);

test("medians and quartiles are of the runs with an answer", () => {
  const cells = summaryTable(layout, briefs).rows.map(({ cells }) => [cells[3], cells[5]]);
  expect(cells).toEqual([
    ["5", "3 (2–4)"],
    ["5", "6 (4–8)"],
    ["5", "9 (6–12)"],
    ["4", "10 (7–13)"],
  ]);
  expect(medians.areas.map(({ points }) => [points[0][1], points[2][1]])).toEqual([
    [2, 4],
    [6, 12],
    [4, 8],
    [7, 13],
  ]);
  expect(map.cells.map(({ at, text }) => [map.x.categories[at[0]], map.y.categories[at[1]], text]))
    .toContainEqual(["NT", "safe", "9"]); // prettier-ignore
});

test("each point stands for the run that has its value", () => {
  expect(medians.targets).toHaveLength(19);
  for (const { at, run } of medians.targets) expect(at[1]).toBe(briefs[run].iterations);
  expect(map.targets.map(({ run }) => run)).toEqual([8, 10, 9, 7]);
});

test("the band's middle is the median iteration at which a level is reached", () => {
  // The safe step takes 1, 2, 3, 3, 4, 5, 6, 9, 12 and 15 iterations.
  const { points } = convergence.lines[0];
  expect(points.at(-1)[0]).toBeCloseTo(4.5);
  expect(points[20][0]).toBeCloseTo(2.25);
  expect(points[20][1] / 1e-6).toBeCloseTo(1);
});

test("a profile compares one option's values with all else equal", () => {
  const [safe, longest] = profile.lines.map(({ points }) => points.slice(0, -1));
  expect(safe).toEqual([[1, 1]]);
  expect(longest).toEqual([[1, 0], [4 / 3, 0.4], [2, 0.9]]); // prettier-ignore
});

test("a cell whose runs have no value shows a dash, and still opens one of them", () => {
  const failing = briefs.map((one) => (one.index % 4 ? one : { ...one, status: "inaccurate" }));
  const [{ cells, targets }] = chartsOf(layout, failing, "map", usualChoice(layout));
  expect(cells.map(({ text }) => text)).toEqual(["–", "9", "6", "10"]);
  expect(targets[0].run).toBe(0);
});
