import fc from "fast-check";
import { expect, test } from "vitest";
import { FALLBACKS } from "../../src/policy/fallbacks.ts";
import { mostIterations } from "../../src/policy/budget.ts";
import { decide } from "../../src/policy/policy.ts";
import { attempt, budget, ray, stalled } from "./support.ts";

const paper = { method: "paper", model: "homogeneous" };
const confirming = { precision: "double-double", aim: 1e-5 };
const precise = { precision: "quad-double", model: "homogeneous" };

/** What went wrong, the attempts that show it, and the settings that should follow. */
const CASES = [
  [
    "no solution lay within the paper's bound",
    [stalled(1, { settings: { ...paper, boundsLeft: 2 } })],
    { method: "paper", boundsLeft: 1 },
  ],
  [
    "none lay within the last bound",
    [stalled(1, { settings: { ...paper, boundsLeft: 0 } })],
    { method: "paper", boundsLeft: undefined },
  ],
  [
    "the faces could not be filled in",
    [stalled(1, { reduced: { holds: true, error: 1e-9 }, presolved: { removedFaces: true } })],
    { presolve: "geometry", precision: "double" },
  ],
  [
    "an answer followed a stall",
    [stalled(1e-5), attempt({ settings: { precision: "double-double" } })],
    { goesOn: true, aim: 1e-5, precision: "double-double" },
  ],
  [
    "a confirmation stalled with few of its digits",
    [attempt({ stop: "stalled", error: 1e-8, settings: confirming })],
    { model: "homogeneous", goesOn: false },
  ],
  [
    "a small objective had few digits",
    [attempt({ relativeGap: 1e-3 })],
    { goesOn: true, aim: 1e-5 },
  ],
  [
    "long steps have gone as far as they go well",
    [stalled(1e-8, { stop: "outpaced", settings: { handOverAt: 1e-8 } })],
    { method: "finish", goesOn: true },
  ],
  [
    "the finish was no faster",
    [
      stalled(1e-8, { stop: "outpaced" }),
      stalled(1e-9, { stop: "outpaced", settings: { method: "finish" } }),
    ],
    { method: "long-steps", goesOn: true },
  ],
  ["τ at 1 lost its way", [stalled(0.1)], { model: "homogeneous", precision: "double" }],
  [
    "rounding stopped it with nothing left but a small gap",
    [stalled(5e-3, { residual: 1e-5 })],
    { model: "fixed-tau", precision: "double-double", goesOn: true },
  ],
  [
    "the gap was small, but an equation far from met",
    [stalled(5e-3, { residual: 5e-3 })],
    { model: "homogeneous", precision: "double" },
  ],
  [
    "rounding stopped it near the end",
    [stalled(1e-5)],
    { precision: "double-double", goesOn: true },
  ],
  [
    "rounding stopped it on data that presolve had rounded",
    [stalled(1e-5, { presolved: { rounded: true } })],
    { precision: "double-double", goesOn: false, presolve: "faces" },
  ],
  [
    "the solution was huge",
    [attempt({ exposure: { arithmetic: 1 } })],
    { precision: "double-double", goesOn: false },
  ],
  [
    "a loose bound was not loose",
    [
      stalled(Infinity, {
        reduced: { holds: true, error: 1e-9 },
        settings: { dropsLooseBounds: true },
      }),
    ],
    { dropsLooseBounds: false },
  ],
  [
    "the numbers that were read as zero count",
    [stalled(1e-5, { holdsAsRead: true, settings: precise })],
    { noise: "kept" },
  ],
  [
    "split blocks fell short",
    [stalled(1e-5, { settings: precise, presolved: { reshaped: true } })],
    { presolve: "faces" },
  ],
  [
    "the errors were large only in the given units",
    [stalled(1e-5, { settings: precise, reduced: { holds: true, error: 1e-9 } })],
    { presolve: "unit-free", model: "fixed-tau" },
  ],
];

test.each(CASES)("when %s, the next attempt makes up for it", (_, series, settings) => {
  expect(decide([series], budget())).toMatchObject({
    settings,
    event: expect.stringMatching(/\w/),
  });
});

test("those cases reach every fallback", () => {
  const first = (series) => FALLBACKS.findIndex((one) => one(series.at(-1), budget(), series));
  expect(new Set(CASES.map(([, series]) => first(series)))).toEqual(new Set(FALLBACKS.keys()));
});

test.each([
  ["a sound solution", attempt(), {}],
  ["an exact ray", ray({ error: 0 }), {}],
  ["a cancelled attempt", stalled(1e-5, { stop: "interrupted" }), {}],
  [
    "a confirmation that stalled with most of its digits",
    attempt({ stop: "stalled", error: 1e-11, settings: confirming }),
    {},
  ],
  ["a stall with no time left", stalled(1e-5), { isSpent: true }],
  [
    "a stall in the precision that was asked for",
    stalled(1e-5),
    { options: { precision: "double" } },
  ],
  ["a stall whose further digits are dear", stalled(1e-5), { work: 1 }],
  [
    "a stall past the memory limit",
    stalled(1e-5),
    { work: Infinity, options: { tolerance: 1e-20 } },
  ],
])("%s is the answer", (_, last, limits) => {
  expect(decide([[last]], budget(limits)).answer).toBe(last);
});

test.each([
  ["cheap", { work: 1e-3 }, 80],
  ["dear", { work: 1 }, 11],
  ["dear, after long work", { work: 1, done: 300 }, 30],
])("a confirmation whose iterations are %s has a length to match", (_, limits, length) => {
  const { settings } = attempt({ settings: { ...confirming, goesOn: true } });
  expect(mostIterations(settings, budget(limits))).toBe(length);
  expect(mostIterations({ ...settings, aim: undefined }, budget(limits))).toBe(Infinity);
});

test.each([true, false])(
  "a confirmation that is cut short leaves a doubt if it had left: %s",
  (hasLeft) => {
    const last = attempt({ stop: "stalled", error: 1e-11, settings: confirming, hasLeft });
    expect(decide([[last]], budget()).doubts).toEqual(hasLeft ? ["unsettled"] : []);
  },
);

test.each([{ done: 1000 }, { options: { tolerance: 1e-20 } }])(
  "dear digits are bought with %o",
  (limits) => {
    const next = decide([[stalled(1e-5)]], budget({ work: 1, ...limits }));
    expect(next.settings.precision).toBe("double-double");
  },
);

test("whatever the attempts find, the policy concludes, and changes none of its arguments", () => {
  const finding = fc.record({
    stop: fc.constantFrom(undefined, "stalled"),
    kind: fc.constantFrom("solution", "X-ray", "y-ray"),
    error: fc.constantFrom(1e-13, 1e-8, 1e-5, 1),
    value: fc.constantFrom(1, 2),
    gain: fc.constantFrom(0, 1),
    reduced: fc.record({ holds: fc.boolean() }),
    exposure: fc.record({ arithmetic: fc.constantFrom(0, 1), noise: fc.constantFrom(0, 1) }),
    growth: fc.record({ y: fc.constantFrom(1, 30, Infinity) }),
  });
  const ends = (findings) => {
    const all = [];
    let next = { settings: { dropsLooseBounds: true } };
    for (let k = 0; k < 60 && next.settings; k++) {
      const [found, { settings }] = [findings[k % findings.length], next];
      const level = settings.presolve ?? "rounding";
      const removedFaces = level === "rounding" || level === "faces";
      const presolved = { removedFaces, reshaped: level === "rounding" };
      if (all.length === 0 || all.at(-1)[0].settings.question !== settings.question) all.push([]);
      all.at(-1).push(attempt({ ...found, holds: found.error < 1e-7, settings, presolved }));
      const before = structuredClone(all);
      next = decide(all, budget());
      expect(all).toEqual(before);
    }
    expect(all.flat()).toContain(next.answer);
  };
  fc.assert(fc.property(fc.array(finding, { minLength: 1, maxLength: 8 }), ends), { numRuns: 500 });
});
