import { DEFAULT_OPTIONS } from "../problem/options.ts";
import type { Attempt } from "./attempt.ts";
import { ADMITTED, DIFFERENT, GROWTH, LOST, UNDERMINED } from "./thresholds.ts";

export const isSolution = ({ kind, holds }: Attempt) => kind === "solution" && holds;

/** Whether rounding, in the data or in the solver's own arithmetic, may be all that admits it. */
export function isUndermined(
  { kind, exposure }: Pick<Attempt, "kind" | "exposure">,
  by?: "data" | "arithmetic",
): boolean {
  const share = by ? exposure[by] : Math.max(exposure.data, exposure.arithmetic);
  return kind === "solution" && share > UNDERMINED;
}

/** Whether it is an answer, or nearly a solution, so that a later solution must account for it. */
export const isRival = (attempt: Attempt) =>
  attempt.holds || (attempt.kind === "solution" && errorOf(attempt) < LOST);

/** Whether a solution differs from such a rival only by the rounding of the data. */
export const owesToRounding = ({ exposureToRival = 0 }: Pick<Attempt, "exposureToRival">) =>
  exposureToRival > ADMITTED;

export const growthOf = ({ growth }: Attempt) => Math.max(growth.X, growth.y);

export const isGrowing = (attempt: Attempt) => growthOf(attempt) >= GROWTH.notable;

export function agree(attempt: Attempt, other: Attempt["reduced"] & { scale?: number }): boolean {
  const scale = Math.min(attempt.scale, other.scale ?? Infinity);
  const isNear = Math.abs(attempt.value - other.value) <= DIFFERENT * scale;
  return attempt.kind === other.kind && (attempt.kind !== "solution" || isNear);
}

/** The attempt of a series to report: the last of the highest standing, or the nearest point. */
export function believed(series: readonly Attempt[]): Attempt {
  return series.reduce((best, next) => {
    // A point that only the solver's rounding admitted is refuted by whatever follows it.
    if (best.holds && isUndermined(best, "arithmetic") && next.stop !== "interrupted") return next;
    if (isRival(best) && isSolution(next)) {
      const isFirm = best.holds || errorOf(best) <= DEFAULT_OPTIONS.tolerance;
      return isFirm && owesToRounding(next) ? best : next;
    }
    if (best.kind !== "solution" && best.kind === next.kind && best.holds)
      return next.holds && next.error <= best.error ? next : best;
    const lead = standing(next) - standing(best);
    return lead > 0 || (lead === 0 && (next.holds || !(errorOf(best) < errorOf(next))))
      ? next
      : best;
  });
}

function standing(attempt: Attempt): number {
  return Number(attempt.holds) + Number(isRival(attempt));
}

/** On tiny data, only the presolved problem's errors show how far off a point is. */
function errorOf({ error, reduced }: Attempt): number {
  return Math.max(error, reduced.kind === "solution" ? reduced.error : 1);
}
