import type { SplittingMeasures } from "../../native/splitting.ts";
import type { guardScales } from "../guard.ts";

/** Relative, each in the given scale or the guard's, whichever is worse. */
export interface Errors {
  primal: number;
  dual: number;
  worst: number;
}

export function errorsOf(
  measures: SplittingMeasures,
  guard: ReturnType<typeof guardScales>,
  given: { b: number; C: number },
): Errors {
  const { primalValue, dualValue, drift } = measures;
  const primal = Math.max(
    measures.primalResidual / guard.b,
    measures.givenPrimalResidual / given.b,
  );
  const dual = Math.max(measures.dualResidual / guard.C, measures.givenDualResidual / given.C);
  // The two residuals can move the objectives by the same amount, which the gap would not show.
  const gap = Math.max(Math.abs(primalValue - dualValue), drift);
  const gapScale = guard.gapFloor + Math.abs(primalValue) + Math.abs(dualValue);
  return { primal, dual, worst: Math.max(primal, dual, gap / gapScale) };
}
