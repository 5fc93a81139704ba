import { type Convention, fileObjective } from "../../problem/convention.ts";
import { hasB, hasC } from "../../problem/feasibility.ts";
import type { Options } from "../../problem/options.ts";
import type { Problem } from "../../problem/problem.ts";
import type { Result } from "../../problem/result.ts";
import { nextPrecision } from "../escalation.ts";
import type { LegEnd, Reduced } from "../leg.ts";
import { ruledOut, type Side } from "../state.ts";
import {
  diagnose,
  hasCollapsed,
  isRayFragile,
  restsOnRounding,
  type Symptom,
} from "./diagnosis.ts";

export type Verdict = Pick<Result, "status" | "verdict" | "warnings">;

const rough = (value: number) => value.toExponential(1).replace(".0e", "e").replace("+", "");
const magnitude = (value: number) => value.toExponential(0).replace("+", "");

/** `otherSide` is whether the side that the certificate says nothing about is feasible, if known. */
export function infeasibleVerdict(
  end: LegEnd,
  convention: Convention,
  otherSide: boolean | undefined,
): Verdict {
  const { kind, stretched } = end.answer;
  const runs = end.opinion?.answer.kind === kind ? [end, end.opinion] : [end];
  const reach = 1 / Math.min(...runs.map(({ answer }) => answer.error));
  const warnings = [];
  if (stretched?.exactly === false || runs.every(isRayFragile))
    warnings.push(
      `The ${ruledOut(kind) === convention.primal ? "" : "dual "}problem seems only weakly infeasible: a tiny change to the data could make it feasible.`,
    );
  if (end.caveat === "rounding" || end.caveat === "unconfirmed")
    warnings.push(reachOfRay(end.caveat, reach, named(ruledOut(kind), convention)));
  if (otherSide === false) warnings.push("Both the problem and its dual are infeasible.");
  if (ruledOut(kind) === convention.primal)
    return {
      status: "primal_infeasible",
      verdict:
        end.caveat === "rounding" || end.caveat === "unconfirmed"
          ? `Infeasible as far as is known: no point smaller than ${magnitude(reach)} satisfies the constraints.`
          : "Infeasible: no point satisfies the constraints.",
      warnings,
    };
  const verdict =
    otherSide === false
      ? "Infeasible: no point satisfies the constraints, nor those of the dual problem."
      : end.caveat === "limit"
        ? "Ill-posed: the dual problem is infeasible, but no direction improves the objective for ever, so it may be bounded or not."
        : otherSide
          ? "Unbounded: the constraints can be met, and the objective improves without limit, so the dual problem is infeasible."
          : "No optimum: the dual problem is infeasible, so if the constraints can be met at all, the objective improves without limit.";
  const isOpen = end.caveat === "limit" && otherSide !== false;
  return { status: isOpen ? "ill_posed" : "dual_infeasible", verdict, warnings };
}

/** What is known when a ray did not stand up to a second opinion. */
function reachOfRay(caveat: "rounding" | "unconfirmed", reach: number, solution: string): string {
  const rest =
    caveat === "rounding"
      ? "A larger one exists, but the rounding of the data to double precision can account for it."
      : "Whether there is a larger one could not be settled.";
  return `The certificate shows only that there is no ${solution} smaller than about ${magnitude(reach)}. ${rest}`;
}

const COLLAPSE =
  "On the homogeneous model τ and κ both vanished. There may be a duality gap, weak infeasibility or an optimum that is not attained, so the objective may be far off.";

/** For a run that ended with a point rather than a ray. */
export function pointVerdict(
  end: LegEnd,
  convention: Convention,
  objective: number,
  options: Options,
): Verdict {
  const { answer, stop, leg } = end;
  const error = rough(answer.error);
  if (stop && stop.status !== "stalled")
    return {
      status: stop.status,
      verdict: `Stopped because ${stop.reason}; the best point so far has errors up to ${error}.`,
      warnings: [],
    };

  const symptoms = diagnose(end).filter(
    ({ kind, side }) => kind !== "zero" || side === convention.primal,
  );
  const warnings = symptoms.map((symptom) => describe(symptom, convention, options.tolerance));
  const dissent = end.isContradicted ? end.reduced : undefined;
  if (dissent) warnings.unshift(describeDissent(dissent, convention));
  const unreachable =
    symptoms.some(({ kind, side }) => kind === "unreachable" && side === convention.primal) ||
    (dissent && "infeasible" in dissent && dissent.infeasible === convention.primal);
  // Short of the last precision, what came after the best point may be rounding alone.
  const collapsedLater = leg.precision === "quad-double" && stop?.collapsed;
  const collapsed = collapsedLater || (!answer.holds && hasCollapsed(leg, end.history));
  if (collapsed && warnings.length === 0) warnings.push(COLLAPSE);
  const next = nextPrecision(leg.presolved.problem, options, leg.precision, 0);
  if (next && (!answer.holds || restsOnRounding(end)))
    warnings.push(
      `More digits may help: try --precision ${next.precision}, which should take about ${duration(2 * next.seconds)}.`,
    );
  if (unreachable || (collapsed && !answer.holds))
    return {
      status: "ill_posed",
      verdict: unreachable
        ? "Ill-posed: the constraints can be nearly met by ever larger points, but no point was found that meets them."
        : "Ill-posed: the run found neither a solution nor a proof that there is none, and the least change to the data could change the answer.",
      warnings,
    };
  if (answer.holds) {
    const found = hasObjective(leg.presolved.original)
      ? `the optimal value is ${Number(objective.toPrecision(8))}`
      : "a point that satisfies the constraints was found";
    return {
      status: "solved",
      verdict: `Solved${warnings.length > 0 ? ", with a warning" : ""}: ${found}.`,
      warnings,
    };
  }

  const shortfall =
    answer.error > options.tolerance
      ? `the best point has errors up to ${error}`
      : "the best point's errors look small only because some of the data are tiny";
  return {
    status: "inaccurate",
    verdict: `Not solved to the tolerance of ${rough(options.tolerance)}: ${stop?.reason}, and ${shortfall}.`,
    warnings,
  };
}

/** With C = 0 or b = 0 the optimum is the constant term, and any other digits are noise. */
function hasObjective(problem: Problem): boolean {
  return hasB(problem) && hasC(problem);
}

function named(side: Side, { primal }: Convention): string {
  return side === primal ? "solution" : "dual solution";
}

function describeDissent(reduced: Reduced, convention: Convention): string {
  const finding =
    "value" in reduced
      ? `the optimum is ${Number(fileObjective(convention, reduced.value).toFixed(7))}`
      : `there is no ${named(reduced.infeasible, convention)}`;
  return `Without the rows that the constraints force to zero, ${finding}. The point returned disagrees, so it may owe its objective to errors within the tolerance.`;
}

function describe(symptom: Symptom, convention: Convention, tolerance: number): string {
  if (symptom.kind === "zero")
    return "Only the zero solution satisfies these constraints. If the inequalities were meant strictly, they are infeasible.";
  if (symptom.kind === "huge")
    return `The ${named(symptom.side, convention)} is so large that rounding may be all that lets it meet its constraints.`;
  if (symptom.kind === "unreachable")
    return (
      `The ${named(symptom.side, convention)} meets its constraints only in the limit, as it grows without bound. ` +
      "The optimum may not be attained, or there may be weak infeasibility or a duality gap, so the two objectives need not be the true optima."
    );
  return (
    `The ${named(symptom.side, convention)} is still growing as μ falls, so the optimum may not be attained, or there may be a duality gap, ` +
    `and the objective may be far off. Try --tolerance ${rough(Math.max(tolerance * 1e-11, 1e-40))} and compare.`
  );
}

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400
    ? `${Math.round(seconds / 60)} minutes`
    : `${Math.round(seconds / 3600)} hours`;
}
