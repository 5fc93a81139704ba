import { leavesMethodOpen, type Options } from "../problem/options.ts";
import type { Settings } from "./attempt.ts";
import { HAND_OVERS, PACE } from "./thresholds.ts";

// When long steps make way for the paper's method, and when they take over again.

/** The error at which long steps hand over, if they do, or do so again after the level `failedAt`. */
export function handOverLevel(options: Options, failedAt = Infinity): number | undefined {
  if (!leavesMethodOpen(options) || options.form !== "sdp") return undefined;
  return HAND_OVERS.find(({ at, below }) => at < failedAt && options.tolerance < below)?.at;
}

/** Whether long steps with these errors should hand over. */
export function isReadyToFinish(settings: Settings, errors: number[], hasStalled: boolean) {
  const { handOverAt, precision } = settings;
  if (!handOverAt || errors.length < 3) return false;
  const [earlier, before, last] = errors.slice(-3);
  // At a later level a finish has failed already, so only a stall in extra digits calls for another.
  const falters =
    handOverAt === HAND_OVERS[0].at
      ? hasStalled || last > PACE.faltering * before
      : hasStalled && precision !== "double";
  return last <= (falters ? handOverAt ** PACE.nearly : Math.min(handOverAt, PACE.brisk * earlier));
}

/** Whether a finish with these values of μ is no faster than long steps. */
export function isSlowFinish(mus: number[]): boolean {
  const ratios = mus.slice(1).map((mu, k) => mu / mus[k]);
  const gains = ratios.filter((ratio) => ratio < PACE.idleRatio);
  if (ratios.length - gains.length > PACE.centringSteps) return true;
  const [before, last] = gains.slice(-2);
  return gains.length > 1 && last > Math.max(PACE.smallRatio, PACE.falling * before);
}
