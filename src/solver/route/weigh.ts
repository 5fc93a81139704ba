import type { LegEnd, Reduced } from "../leg.ts";
import { rayKind, ruledOut } from "../state.ts";
import { diagnose } from "../verdict/diagnosis.ts";
import { distance, type Doubt, isSolution } from "./doubts.ts";

/** Two optima that differ by more tolerances than this cannot both be right. */
const DISAGREEMENT = 100;

/** Which end to report, after `later` was run to settle a doubt about the leg before it. */
export function weigh(earlier: LegEnd, later: LegEnd, doubt: Doubt, tolerance: number): LegEnd {
  const reduced = doubt === "faces" ? reducedAnswer(earlier, tolerance) : earlier.reduced;
  const isDistrusted = ["bound", "faces", "huge", "dependence"].includes(doubt);
  const isNearer = !isSolution(earlier) && distance(later) <= distance(earlier);
  // A firm answer wins. Otherwise the nearer point is kept, with the later leg's reason to stop.
  const chosen =
    isDistrusted || !later.stop || later.answer.holds || isNearer
      ? later
      : { ...earlier, leg: { ...earlier.leg, precision: later.leg.precision }, stop: later.stop };
  return { ...chosen, reduced, isContradicted: contradicts(reduced, chosen, tolerance) };
}

/** Whether a trial has found the same optimum as the answer in hand, with less sign of trouble. */
export function isSounder(trial: LegEnd, inHand: LegEnd): boolean {
  return isSolution(trial) && !trial.isContradicted && trouble(trial) < trouble(inHand);
}

function trouble(end: LegEnd): number {
  return Math.max(0, ...diagnose(end).map(({ kind }) => (kind === "unreachable" ? 2 : 1)));
}

/** What the iterate says of the presolved problem, whatever became of it on the way back. */
function reducedAnswer({ leg, history }: LegEnd, tolerance: number): Reduced | undefined {
  const last = history[history.length - 1];
  const { worstError, primalValue, tau } = last;
  if (worstError <= tolerance)
    return { value: (primalValue / tau) * (leg.presolved.units?.objective ?? 1) };
  const ray = rayKind(last, tolerance);
  return ray && { infeasible: ruledOut(ray) };
}

function contradicts(reduced: Reduced | undefined, { answer }: LegEnd, tolerance: number): boolean {
  if (!reduced || answer.kind !== "solution") return false;
  if ("infeasible" in reduced) return true;
  const difference = Math.abs(answer.score.primalValue - reduced.value);
  return difference > DISAGREEMENT * tolerance * (1 + Math.abs(reduced.value));
}
