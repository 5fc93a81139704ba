import type { LegEnd, Reduced } from "../leg.ts";
import { diagnose } from "../verdict/diagnosis.ts";
import { distance, type Doubt } from "./doubts.ts";

/** Two optima that differ by more tolerances than this cannot both be right. */
const DISAGREEMENT = 100;

/** Which end to report, after `later` was run to settle a doubt about the leg before it. */
export function weigh(earlier: LegEnd, later: LegEnd, doubt: Doubt, tolerance: number): LegEnd {
  const reduced = doubt === "faces" ? reducedAnswer(earlier, tolerance) : earlier.reduced;
  const isDistrusted = doubt !== "path" && doubt !== "digits";
  // A firm answer wins. Otherwise the nearer point is kept, with the later leg's reason to stop.
  const chosen =
    isDistrusted || !later.stop || later.answer.holds || distance(later) <= distance(earlier)
      ? later
      : { ...earlier, leg: { ...earlier.leg, precision: later.leg.precision }, stop: later.stop };
  return { ...chosen, reduced, isContradicted: contradicts(reduced, chosen, tolerance) };
}

/** Whether a trial has found the same optimum as the answer in hand, with less sign of trouble. */
export function isSounder(trial: LegEnd, inHand: LegEnd): boolean {
  const { kind, holds } = trial.answer;
  return kind === "solution" && holds && !trial.isContradicted && trouble(trial) < trouble(inHand);
}

function trouble(end: LegEnd): number {
  return Math.max(0, ...diagnose(end).map(({ kind }) => (kind === "unreachable" ? 2 : 1)));
}

/** What the iterate says of the presolved problem, whatever became of it on the way back. */
function reducedAnswer({ leg, history }: LegEnd, tolerance: number): Reduced | undefined {
  const { worstError, primalRayError, dualRayError, primalValue, tau } =
    history[history.length - 1];
  if (worstError <= tolerance)
    return { value: (primalValue / tau) * (leg.presolved.units?.objective ?? 1) };
  if (!(Math.min(primalRayError, dualRayError) <= tolerance)) return undefined;
  return { infeasible: primalRayError <= dualRayError ? "y" : "X" };
}

function contradicts(reduced: Reduced | undefined, { answer }: LegEnd, tolerance: number): boolean {
  if (!reduced || answer.kind !== "solution") return false;
  if ("infeasible" in reduced) return true;
  const difference = Math.abs(answer.score.primalValue - reduced.value);
  return difference > DISAGREEMENT * tolerance * (1 + Math.abs(reduced.value));
}
