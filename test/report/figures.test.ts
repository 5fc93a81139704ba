import fc from "fast-check";
import { expect, test } from "vitest";
import { brief, duration, significant } from "../../src/report/content/numbers.ts";
import { lanesOf } from "../../src/report/figures/event-lanes.ts";
import { position, scalesOf, tickText } from "../../src/report/figures/scales.ts";
import { performanceProfile, profileFigure, shareWithin } from "../../src/report/profile.ts";

test("a scale holds all its data, with a readable number of ticks", () => {
  const values = fc.array(fc.double({ min: -1e200, max: 1e200 }), { maxLength: 6 });
  fc.assert(
    fc.property(values, fc.boolean(), (ys, log) => {
      const y = { label: "", log };
      const lines = [{ points: ys.map((value, k) => [k, value]) }];
      const { min, max, ticks } = scalesOf([
        { x: { label: "" }, y, lines, areas: [], levels: [] },
      ]).y;
      expect(ticks.length).toBeGreaterThanOrEqual(2);
      expect(ticks.length).toBeLessThanOrEqual(10);
      for (const at of ys.map((value) => position(y, value)).filter(Number.isFinite))
        expect(Math.abs((at - min) / (max - min) - 0.5)).toBeLessThan(0.500001);
    }),
    {
      numRuns: 500,
      examples: [
        [[1e200], false],
        [[0, 5e-324], false],
      ],
    },
  );
});

test("numbers are short", () => {
  expect([significant(-2 / 3, 4), significant(1e21, 3), significant(null)]).toEqual([
    "−0.6667",
    "1.00e21",
    "–",
  ]);
  expect([100, 0.1 + 0.2, 1e-7, 1.5e10].map((value) => brief(value))).toEqual([
    "100",
    "0.3",
    "1e−7",
    "1.5e10",
  ]);
  expect([0.0042, 0.9999, 179.9].map(duration)).toEqual(["4.2 ms", "1.00 s", "3 min 0 s"]);
});

test("a profile counts each time against the best, and a failure against its direction", () => {
  const problem = (...runs) =>
    runs.map(([seconds, status = "solved"], k) => ({
      direction: ["hkm", "nt"][k],
      seconds,
      status,
    }));
  const problems = [
    problem([1], [3]),
    problem([4], [2, "primal_infeasible"]),
    problem([1, "inaccurate"], [9]),
    problem([1, "limit_reached"], [1, "inaccurate"]),
    problem([1], [1, "cancelled"]),
    [],
  ];
  const [hkm, nt] = performanceProfile(problems, ["hkm", "nt"]);
  expect([hkm.ratios, nt.ratios]).toEqual([
    [1, 2, Infinity, Infinity],
    [3, 1, 1, Infinity],
  ]);
  expect([1, 2, 1e9].map((factor) => shareWithin(hkm, factor))).toEqual([0.25, 0.5, 0.5]);
});

test("a zoom between two points holds the line between them", () => {
  const lines = [{ points: [[0, 1], [1, 1e-10], [2, 1e-30]] }]; // prettier-ignore
  const heights = (range) =>
    scalesOf([{ x: { whole: true, range }, y: { log: true }, lines, areas: [], levels: [] }]);
  expect(heights([1.2, 1.5]).y).toMatchObject({ min: -20, max: -14 });
  expect(heights([0.5, 1.5]).y).toMatchObject({ min: -20, max: -5 });
  expect(heights([1.2, 1.5]).x.ticks.length).toBeGreaterThan(1);
});

test("each kind of event is named once, and marks at one place stand apart", () => {
  const events = [[3, "b"], [2, "a"], [2, "a"], [9, "a"], [1, ""]].map(([at, label]) => ({ at, label })); // prettier-ignore
  expect(lanesOf({ events, x: {} }, { min: 0, max: 5 })).toMatchObject([
    { label: "a", marks: [{ nudge: -0.5 }, { nudge: 0.5 }] },
    { label: "b", marks: [{ at: 3, nudge: 0 }] },
  ]);
});

test.each([
  [1.3, ["1", "1.1", "1.2", "1.3"]],
  [40, ["1", "2", "5", "10", "20", "50"]],
  [1e4, ["1", "10", "100", "1e3", "1e4"]],
])("a profile up to the factor %d has a logarithmic axis with round ticks", (factor, ticks) => {
  const figure = profileFigure([{ label: "HKM", style: 0, ratios: [1, factor] }]);
  expect(figure.x.log).toBe(true);
  expect(scalesOf([figure]).x.ticks.map((at) => tickText(figure.x, at))).toEqual(ticks);
});
