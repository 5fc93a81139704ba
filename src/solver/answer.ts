import type { Presolved } from "../presolve/presolve.ts";
import type { Recovery } from "../presolve/reduction.ts";
import { limbsOf, type Point, scaleInPlace } from "../problem/point.ts";
import { score, type Score } from "../verify/dimacs.ts";
import { rayError, rayGain } from "../verify/rays.ts";

/** A point of the problem as it was given, judged on that problem's own data. */
export interface Answer {
  kind: Recovery["kind"];
  point: Point;
  score: Score;
  /** The worst DIMACS error of a solution, or the error of a ray. */
  error: number;
  /** Whether that is within the tolerance. */
  holds: boolean;
  stretched?: Recovery["stretched"];
}

/** A loose tolerance does not make a rough ray a proof. */
export function rayTolerance(tolerance: number): number {
  return Math.min(tolerance, 1e-7);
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
  const scored = score(original, point, kind === "solution" ? resolution : Infinity);
  const error =
    kind === "solution" ? scored.worst : rayError(original, point, kind, recovery.tolerance);
  return {
    kind,
    point,
    score: scored,
    error,
    holds: error <= recovery.tolerance,
    stretched: recovery.stretched,
  };
}

/** Scales a ray, without rounding, so that its gain is near 1. */
function normalise(point: Point, gain: number): void {
  if (!(gain > 0)) return;
  const factor = 2 ** -Math.round(Math.log2(gain));
  for (const { X, y, Y } of limbsOf(point))
    for (const part of [X, y, Y]) scaleInPlace(part, factor);
}
