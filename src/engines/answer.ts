import { ROUGHEST_RAY } from "../policy/thresholds.ts";
import type { Presolved } from "../presolve/presolve.ts";
import type { Recovery } from "../presolve/reduction.ts";
import type { AnyPoint } from "../problem/factored-point.ts";
import { slack } from "../problem/operators.ts";
import { limbsOf, type Point, scaleInPlace } from "../problem/point.ts";
import { largestMagnitude, type Problem } from "../problem/problem.ts";
import { score, type Score } from "../verify/dimacs.ts";
import { rayError, rayGain } from "../verify/rays.ts";

/** A point of the problem as it was given, judged on that problem's own data. */
export interface Answer<P extends AnyPoint = Point> {
  kind: Recovery["kind"];
  point: P;
  score: Score;
  /** The worst DIMACS error of a solution, or the error of a ray. */
  error: number;
  /** Whether that is within the tolerance. */
  holds: boolean;
  stretched?: Recovery["stretched"];
}

export type AnyAnswer = Answer<AnyPoint>;

export function rayTolerance(tolerance: number): number {
  return Math.min(tolerance, ROUGHEST_RAY);
}

/** Takes a point of the presolved problem back, reusing its arrays, and judges it. */
export function examine(
  presolved: Presolved,
  reduced: Point,
  kind: Answer["kind"],
  tolerance: number,
  resolution = tolerance,
): Answer {
  const { original } = presolved;
  const recovery: Recovery = {
    kind,
    tolerance: kind === "solution" ? tolerance : rayTolerance(tolerance),
  };
  const point = presolved.restore(reduced, recovery);
  if (kind !== "solution") normalise(point, rayGain(original, point, kind));
  const answer = judge(original, point, kind, tolerance, resolution);
  const exact = kind === "y-ray" && answer.holds && answer.error > 0 && sharpened(original, answer);
  return { ...(exact || answer), stretched: recovery.stretched };
}

export function judge(
  problem: Problem,
  point: Point,
  kind: Answer["kind"],
  tolerance: number,
  resolution = tolerance,
): Answer {
  const scored = score(problem, point, kind === "solution" ? resolution : Infinity);
  const limit = kind === "solution" ? tolerance : rayTolerance(tolerance);
  const error = kind === "solution" ? scored.worst : rayError(problem, point, kind, limit);
  return { kind, point, score: scored, error, holds: error <= limit };
}

/**
 * The parts of a ray that vanish in the limit are at most about the square root of its error. Without
 * them it may be exact, and then needs no second opinion.
 */
function sharpened(problem: Problem, { point, error }: Answer): Answer | undefined {
  const least = error ** (1 / 3) * largestMagnitude(point.y);
  const y = point.y.map((value) => (Math.abs(value) < least ? 0 : value));
  const answer = judge(problem, { X: point.X, y, Y: slack(problem, 0, y) }, "y-ray", error);
  return answer.error === 0 ? answer : undefined;
}

/** Scales a ray, without rounding, so that its gain is near 1. */
function normalise(point: Point, gain: number): void {
  if (!(gain > 0)) return;
  const factor = 2 ** -Math.round(Math.log2(gain));
  for (const { X, y, Y } of limbsOf(point))
    for (const part of [X, y, Y]) scaleInPlace(part, factor);
}
