import { EPSILON, type Precision } from "../../problem/options.ts";
import { SIDES } from "../../problem/point.ts";
import { growthSince, type State } from "./state.ts";

/** Iterations without progress that end a run, far from the answer and near it. */
const PATIENCE = { far: 15, near: 5 };
const NEAR = 1e-4;
/** Steps shorter than this are blocked. So many in a row, with no progress, end an attempt that another is sure to follow, or else `may`. */
const BLOCKED = { alpha: 0.01, sure: 2, may: 4 };

/** With τ at 1, no step makes a residual larger. One that has grown by this factor is all rounding. */
const SPOILED = 100;

/** How far an iterate is from any definite answer. */
function distanceFromAnswer(state: State): number {
  return Math.min(state.worstError, state.primalRayError, state.dualRayError);
}

/** Why nothing can be made of an iterate, if so. `first` is where the run began. */
export function faultOf(state: State, first: State, precision: Precision): string | undefined {
  if (!(state.mu >= 0 && state.worstError < Infinity)) return "rounding swamped the iterate";
  // The residuals can go on falling while this happens, which looks like progress.
  const largest = EPSILON[precision] ** -1.25;
  if (SIDES.some((side) => growthSince(first, state, side) > largest))
    return "the iterates grew without bound";
  return undefined;
}

/** Whether, with τ at 1, rounding has left the iterate worse than an earlier one for good. */
export function hasLostResidual(state: State, history: State[], leastError: number): boolean {
  const { primalError } = state;
  return primalError > leastError && history.some((one) => primalError > SPOILED * one.primalError);
}

/**
 * Tells a stall from slow progress. On a problem whose solution is huge, the errors can stand still
 * for dozens of iterations while μ falls, so a falling μ or residual counts as progress too.
 */
export class Progress {
  private readonly lows = [Infinity, Infinity, Infinity, Infinity];
  private idle = 0;
  private blocked = 0;

  /** In the last precision, a stall is final, so it is worth waiting longer. */
  constructor(
    private readonly isPatient: boolean,
    private readonly canGiveWay: boolean,
  ) {}

  hasStalled(state: State, alpha: number | null): boolean {
    const matters = (error: number) => error > 0.1 * state.worstError;
    const values = [
      distanceFromAnswer(state),
      state.mu > 0 && matters((state.complementarity / state.tau / state.gapScale) * 1e3)
        ? state.mu
        : Infinity,
      matters(state.primalError) ? state.primalResidual : Infinity,
      matters(state.dualError) ? state.dualResidual : Infinity,
    ];
    this.idle++;
    values.forEach((value, k) => {
      if (value < 0.7 * this.lows[k]) [this.lows[k], this.idle] = [value, 0];
    });
    this.blocked = this.idle > 0 && (alpha ?? 1) < BLOCKED.alpha ? this.blocked + 1 : 0;
    if (!this.isPatient && this.blocked >= BLOCKED[this.canGiveWay ? "sure" : "may"]) return true;
    return this.idle >= (this.lows[0] < NEAR && !this.isPatient ? PATIENCE.near : PATIENCE.far);
  }
}
