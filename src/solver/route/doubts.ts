import { REACH } from "../escalation.ts";
import type { LegEnd } from "../leg.ts";
import { distanceFromAnswer } from "../progress.ts";
import { diagnose, restsOnRounding } from "../verdict/diagnosis.ts";
import { isOutpaced } from "./pace.ts";

export type Doubt =
  /** The solutions may all lie beyond the bound that was added. */
  | "bound"
  /** Cutting blocks down or splitting them may be what stopped the leg. */
  | "shape"
  /** The problem without its faces has an answer, but what that gives for the whole one is unsound. */
  | "faces"
  /** Rounding may be all that makes the solution feasible. */
  | "huge"
  /** The ray fails on equations that were dropped as dependent. */
  | "dependence"
  /** On data that made a leg fail, a wrong objective can have errors just within the tolerance. */
  | "narrow"
  /** The other method would reach the tolerance sooner. */
  | "pace"
  /** Holding τ at 1 may be what stopped the leg. */
  | "path"
  /** Rounding may be what stopped the leg. */
  | "digits"
  /** The errors are large only in the units that the problem was given in. */
  | "units";

/** A stall with errors above this is blamed on the path rather than on rounding. */
export const LOST = 1e-3;
/** A finer tolerance than this asks for more than a confirmation would. */
const CONFIRMED = 1e-12;

/** What a leg has left open. None means that its end stands. */
export function doubtsAbout(end: LegEnd): Set<Doubt> {
  const { leg, answer, stop } = end;
  const isRough = answer.kind === "solution" ? failedToConfirm(end) : leg.testsRay === true;
  const isShort = stop?.status === "stalled" && (!answer.holds || isRough);
  const isOrdinary = end.history[end.history.length - 1].tolerance >= CONFIRMED;
  const holds: Record<Doubt, boolean> = {
    bound: isShort && leg.presolved.bound !== undefined && (isLost(end) || !leg.hasSuccessor),
    shape: isShort && leg.presolved.reshaped === true,
    faces:
      leg.presolved.removedFaces && !end.wasTriedWhole && distance(end) < LOST && hurtByFaces(end),
    huge: restsOnRounding(end),
    dependence:
      isShort &&
      leg.presolved.droppedDependent &&
      leg.model === "homogeneous" &&
      !answer.holds &&
      distance(end) < 1e-12 &&
      isLost(end),
    narrow:
      leg.isRetry === true &&
      !leg.presolved.reshaped &&
      !leg.aim &&
      !stop &&
      isOrdinary &&
      looksSound(end),
    pace: isShort && isOutpaced(leg, end.history, true),
    path: isShort && leg.model === "fixed-tau" && (isLost(end) || leftDigitsUnused(end)),
    digits: isShort,
    units: isShort && !leg.presolved.isUnitFree && isSpoiledByUnits(end),
  };
  const wasInterrupted = stop !== undefined && stop.status !== "stalled";
  return new Set(
    (Object.keys(holds) as Doubt[]).filter((doubt) => holds[doubt] && !wasInterrupted),
  );
}

export function distance({ history }: LegEnd): number {
  return distanceFromAnswer(history[history.length - 1]);
}

export function isSolution({ answer }: LegEnd): boolean {
  return answer.kind === "solution" && answer.holds;
}

function looksSound(end: LegEnd): boolean {
  return isSolution(end) && diagnose(end).length === 0;
}

function hurtByFaces(end: LegEnd): boolean {
  const { answer } = end;
  if (!answer.holds) return answer.error > LOST;
  return answer.kind === "solution" && (answer.stretched !== undefined || restsOnRounding(end));
}

function isSpoiledByUnits({ history }: LegEnd): boolean {
  const last = history[history.length - 1];
  const { primalResidual, residualScale, dualResidual, dualScale, gapError } = last;
  const own = Math.max(primalResidual / residualScale, dualResidual / dualScale, gapError);
  return own <= last.tolerance && last.worstError > last.tolerance;
}

/** Far from any answer, or heading for a ray, which the homogeneous model is made to find. */
function isLost(end: LegEnd): boolean {
  return !(distance(end) < LOST) || distance(end) < end.history[end.history.length - 1].worstError;
}

/** Whether the leg stalled in extra digits long before they were used up. */
function leftDigitsUnused(end: LegEnd): boolean {
  const { precision } = end.leg;
  return precision !== "double" && distance(end) > REACH[precision];
}

/** In extra digits, a stall just past the tolerance is the path's fault. */
function failedToConfirm(end: LegEnd): boolean {
  const { isRetry, model, precision } = end.leg;
  return isRetry === true && model === "fixed-tau" && precision !== "double" && looksSound(end);
}
