import { errorScales, type Problem } from "../problem/problem.ts";

/**
 * An absolute tolerance accepts wrong answers on tiny data, so errors must also be small in the
 * equilibrated problem. That test is a guard, and is looser by this factor.
 */
const GUARD_SLACK = 10;

/** The denominators of that test. One unit of the problem's objective is worth `objectiveUnit`. */
export function guardScales(problem: Problem, objectiveUnit: number) {
  const own = errorScales(problem);
  // Data that are small, though too harmless to equilibrate, get the same guard.
  const [smallB, smallC] = [own.b, own.C].map((scale) => Math.min(1, scale - 1) || 1);
  return {
    b: GUARD_SLACK * own.b * smallB,
    C: GUARD_SLACK * own.C * smallC,
    /** Takes the place of the 1 in the gap's denominator. */
    gapFloor: Math.min(1 / objectiveUnit, GUARD_SLACK * smallB * smallC),
    /** What the given objective's errors are relative to, where it is near zero. */
    typicalObjective: Math.min(1, objectiveUnit * smallB * smallC),
  };
}
