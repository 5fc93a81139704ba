import { availableMemory } from "../native/analysis.ts";
import type { Options, Precision } from "../problem/options.ts";
import type { Problem } from "../problem/problem.ts";
import { secondsPerFactorisation } from "./cost.ts";
import { estimateMemory } from "./memory.ts";

const NEXT: Partial<Record<Precision, Precision>> = {
  double: "double-double",
  "double-double": "quad-double",
};

/**
 * More precision is used unasked when a finish needs it, or when it takes less than this, or
 * than the run so far.
 */
const UNASKED_SECONDS = 10;
const EXPECTED_ITERATIONS = 20;
const ITERATIONS_PER_DIGIT = 2;

/** The smallest tolerance that each precision can be expected to reach. */
export const REACH: Record<Precision, number> = {
  double: 1e-12,
  "double-double": 1e-20,
  "quad-double": 0,
};

/** The relative rounding error, roughly. */
export const EPSILON: Record<Precision, number> = {
  double: 1e-16,
  "double-double": 1e-32,
  "quad-double": 1e-64,
};

/**
 * A feasible problem with a huge solution has near-rays too. A true ray goes on improving almost to
 * the end of the precision, so it is asked to reach this `error`. Its `gain`, as a share of its
 * size, must be large enough that rounding cannot pass for such an error.
 */
export const FIRM_RAY: Record<Precision, { error: number; gain: number }> = {
  double: { error: 1e-12, gain: 1e-6 },
  "double-double": { error: 1e-20, gain: 1e-14 },
  "quad-double": { error: 1e-30, gain: 1e-31 },
};

/** The precision that was asked for, or the one that `auto` starts in. */
export function plainPrecision({ precision }: Options): Precision {
  return precision === "auto" ? "double" : precision;
}

export interface Escalation {
  precision: Precision;
  /** Predicted. */
  seconds: number;
  /** Whether `--precision auto` takes it. */
  automatic: boolean;
}

/** `digitsLeft` is how far the errors are from the tolerance, for a run that goes on from its iterate. */
export function nextPrecision(
  problem: Problem,
  options: Options,
  from: Precision,
  secondsSoFar: number,
  digitsLeft = Infinity,
): Escalation | undefined {
  const precision = NEXT[from];
  if (!precision) return undefined;
  const iterations = Math.min(EXPECTED_ITERATIONS, 1 + ITERATIONS_PER_DIGIT * digitsLeft);
  const seconds = iterations * secondsPerFactorisation(problem, options.direction, precision);
  const automatic =
    options.precision === "auto" &&
    ((options.method === "auto" && options.tolerance < REACH[from]) ||
      seconds < Math.max(UNASKED_SECONDS, secondsSoFar)) &&
    fitsMemory(problem, options, precision);
  return { precision, seconds, automatic };
}

export function isAffordable(
  problem: Problem,
  options: Options,
  precision: Precision,
  seconds = UNASKED_SECONDS,
): boolean {
  return (
    EXPECTED_ITERATIONS * secondsPerFactorisation(problem, options.direction, precision) <
      seconds && fitsMemory(problem, options, precision)
  );
}

/** Asking the system takes as long as an iteration of a problem this small. */
const NEGLIGIBLE_BYTES = 180e6;

function fitsMemory(problem: Problem, options: Options, precision: Precision): boolean {
  const bytes = estimateMemory(problem, { ...options, precision });
  return bytes < NEGLIGIBLE_BYTES || bytes < availableMemory();
}

/**
 * The paper's start must be feasible to the last digit that the run will use, so its method begins
 * in the precision that the tolerance needs.
 */
export function precisionForTolerance(problem: Problem, options: Options): Precision {
  let precision = plainPrecision(options);
  while (options.tolerance < REACH[precision]) {
    const next = nextPrecision(problem, options, precision, 0);
    if (!next?.automatic) break;
    precision = next.precision;
  }
  return precision;
}
