import { hasOppositeRows } from "../../presolve/opposite-rows.ts";
import { isHomogeneous } from "../../problem/feasibility.ts";
import { largestTerm } from "../../problem/operators.ts";
import { errorScales } from "../../problem/problem.ts";
import { evaluate } from "../../verify/arithmetic.ts";
import { EPSILON, FIRM_RAY } from "../escalation.ts";
import type { Leg, LegEnd } from "../leg.ts";
import { gainShare, growthSince, type Side, SIDES, sizeOf, type State, traceOf } from "../state.ts";

/** Why small errors may not mean a right answer. */
export type Symptom =
  /** The solution grows as μ falls. */
  | { kind: "growth"; side: Side }
  /** That side seems to have only limits of nearly feasible points. */
  | { kind: "unreachable"; side: Side }
  /** The solution is so large that rounding may be all that makes it feasible. */
  | { kind: "huge"; side: Side }
  /** With b = 0 and C = 0, that side has no solution but zero. */
  | { kind: "zero"; side: Side };

const ERROR_SPAN = 1e3;
/** Growth over that span. A size like 1 / error gives 1000, and one like 1 / √error gives 32. */
const NOTABLE_GROWTH = 3;
const RUNAWAY_GROWTH = 20;
const VANISHED = 1e-3;
/** Of C − Aᵀy, as a DIMACS error. Equilibration can hide the growth that leads to it. */
const NOTABLE_ROUNDING = 1e-9;

/** Looks at how a run came to its solution, since the DIMACS errors cannot show ill-posedness. */
export function diagnose(end: LegEnd): Symptom[] {
  const { leg, history } = end;
  const [first, last] = [history[0], history[history.length - 1]];
  if (isHomogeneous(leg.presolved.original))
    return SIDES.filter((side) => traceOf(last, side) <= VANISHED * traceOf(first, side)).map(
      (side) => ({ kind: "zero", side }),
    );
  return SIDES.flatMap((side) => growthSymptom(end, side) ?? []);
}

function growthSymptom(end: LegEnd, side: Side): Symptom | undefined {
  const { answer, history } = end;
  const last = history[history.length - 1];
  const earlier = history.findLast((state) => state.worstError >= ERROR_SPAN * last.worstError);
  const stretched = answer.stretched?.side === side ? answer.stretched : undefined;
  const isHuge = side === "y" && restsOnRounding(end);
  // Short of the last precision, a huge solution may still be a true one.
  const isBeyondDigits = isHuge && end.leg.precision === "quad-double";
  // Growth that has used up every digit can stop, while the errors still fall by luck.
  const isSaturated = growthSince(history[0], last, side) * epsilonOf(end) >= 1;
  const isRunaway = stretched !== undefined || isBeyondDigits || isSaturated;
  const factor = isRunaway ? ERROR_SPAN : earlier ? growth(earlier, last, side) : 1;
  if (factor < NOTABLE_GROWTH) return isHuge ? { kind: "huge", side } : undefined;
  const unreachable =
    isBeyondDigits ||
    stretched?.exactly === false ||
    (side === "y" && factor >= RUNAWAY_GROWTH && isInside(end) === false);
  return { kind: unreachable ? "unreachable" : "growth", side };
}

/**
 * Where no y is feasible but ever larger ones nearly are, rounding closes the gap at a size of up
 * to 1 / √ε. The growth stops there, and the run ends as if all were well.
 */
export function restsOnRounding(end: LegEnd): boolean {
  const { leg, answer, history } = end;
  if (answer.kind !== "solution" || !answer.holds || leg.examine) return false;
  const { original } = leg.presolved;
  const epsilon = epsilonOf(end);
  const isHuge =
    growthSince(history[0], history[history.length - 1], "y") >= epsilon ** (-1 / 3) ||
    (!isFilledAroundInterior(end) &&
      epsilon * largestTerm(original, answer.point.y) >=
        NOTABLE_ROUNDING * errorScales(original).C);
  return isHuge && !isInside(end);
}

function epsilonOf({ leg, history }: LegEnd): number {
  return EPSILON[history.at(-1)?.precision ?? leg.precision];
}

/** μ over the trace of X is about the least that an eigenvalue of Y can be. */
const ROOM = 1e3;

/**
 * Whether the huge numbers only fill in faces, around a y that is inside its cones by far more than
 * its residual. The whole problem then has such points too, and the same optimum.
 */
function isFilledAroundInterior(end: LegEnd): boolean {
  const { answer, history } = end;
  const { mu, traceX, traceY, dualResidual } = history[history.length - 1];
  const residual = Math.max(dualResidual, epsilonOf(end) * traceY);
  return (
    answer.stretched?.side === "y" && answer.stretched.exactly && mu / traceX > ROOM * residual
  );
}

/** A y is feasible or not by itself, whatever Y came with it. Equalities, however written, leave that open. */
function isInside({ leg, answer }: LegEnd): boolean | undefined {
  const { original } = leg.presolved;
  const hasEqualities = original.blocks.some(({ kind }) => kind === "free");
  if (hasEqualities || hasOppositeRows(original)) return undefined;
  return !(evaluate(original, answer.point, 1, 0).violation("slack") > 0);
}

/** With a duality gap each falls like √μ, and even quad-double can break down before they reach 1e-8. */
const COLLAPSED = 1e-6;

/** On the homogeneous model, τ and κ both vanish exactly when there is no solution and no ray. */
export function hasCollapsed({ model }: Leg, states: State[]): boolean {
  const [first, last] = [states[0], states.at(-1)];
  if (model !== "homogeneous" || !last) return false;
  return last.tau < COLLAPSED * first.tau && last.kappa < COLLAPSED * first.kappa;
}

/** A ray whose gain is this small a share of its size is undone by as small a change to the data. */
const FRAGILE_GAIN = 1e-9;

export function isRayFragile({ leg, answer, history }: LegEnd): boolean {
  if (answer.kind === "solution" || history.length < 2) return false;
  const share = gainShare(history[history.length - 1], answer.kind);
  return share < Math.max(FRAGILE_GAIN, FIRM_RAY[leg.precision].gain);
}

/** Scaled to a fall in the errors of exactly `ERROR_SPAN`. */
function growth(earlier: State, last: State, side: Side): number {
  const power = Math.log(ERROR_SPAN) / Math.log(earlier.worstError / last.worstError);
  return (sizeOf(last, side) / sizeOf(earlier, side)) ** power || 1;
}
