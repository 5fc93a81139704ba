import type { Options } from "../../problem/options.ts";
import type { Leg } from "../leg.ts";
import type { State } from "../state.ts";

// When long steps make way for the paper's method, and when they take over again.

/** Each is an error at which long steps hand over, for tolerances below another. */
const HAND_OVERS = [
  { at: 1e-8, below: 1e-12 },
  { at: 1e-16, below: 1e-24 },
  { at: 1e-32, below: 1e-36 },
];
/** Without strict complementarity, two long steps leave more than this, and a finish is no use. */
const BRISK = 0.015;
/** With this share of the level's digits, a long step that leaves more than `FALTERING` is the last. */
const NEARLY = 0.62;
const FALTERING = 0.8;

/** The finish goes on while its ratio of μ is this small, or this share of the one before. */
const SMALL_RATIO = 0.05;
const FALLING = 0.9;
const MOST_CENTRING_STEPS = 5;

/** The error at which long steps hand over, if they do, or do so again after the level `failedAt`. */
export function handOverLevel(options: Options, failedAt = Infinity): number | undefined {
  if (options.method !== "auto" || options.form !== "sdp") return undefined;
  return HAND_OVERS.find(({ at, below }) => at < failedAt && options.tolerance < below)?.at;
}

/** Whether the other method would reach the tolerance sooner. */
export function isOutpaced(leg: Leg, history: State[], hasStalled = false): boolean {
  const { handOverAt, longSteps, hasSuccessor } = leg;
  if (longSteps) {
    const own = history.slice((longSteps.history?.length ?? 1) - 1);
    return (hasStalled && !hasSuccessor) || isSlow(own);
  }
  if (!handOverAt || history.length < 3) return false;
  const [earlier, before, last] = history.slice(-3).map(({ worstError }) => worstError);
  // Once a finish has failed, the next needs better grounds.
  const falters =
    handOverAt === HAND_OVERS[0].at
      ? hasStalled || last > FALTERING * before
      : hasStalled && leg.precision !== "double";
  return falters ? last <= handOverAt ** NEARLY : last <= Math.min(handOverAt, BRISK * earlier);
}

function isSlow(states: State[]): boolean {
  const ratios = states.slice(1).map(({ mu }, k) => mu / states[k].mu);
  // A centring step leaves μ as it is.
  const gains = ratios.filter((ratio) => ratio < 0.99);
  if (ratios.length - gains.length > MOST_CENTRING_STEPS) return true;
  const [before, last] = gains.slice(-2);
  return gains.length > 1 && last > Math.max(SMALL_RATIO, FALLING * before);
}
