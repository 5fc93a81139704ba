import { isFree } from "../../cones/kinds.ts";
import type { Attempt } from "../../policy/attempt.ts";
import { COLLAPSED, GROWTH, ROUGHEST_RAY } from "../../policy/thresholds.ts";
import { hasOppositeRows } from "../../presolve/opposite-rows.ts";
import { isHomogeneous } from "../../problem/feasibility.ts";
import { EPSILON } from "../../problem/options.ts";
import type { Side } from "../../problem/point.ts";
import type { Problem } from "../../problem/problem.ts";
import { evaluate } from "../../verify/arithmetic.ts";
import { exposureOf, exposureOfRay } from "../../verify/survival.ts";
import type { Ending } from "./setup.ts";
import { gainShare, growthSince, rayKind, ResidualScaling, type State, traceOf } from "./state.ts";

/** What the policy needs to know of an attempt. `noise` lists the numbers that may stand for zero. */
export function findingsOf(
  end: Ending,
  problem: Problem,
  noise: number[],
  tolerance: number,
): Omit<Attempt, "holdsAsRead"> {
  const { setup, answer, history, stop } = end;
  const { kind, error, holds, point, score } = answer;
  const { primalValue, dualValue } = score;
  const { rounded, reshaped, removedFaces, units } = setup.presolved;
  const [state, objectiveUnit] = [history[history.length - 1], units?.objective ?? 1];
  const unit = new ResidualScaling(setup.presolved).typicalObjective;
  const common = {
    ...{ settings: setup.settings, kind, error, holds },
    stop:
      stop &&
      (stop.status === "stalled" || stop.status === "outpaced"
        ? stop.status
        : ("interrupted" as const)),
    ...{ value: primalValue, scale: unit + Math.abs(primalValue) },
    relativeGap:
      Math.abs(primalValue - dualValue) / Math.min(Math.abs(primalValue), Math.abs(dualValue)),
    reduced: reducedAnswer(end, objectiveUnit, tolerance),
    residual: Math.max(state.primalError, state.dualError),
    presolved: {
      rounded,
      reshaped,
      removedFaces,
      isContradictory: !!setup.presolved.contradiction,
    },
    ...{
      growth: { X: 1, y: 1 },
      stepsPerSpan: stepsPerSpan(history),
      gain: 1,
      collapsed: hasCollapsed(end),
      hasLeft: end.hasLeft,
    },
  };
  if (setup.examine) return { ...common, exposure: { data: 0, arithmetic: 0, noise: 0 } };
  if (kind === "solution") {
    const epsilon = EPSILON[state.precision ?? setup.settings.precision];
    const exposure = exposureOf(problem, point, { epsilon, noise }, unit);
    return { ...common, exposure, growth: { X: growthOf(end, "X"), y: growthOf(end, "y") } };
  }
  const exposure = exposureOfRay(problem, point, kind, noise);
  const gain = history.length < 2 ? 1 : Math.max(gainShare(state, kind), exposure.gainShare);
  return { ...common, exposure, gain: answer.stretched?.exactly === false ? 0 : gain };
}

function reducedAnswer(
  { answer, history, resume, stop }: Ending,
  unit: number,
  tolerance: number,
): Attempt["reduced"] {
  const state = (resume?.history ?? history).at(-1) as State;
  const value = (state.primalValue / state.tau) * unit;
  if (!stop && answer.kind !== "solution")
    return { kind: answer.kind, error: answer.error, holds: true, value };
  const ray = stop && rayKind(state, Math.min(state.worstError, ROUGHEST_RAY));
  const error = ray ? Math.min(state.primalRayError, state.dualRayError) : state.worstError;
  // The errors that the iterate is tested by include those in the units that were given.
  const own = Math.max(
    state.primalResidual / state.residualScale,
    state.dualResidual / state.dualScale,
    state.gapError,
  );
  return {
    kind: ray ?? "solution",
    error,
    holds: !stop || Math.min(error, own) <= tolerance,
    value,
  };
}

function growthOf(end: Ending, side: Side): number {
  const { setup, answer, history } = end;
  const [first, last] = [history[0], history[history.length - 1]];
  if (isHomogeneous(setup.presolved.original))
    return Number(traceOf(last, side) > traceOf(first, side) / GROWTH.span);
  const stretched = answer.stretched?.side === side ? answer.stretched : undefined;
  if (stretched?.exactly === false) return Infinity;
  // One Newton step can solve a quadratic, and its length is no trend.
  const earlier =
    history.length > 2 ? (history[spanStart(history)] as State | undefined) : undefined;
  const factor = stretched ? GROWTH.span : earlier ? growthOverSpan(earlier, last, side) : 1;
  return side === "y" && factor >= GROWTH.runaway && isOutside(end) ? Infinity : factor;
}

function spanStart(history: State[]): number {
  const { worstError: last } = history[history.length - 1];
  return history.findLastIndex(({ worstError }) => worstError >= GROWTH.span * last);
}

/** What part of the fall since `earlier` is one span. */
function spanShare(earlier: State, last: State): number {
  return Math.log(GROWTH.span) / Math.log(earlier.worstError / last.worstError);
}

function stepsPerSpan(history: State[]): number {
  const [start, end] = [spanStart(history), history.length - 1];
  return start < 0 ? 0 : (end - start) * spanShare(history[start], history[end]) || 0;
}

function growthOverSpan(earlier: State, last: State, side: Side): number {
  return growthSince(earlier, last, side) ** spanShare(earlier, last) || 1;
}

/** A y is feasible or not by itself, whatever Y came with it. Equalities, however written, leave that open. */
function isOutside({ setup, answer }: Ending): boolean {
  const { original } = setup.presolved;
  const hasEqualities = original.blocks.some(isFree);
  if (hasEqualities || hasOppositeRows(original)) return false;
  return evaluate(original, answer.point, 1, 0).violation("slack") > 0;
}

/** On the homogeneous model, τ and κ both vanish exactly when there is no solution and no ray. */
function hasCollapsed({ setup: { settings }, answer, history, last, stop }: Ending): boolean {
  const [first, best] = [history[0], history[history.length - 1]];
  // Short of the last precision, what came after the best point may be rounding alone.
  const final = (stop && settings.precision === "quad-double" && last) || best;
  // A huge solution makes τ small too, but τ then stays where it is.
  if (settings.model !== "homogeneous" || (answer.holds && final.tau > 0.1 * best.tau))
    return false;
  return final.tau < COLLAPSED * first.tau && final.kappa < COLLAPSED * first.kappa;
}
