import type { Options } from "../../problem/options.ts";
import type { Leg } from "../leg.ts";
import type { State } from "../state.ts";

// When long steps make way for the paper's method, and when they take over again.

/** Long steps go well to about here in double. */
const FIRST_HAND_OVER = Number(process.env.HO ?? 1e-8);
/** Within this factor of the hand-over, a long step that gains less than `FALTERING` is the last. */
const NEARLY = Number(process.env.NEARLY ?? 1e3);
const FALTERING = Number(process.env.FALT ?? 0.5);

/** The finish is given this many factorisations to show a ratio of μ that is small, or falling. */
const TRIAL = Number(process.env.TRIAL ?? 6);
const SMALL_RATIO = 0.05;
const FALLING = 0.8;

/**
 * The error at which long steps hand over, if the tolerance is more than one step of order 1.5
 * beyond it. After a finish that began at `failedAt`, the next is tried at twice the digits.
 */
export function handOverLevel(options: Options, failedAt?: number): number | undefined {
  const level = failedAt ? failedAt ** 2 : FIRST_HAND_OVER;
  const isWanted = options.method === "auto" && options.form === "sdp";
  return isWanted && options.tolerance < 0.999 * level ** 1.5 ? level : undefined;
}

/** Whether the other method would reach the tolerance sooner. */
export function isOutpaced({ handOverAt, longSteps }: Leg, history: State[]): boolean {
  if (longSteps) return isSlow(history.slice(longSteps.history?.length));
  const [before, last] = [history.at(-2), history.at(-1)];
  if (!handOverAt || !before || !last) return false;
  const falters = last.worstError > FALTERING * before.worstError;
  return last.worstError <= (falters ? NEARLY : 1) * handOverAt;
}

function isSlow(states: State[]): boolean {
  if (states.length < TRIAL) return false;
  const ratios = states.slice(1).map(({ mu }, k) => mu / states[k].mu);
  const [earlier, last] = [ratios[ratios.length - 3], ratios[ratios.length - 1]];
  return last > SMALL_RATIO && last > FALLING * earlier;
}
