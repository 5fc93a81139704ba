import { addon, nativeBlocks, nativeProblem, type Residuals } from "../native/addon.ts";
import { Decimal } from "../problem/decimal.ts";
import {
  exactGain,
  exactNumbers,
  exactProducts,
  exactSlack,
  splitAll,
  written,
} from "../problem/exact.ts";
import { slack } from "../problem/operators.ts";
import { dot, Packing, type Point } from "../problem/point.ts";
import { errorScales, largestMagnitude, type Problem } from "../problem/problem.ts";

/** The quantities that judge a point (τ = 1) or a ray (τ = 0). Each is computed when asked for. */
export interface Evaluation {
  /** ⟨C, X⟩, bᵀy and their difference */
  values(): { primal: number; dual: number; gap: number };
  /** ‖A(X) − τb‖ */
  primalResidual(): number;
  /** ‖τC − Aᵀy − Y‖ */
  dualResidual(): number;
  /** ⟨X, Y⟩ */
  complementarity(): number;
  /** How far a matrix is outside its cone. The slack is τC − Aᵀy, zero in free blocks. */
  violation(of: "X" | "Y" | "slack"): number;
}

/** In double where its rounding is well below `resolution`, and otherwise exactly. */
export function evaluate(
  problem: Problem,
  point: Point,
  tau: 0 | 1,
  resolution: number,
): Evaluation & { rounding: number } {
  const residuals = point.tails ? undefined : addon().residuals(nativeProblem(problem), point, tau);
  const rounding = residuals ? roundingBound(problem, residuals) : Infinity;
  // A point that is plainly no solution needs no closer look.
  const plainError =
    residuals && tau === 1 && resolution > 0 ? 1e-3 * largestError(problem, point, residuals) : 0;
  if (!residuals || rounding > Math.max(0.3 * resolution, plainError))
    return { ...exactEvaluation(problem, point, tau), rounding: 0 };
  return { ...roundedEvaluation(problem, point, tau, residuals), rounding };
}

/** Roughly the largest rounding error in a residual or an eigenvalue, on the DIMACS scale. */
function roundingBound(problem: Problem, residuals: Residuals): number {
  const { primalTerms, dualTerms, gapTerms, cost } = residuals;
  const { b, C } = errorScales(problem);
  return Number.EPSILON * Math.max(primalTerms / b, dualTerms / C, gapTerms / (1 + Math.abs(cost)));
}

function largestError(problem: Problem, { y }: Point, residuals: Residuals): number {
  const { primalResidual, dualResidual, complementarity, cost } = residuals;
  const { b, C } = errorScales(problem);
  const gapScale = 1 + Math.abs(cost) + Math.abs(dot(problem.b, y));
  return Math.max(primalResidual / b, dualResidual / C, complementarity / gapScale);
}

function roundedEvaluation(
  problem: Problem,
  { X, y, Y }: Point,
  tau: 0 | 1,
  { cost, primalResidual, dualResidual, complementarity }: Residuals,
): Evaluation {
  const packing = new Packing(problem.blocks);
  return {
    values() {
      const dual = dot(problem.b, y);
      return { primal: cost, dual, gap: cost - dual };
    },
    primalResidual: () => primalResidual,
    dualResidual: () => dualResidual,
    complementarity: () => complementarity,
    violation(of) {
      const matrix = of === "slack" ? slack(problem, tau, y) : { X, Y }[of];
      return Math.max(
        addon().coneViolation(nativeBlocks(problem.blocks), matrix),
        of === "X" ? 0 : freeViolation(packing, matrix),
      );
    },
  };
}

function exactEvaluation(problem: Problem, point: Point, tau: 0 | 1): Evaluation {
  const packing = new Packing(problem.blocks);
  const [X, y, Y] = (["X", "y", "Y"] as const).map((part) => written(point, part));
  const { cost, AX } = exactProducts(problem, (index) => X[index]);
  const sparseSlack = exactSlack(problem, tau, y);
  const slackAt = (index: number) => sparseSlack.get(index) ?? Decimal.ZERO;
  return {
    values() {
      const dual = exactGain(problem, y);
      return { primal: cost.toNumber(), dual: dual.toNumber(), gap: cost.minus(dual).toNumber() };
    },
    primalResidual() {
      const exact = exactNumbers(problem);
      return norm(
        Float64Array.from(AX, (product, i) =>
          (tau ? product.minus(exact.b(i)) : product).toNumber(),
        ),
      );
    },
    dualResidual() {
      const s = Float64Array.from(Y, (value, index) => slackAt(index).minus(value).toNumber());
      return Math.sqrt(packing.inner(s, s));
    },
    complementarity() {
      let sum = Decimal.ZERO;
      packing.forEach((index, _, row, column) => {
        const term = X[index].times(Y[index]);
        if (term.sign !== 0) sum = sum.plus(row === column ? term : term.plus(term));
      });
      return sum.toNumber();
    },
    violation(of) {
      const limbs = point.tails ? 4 : 2;
      const matrix = splitAll(
        packing.length,
        limbs,
        of === "slack" ? slackAt : (k) => ({ X, Y })[of][k],
      );
      const inCones = addon().coneViolation(
        nativeBlocks(problem.blocks),
        matrix,
        limbs === 4 ? "quad-double" : "double-double",
      );
      return Math.max(inCones, of === "X" ? 0 : freeViolation(packing, matrix[0]));
    },
  };
}

function freeViolation({ blocks, offsets }: Packing, matrix: Float64Array): number {
  return blocks.reduce(
    (worst, { kind, order }, k) =>
      kind === "free"
        ? Math.max(worst, largestMagnitude(matrix.subarray(offsets[k], offsets[k] + order)))
        : worst,
    0,
  );
}

function norm(values: Float64Array): number {
  return Math.sqrt(dot(values, values));
}
