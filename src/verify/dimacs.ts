import type { Decimal } from "../problem/decimal.ts";
import type { Point } from "../problem/point.ts";
import type { Problem } from "../problem/problem.ts";
import { evaluate } from "./arithmetic.ts";

export interface Score {
  /** ⟨C, X⟩ */
  primalValue: number;
  /** bᵀy */
  dualValue: number;
  /** Both again, where they have more digits than a double. */
  longValues?: [Decimal, Decimal];
  /** The six DIMACS errors, with max-norm denominators. */
  errors: number[];
  worst: number;
}

/** Judges a point from the problem's data alone. Errors as small as `resolution` are reliable. */
export function score(problem: Problem, point: Point, resolution = 1e-7): Score {
  const evaluation = evaluate(problem, point, 1, resolution);
  const { scales } = evaluation;
  const { primal, dual, gap, long } = evaluation.values();
  const gapScale = 1 + Math.abs(primal) + Math.abs(dual);
  const errors = [
    evaluation.primalResidual() / scales.b,
    evaluation.violation("X") / scales.b,
    evaluation.dualResidual() / scales.C,
    evaluation.violation("Y") / scales.C,
    gap / gapScale,
    evaluation.complementarity() / gapScale,
  ];
  const worst = Math.max(...errors.map(Math.abs));
  // Rounding must not decide on which side of the tolerance an answer falls.
  if (Math.abs(worst - resolution) < evaluation.rounding) return score(problem, point, 0);
  return { primalValue: primal, dualValue: dual, longValues: long, errors, worst };
}
