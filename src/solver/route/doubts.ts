import type { LegEnd } from "../leg.ts";
import { distanceFromAnswer } from "../progress.ts";
import { diagnose, restsOnRounding } from "../verdict/diagnosis.ts";

export type Doubt =
  /** The problem without its faces has an answer, but what that gives for the whole one is unsound. */
  | "faces"
  /** Rounding may be all that makes the solution feasible. */
  | "huge"
  /** The ray fails on equations that were dropped as dependent. */
  | "dependence"
  /** Holding τ at 1 may be what stopped the leg. */
  | "path"
  /** Rounding may be what stopped the leg. */
  | "digits";

/** A stall with errors above this is blamed on the path rather than on rounding. */
const LOST = 1e-3;

/** What a leg has left open. None means that its end stands. */
export function doubtsAbout(end: LegEnd): Set<Doubt> {
  const { leg, answer, stop } = end;
  const isRay = answer.kind !== "solution";
  const isShort = stop?.status === "stalled" && (!answer.holds || isRay || wasConfirming(end));
  const holds: Record<Doubt, boolean> = {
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
    path: isShort && leg.model === "fixed-tau" && (isLost(end) || leg.precision !== "double"),
    digits: isShort,
  };
  const wasInterrupted = stop !== undefined && stop.status !== "stalled";
  return new Set(
    (Object.keys(holds) as Doubt[]).filter((doubt) => holds[doubt] && !wasInterrupted),
  );
}

export function distance({ history }: LegEnd): number {
  return distanceFromAnswer(history[history.length - 1]);
}

function hurtByFaces(end: LegEnd): boolean {
  const { answer } = end;
  if (!answer.holds) return answer.error > LOST;
  return answer.kind === "solution" && (answer.stretched !== undefined || restsOnRounding(end));
}

/** Far from any answer, or heading for a ray, which the homogeneous model is made to find. */
function isLost(end: LegEnd): boolean {
  return !(distance(end) < LOST) || distance(end) < end.history[end.history.length - 1].worstError;
}

/** A wary leg stalled on its way past the tolerance, and the homogeneous model may get further. */
function wasConfirming(end: LegEnd): boolean {
  const { wary, model, precision } = end.leg;
  return (
    Boolean(wary) && model === "fixed-tau" && precision !== "double" && diagnose(end).length === 0
  );
}
