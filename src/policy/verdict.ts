import { type Convention, fileObjective } from "../problem/convention.ts";
import { type Side, SIDES } from "../problem/point.ts";
import type { Result } from "../problem/result.ts";
import { ruledOut } from "../verify/rays.ts";
import type { Attempt, Budget } from "./attempt.ts";
import { isUndermined, owesToRounding } from "./belief.ts";
import { NEXT_PRECISION } from "./budget.ts";
import type { Bid, Estimate } from "./engine-choice.ts";
import type { Conclusion } from "./policy.ts";
import { DIFFERENT, FIRM_RAY, FRAGILE_GAIN, GROWTH, WORK } from "./thresholds.ts";

export type Verdict = Pick<Result, "status" | "verdict" | "warnings">;

/** What the words need besides the conclusion. */
export interface Circumstances {
  budget: Budget;
  convention: Convention;
  objective: number;
  /** False with C = 0 or b = 0, where the optimum is the constant term, and other digits are noise. */
  hasObjective: boolean;
  stop?: { status: Result["status"] | "stalled" | "outpaced"; reason: string };
  /** Where the numbers that may stand for zero are. */
  suspectPlaces: () => string;
  /** After a ray, whether the side that it says nothing about is feasible, if known. */
  otherSide?: boolean;
}

const rough = (value: number) => value.toExponential(1).replace(".0e", "e").replace("+", "");
const magnitude = (value: number) => value.toExponential(0).replace("+", "");

export function verdictOf(conclusion: Conclusion, circumstances: Circumstances): Verdict {
  const { kind } = conclusion.answer;
  const { status, verdict, warnings } =
    kind === "solution"
      ? pointVerdict(conclusion, circumstances)
      : rayVerdict(conclusion, ruledOut(kind), circumstances);
  if (conclusion.doubts.includes("ambiguous"))
    warnings.unshift(ambiguity(conclusion, circumstances));
  return withDoubt({ status, verdict, warnings });
}

/** For a single attempt at a solution, with no second opinions. `exposure` is that of one that holds. */
export function plainVerdict(
  {
    holds,
    error,
    scale,
    exposure,
    growth,
  }: Pick<Attempt, "holds" | "error" | "scale" | "growth"> & Partial<Attempt>,
  circumstances: Pick<Circumstances, "objective" | "hasObjective" | "stop" | "convention"> &
    Partial<Circumstances> & { tolerance: number },
): Verdict {
  const { stop, tolerance, convention, hasObjective, suspectPlaces } = circumstances;
  if (stop && stop.status !== "stalled" && stop.status !== "outpaced")
    return { status: stop.status, verdict: stoppedText(stop.reason, error), warnings: [] };
  if (holds && exposure) {
    const warnings = survivalWarnings({ kind: "solution", exposure, scale }, hasObjective);
    warnings.push(
      ...SIDES.flatMap((side) => describeGrowth(growth[side], side, convention, tolerance) ?? []),
    );
    if (suspectPlaces && exposure.noise > DIFFERENT)
      warnings.unshift(noiseText(suspectPlaces(), "as written", ""));
    return withDoubt({ status: "solved", verdict: solvedText(circumstances), warnings });
  }
  const shortfall =
    error > tolerance
      ? `the last point has errors up to ${rough(error)}`
      : "the last point's errors look small, but could hide a larger one in the objective";
  return {
    status: "inaccurate",
    verdict: `Not solved to the tolerance of ${rough(tolerance)}: ${stop?.reason}, and ${shortfall}.`,
    warnings: [
      "The problem may be too hard for this method, or have no solution. Where it fits, --method interior-point can tell.",
    ],
  };
}

function withDoubt({ status, verdict, warnings }: Verdict): Verdict {
  const doubt = status === "solved" && warnings.length > 0 ? ", with a warning" : "";
  return { status, verdict: verdict.replace(/^Solved/, `Solved${doubt}`), warnings };
}

function solvedText({
  hasObjective,
  objective,
}: Pick<Circumstances, "hasObjective" | "objective">) {
  return hasObjective
    ? `Solved: the optimal value is ${Number(objective.toPrecision(8))}.`
    : "Solved: a point that satisfies the constraints was found.";
}

type Exposed = Pick<Attempt, "kind" | "exposure" | "exposureToRival" | "scale">;

/** For a solution that rounding, in the data or in the arithmetic, may account for. */
function survivalWarnings(answer: Exposed, hasObjective: boolean): string[] {
  return [
    isUndermined(answer, hasObjective ? "arithmetic" : undefined) &&
      "The solution is so large that rounding may be all that lets it meet its constraints.",
    hasObjective && describeRounding(answer),
  ].filter((warning) => typeof warning === "string");
}

/** For a ray that no second opinion has tested. Only one with no error at all rules out every size. */
export function unconfirmedRay(
  side: Side,
  { error, exposure }: Pick<Attempt, "error" | "exposure">,
  { convention, suspectPlaces }: Pick<Circumstances, "convention" | "suspectPlaces">,
): Verdict {
  const warnings = [
    exposure.noise > DIFFERENT && noiseText(suspectPlaces(), "as written", ""),
    error > 0 && reachText(side, error, convention),
  ].filter((warning) => warning !== false);
  if (side !== convention.primal)
    return { status: "dual_infeasible", verdict: NO_OPTIMUM, warnings };
  const verdict = error > 0 ? infeasibleWithin(error) : `${INFEASIBLE}.`;
  return { status: "primal_infeasible", verdict, warnings };
}

const INFEASIBLE = "Infeasible: no point satisfies the constraints";
const NO_OPTIMUM =
  "No optimum: the dual problem is infeasible, so if the constraints can be met at all, the objective improves without limit.";

function infeasibleWithin(error: number): string {
  return `Infeasible as far as is known: no point smaller than ${magnitude(1 / error)} satisfies the constraints.`;
}

function reachText(side: Side, error: number, convention: Convention): string {
  return `The certificate shows only that there is no ${named(side, convention)} smaller than about ${magnitude(1 / error)}. Whether there is a larger one could not be settled.`;
}

function rayVerdict(
  { answer, doubts, others }: Conclusion,
  side: Side,
  { convention, otherSide }: Circumstances,
): Verdict {
  const isPrimal = side === convention.primal;
  const isFragile = ({ gain, settings }: Attempt) =>
    gain < Math.max(FRAGILE_GAIN, FIRM_RAY[settings.precision].gain);
  const isUnconfirmed = doubts.includes("unconfirmed");
  const warnings = [
    isFragile(answer) &&
      (others.ray?.kind !== answer.kind || isFragile(others.ray)) &&
      `The ${isPrimal ? "" : "dual "}problem seems only weakly infeasible: a tiny change to the data could make it feasible.`,
    isUnconfirmed && reachText(side, answer.error, convention),
    otherSide === false && "Both the problem and its dual are infeasible.",
  ].filter((warning) => warning !== false);
  if (isPrimal) {
    const verdict = isUnconfirmed
      ? infeasibleWithin(answer.error)
      : `${INFEASIBLE}${doubts.includes("rounding") ? ", but for vast ones that only the rounding of the data admits" : ""}.`;
    return { status: "primal_infeasible", verdict, warnings };
  }
  const isOpen = doubts.includes("limit") && otherSide !== false;
  const verdict = isOpen
    ? "Ill-posed: the dual problem is infeasible, but no direction improves the objective for ever, so it may be bounded or not."
    : otherSide === false
      ? "Infeasible: no point satisfies the constraints, nor those of the dual problem."
      : otherSide
        ? "Unbounded: the constraints can be met, and the objective improves without limit, so the dual problem is infeasible."
        : NO_OPTIMUM;
  return { status: isOpen ? "ill_posed" : "dual_infeasible", verdict, warnings };
}

function pointVerdict(
  { answer, shown, dissent, doubts }: Conclusion,
  circumstances: Circumstances,
): Verdict {
  const { budget, convention, hasObjective, stop } = circumstances;
  const { tolerance } = budget.options;
  const [{ holds }, last] = [answer, shown[shown.length - 1]];
  const growth = { ...answer.growth };
  const fastest = growth.X > growth.y ? "X" : "y";
  if (doubts.includes("unsettled")) growth[fastest] = Math.max(growth[fastest], GROWTH.notable);
  const error = rough(answer.error);
  if (stop && stop.status !== "stalled" && stop.status !== "outpaced")
    return { status: stop.status, verdict: stoppedText(stop.reason, answer.error), warnings: [] };

  const isHuge = holds && isUndermined(answer, "arithmetic");
  const warnings = [
    dissent &&
      `Without the rows that the constraints force to zero, ${finding(dissent, convention)}. The point returned disagrees, so it may owe its objective to errors within the tolerance.`,
    ...SIDES.map((side) => describeGrowth(growth[side], side, convention, tolerance)),
    ...(holds ? survivalWarnings(answer, hasObjective) : []),
  ].filter((warning) => typeof warning === "string");
  const collapsed = answer.collapsed || last.collapsed;
  if (collapsed && warnings.length === 0)
    warnings.push(
      "On the homogeneous model τ and κ both vanished. There may be a duality gap, weak infeasibility or an optimum that is not attained, so the objective may be far off.",
    );
  const precision = NEXT_PRECISION[last.settings.precision];
  const work = precision && (!holds || isHuge) && budget.workOf({ ...last.settings, precision });
  if (work)
    warnings.push(
      `More digits may help: try --precision ${precision}, which ${work < Infinity ? `should take about ${duration(2 * WORK.iterations * work)}` : "needs more memory than the limit"}.`,
    );

  const isUnreachable =
    growth[convention.primal] === Infinity ||
    (isHuge && !precision) ||
    (dissent && dissent.kind !== "solution" && ruledOut(dissent.kind) === convention.primal);
  if (isUnreachable || (collapsed && !holds)) {
    const verdict = isUnreachable
      ? "Ill-posed: the constraints can be nearly met by ever larger points, but no point was found that meets them."
      : "Ill-posed: the run found neither a solution nor a proof that there is none, and the least change to the data could change the answer.";
    return { status: "ill_posed", verdict, warnings };
  }
  if (holds) return { status: "solved", verdict: solvedText(circumstances), warnings };
  const shortfall =
    answer.error > tolerance
      ? `the best point has errors up to ${error}`
      : "the best point's errors look small only because some of the data are tiny";
  const reason =
    answer === last || !last.holds
      ? stop?.reason
      : "more digits gave only a point that rounding admits";
  const verdict = `Not solved to the tolerance of ${rough(tolerance)}: ${reason ?? "numbers that were read as zero count at this point"}, and ${shortfall}.`;
  return { status: "inaccurate", verdict, warnings };
}

export function stoppedText(reason: string, error: number): string {
  return `Stopped because ${reason}; the best point so far has errors up to ${rough(error)}.`;
}

/** Why an engine ran in place of interior point. */
export function choiceText(bid: Bid, { seconds, bytes }: Estimate): string {
  const time = (span: number) => (span < 1 ? `${Number(span.toPrecision(1))} s` : duration(span));
  const other =
    seconds === Infinity
      ? `need about ${Number((bytes / 1e9).toPrecision(2))} GB, which is past the memory limit`
      : `take about ${time(seconds)}`;
  return `From the pattern of the data, the ${bid.name} method should take about ${time(bid.seconds)}, and interior point would ${other}.`;
}

function named(side: Side, { primal }: Convention): string {
  return side === primal ? "solution" : "dual solution";
}

function finding({ kind, value }: Attempt["reduced"], convention: Convention): string {
  if (kind !== "solution") return `there is no ${named(ruledOut(kind), convention)}`;
  return `the optimum is ${Number(fileObjective(convention, value).toFixed(7))}`;
}

function ambiguity(
  { answer, others }: Conclusion,
  { convention, suspectPlaces }: Circumstances,
): string {
  const [taken, other] =
    answer.settings.noise === "suspect" ? ["as zero", "as written"] : ["as written", "as zero"];
  const outcome = others.noise?.holds
    ? `Read ${other}, ${finding(others.noise, convention)}. `
    : "";
  return noiseText(suspectPlaces(), taken, outcome);
}

function noiseText(places: string, taken: string, outcome: string): string {
  return `The answer depends on tiny numbers in ${places}, which may be rounding errors, and which were read ${taken}. ${outcome}Set them to zero if they are errors, and otherwise scale them up.`;
}

function describeRounding(answer: Exposed): string | undefined {
  const { exposure, scale } = answer;
  const isDecisive = exposure.data > 1 || owesToRounding(answer);
  if (!isDecisive && exposure.data <= DIFFERENT) return undefined;
  const shift = magnitude(isDecisive ? scale : exposure.data * scale);
  return `Rounding the data to double precision may have moved the optimum by ${shift} or more. Better scaled or balanced data would help.`;
}

function describeGrowth(factor: number, side: Side, convention: Convention, tolerance: number) {
  if (factor === 0 && side === convention.primal)
    return "Only the zero solution satisfies these constraints. If the inequalities were meant strictly, they are infeasible.";
  if (factor === Infinity)
    return `The ${named(side, convention)} meets its constraints only in the limit, as it grows without bound. The optimum may not be attained, or there may be weak infeasibility or a duality gap, so the two objectives need not be the true optima.`;
  if (factor >= GROWTH.notable)
    return `The ${named(side, convention)} is still growing as μ falls, so the optimum may not be attained, or there may be a duality gap, and the objective may be far off. Try --tolerance ${rough(Math.max(tolerance * 1e-11, 1e-40))} and compare.`;
  return undefined;
}

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400
    ? `${Math.round(seconds / 60)} minutes`
    : `${Math.round(seconds / 3600)} hours`;
}
