import { leavesMethodOpen, type Options, type Precision } from "../problem/options.ts";
import type { Budget, Settings } from "./attempt.ts";
import { LONGEST_CONFIRMATION, REACH, WORK } from "./thresholds.ts";

export const NEXT_PRECISION: Partial<Record<Precision, Precision>> = {
  double: "double-double",
  "double-double": "quad-double",
};

/** The precision that was asked for, or the one that `auto` starts in. */
export function plainPrecision({ precision }: Options): Precision {
  return precision === "auto" ? "double" : precision;
}

export function isAffordable(settings: Settings, budget: Budget, seconds = WORK.unasked): boolean {
  return WORK.iterations * budget.workOf(settings) < seconds;
}

/** Counted seconds that may go on what nobody asked for: a little, or as much again as is done. */
const spare = ({ done }: Budget) => Math.max(WORK.unasked, done);

const iterationsFor = (digits: number) => 1 + WORK.iterationsPerDigit * Math.max(1, digits);

/** An attempt that goes on past the tolerance gets the iterations that its digits need, and more while they are cheap. */
export function mostIterations(settings: Settings, budget: Budget): number {
  const { aim, goesOn } = settings;
  if (aim === undefined) return Infinity;
  const affordable = goesOn ? spare(budget) / budget.workOf(settings) : Infinity;
  return Math.min(LONGEST_CONFIRMATION, Math.max(iterationsFor(-Math.log10(aim)), affordable));
}

/**
 * The next precision, if the tolerance needs it, or if it takes little work or less than is done.
 * `digitsLeft` is how far the errors are from the tolerance, for an attempt that goes on.
 */
export function morePrecise(settings: Settings, budget: Budget, digitsLeft = Infinity) {
  const { options } = budget;
  const precision = NEXT_PRECISION[settings.precision];
  if (!precision || options.precision !== "auto") return undefined;
  const isNeeded = leavesMethodOpen(options) && options.tolerance < REACH[settings.precision];
  const iterations = Math.min(WORK.iterations, iterationsFor(digitsLeft));
  const work = iterations * budget.workOf({ ...settings, precision });
  return work < (isNeeded ? Infinity : spare(budget)) ? precision : undefined;
}

/** The paper's start must be feasible to the last digit that the run will use. */
export function precisionForTolerance(settings: Settings, budget: Budget): Precision {
  const isShort = budget.options.tolerance < REACH[settings.precision];
  const precision = isShort && morePrecise(settings, budget);
  return precision ? precisionForTolerance({ ...settings, precision }, budget) : settings.precision;
}
