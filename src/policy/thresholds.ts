import type { Precision } from "../problem/options.ts";

// Every number that decides what to try next, or what to say of an answer.

/** The smallest tolerance that each precision can be expected to reach. */
export const REACH: Record<Precision, number> = {
  double: 1e-12,
  "double-double": 1e-20,
  "quad-double": 0,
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
/** A loose tolerance does not make a rougher ray than this a proof. */
export const ROUGHEST_RAY = 1e-7;
/** A ray whose gain is this small a share of its size is undone by as small a change to the data. */
export const FRAGILE_GAIN = 1e-9;

/** A point with larger errors is not near a solution, and rounding is not what stopped it. */
export const LOST = 1e-3;
/** …unless the error is all in a gap that is smaller than this. */
export const CLOSING = 0.05;
/** An answer that follows a stall may be wrong within the tolerance, so it goes this far below. */
export const CONFIRMATION = 1e-5;
/** In iterations. An answer that has not settled by then is following a sequence with no limit. */
export const LONGEST_CONFIRMATION = 80;
/** An objective lacks digits if its gap is so many `tolerances` of it. With a larger share than `zero`, it may be 0. */
export const COARSE = { tolerances: 100, zero: 0.1 };
/** Optima that differ by a larger share than this are different, as is one that can move so far. */
export const DIFFERENT = 1e-5;
/** An answer does not survive a change that can take this share of its margin or its objective. */
export const UNDERMINED = 1e-3;
/** A solution does not overrule an earlier answer if rounding explains this share of the difference. */
export const ADMITTED = 0.03;

/** Growth while the errors fall by `span`. A size like 1 / √error gives 32, and a settled one 1.
 * Each link in a chain of faces slows the fall, which otherwise takes at most so many `steps`. */
export const GROWTH = { span: 1e3, suspicious: 1.2, notable: 3, runaway: 20, steps: 4 };
/** With a duality gap τ and κ fall like √μ, and even quad-double can break down soon after this. */
export const COLLAPSED = 1e-6;

/**
 * Seconds of counted work. `unasked` is spent on an answer without being asked for, and `cheap` on
 * an extra, of which a bisection needs dozens. A run from the start counts as `iterations`.
 */
export const WORK = { unasked: 10, cheap: 0.5, iterations: 20, iterationsPerDigit: 2 };

export const ENGINE_CHOICE = {
  /** Below this tolerance, and where it takes fewer counted seconds than `quick`, interior point is the only choice. */
  finestTolerance: 1e-9,
  quick: 0.1,
  /** Another engine may spend this share of interior point's work, and go on while `onCourse` to end within that. */
  stake: { firm: 0.3, loose: 0.05 },
  onCourse: { firm: 1, loose: 0.6 },
  /** Other engines take more iterations, so a lower limit on those than this is meant for interior point… */
  fewIterations: 100,
  /** …unless it would take this long. Nor does it then run only to confirm an answer. */
  tooLong: 600,
};

/** Each is an error at which long steps hand over to the paper's method, for tolerances below another. */
export const HAND_OVERS = [
  { at: 1e-8, below: 1e-12 },
  { at: 1e-16, below: 1e-24 },
  { at: 1e-32, below: 1e-36 },
];
export const PACE = {
  /** Without strict complementarity, two long steps leave more than this, and a finish is no use. */
  brisk: 0.015,
  /** With this share of the level's digits, a long step that leaves more than `faltering` is the last. */
  nearly: 0.62,
  faltering: 0.8,
  /** The finish goes on while its ratio of μ is this small, or is `falling` by this factor. */
  smallRatio: 0.05,
  falling: 0.9,
  /** So many steps that leave more of μ than `idleRatio` are centring without end. */
  centringSteps: 5,
  idleRatio: 0.99,
};
