import { completeOptions } from "../../src/problem/check-options.ts";

const SETTINGS = {
  ...{ noise: "certain", dropsLooseBounds: false, presolve: "rounding" },
  ...{ method: "long-steps", model: "fixed-tau", precision: "double" },
};

/** An attempt that solved its problem with no sign of trouble, but for the changes. */
export function attempt({ settings, reduced, presolved, exposure, growth, ...changes } = {}) {
  const own = { kind: "solution", error: 1e-8, holds: true, value: 1, ...changes };
  return {
    ...{
      holdsAsRead: own.holds,
      scale: 2,
      relativeGap: 1e-8,
      stepsPerSpan: 2,
      gain: 1,
      collapsed: false,
      ...own,
    },
    settings: { ...SETTINGS, ...settings },
    reduced: { kind: own.kind, error: own.error, holds: own.holds, value: own.value, ...reduced },
    presolved: { ...presolved },
    exposure: { data: 0, arithmetic: 0, noise: 0, ...exposure },
    growth: { X: 1, y: 1, ...growth },
  };
}

export const stalled = (error, changes) =>
  attempt({ stop: "stalled", holds: false, error, ...changes });

/** It rules out the side y, which `budget` calls primal. */
export const ray = (changes) => attempt({ kind: "X-ray", error: 1e-13, ...changes });

/** Each iteration in double counts as `work` seconds, and further digits cost ten times as much. */
export function budget({ options, work = 1e-5, ...changes } = {}) {
  const factors = { double: 1, "double-double": 10, "quad-double": 100 };
  return {
    ...{ options: completeOptions(options ?? {}), primal: "y", done: 0 },
    workOf: ({ precision }) => work * factors[precision],
    ...changes,
  };
}
