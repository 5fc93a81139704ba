import { dualBlocks, isFree, isSquares } from "../cones/kinds.ts";
import {
  addon,
  nativeBlocks,
  nativePoint,
  nativeProblem,
  type Residuals,
} from "../native/addon.ts";
import { Decimal } from "../problem/decimal.ts";
import {
  exactGain,
  exactNumbers,
  exactProducts,
  exactSlack,
  splitAll,
  sumOfLimbs,
  written,
} from "../problem/exact.ts";
import { scalesAt, slack } from "../problem/operators.ts";
import type { Precision } from "../problem/options.ts";
import { dot, Packing, type Point } from "../problem/point.ts";
import { errorScales, largestMagnitude, type Problem } from "../problem/problem.ts";

/** The quantities that judge a point (τ = 1) or a ray (τ = 0). Each is computed when asked for. */
export interface Evaluation {
  /** The two objectives, and their difference. `long` has the first two, where they have more digits. */
  values(): { primal: number; dual: number; gap: number; long?: [Decimal, Decimal] };
  /** ‖A(X) − τb‖ */
  primalResidual(): number;
  /** ‖τC − Aᵀy − Y‖ */
  dualResidual(): number;
  /** ⟨X, Y⟩, or ½‖X + Y‖² in a sum of squares */
  complementarity(): number;
  /** How far a matrix is outside its cone. The slack is τC − Aᵀy, zero in free blocks. */
  violation(of: "X" | "Y" | "slack"): number;
}

type Scales = ReturnType<typeof errorScales>;

/** Each one's rounding error, which also covers that of a point's written digits. */
const ROUNDING: Record<Precision, number> = {
  double: Number.EPSILON,
  "double-double": 1e-30,
  "quad-double": 1e-62,
};

/** In floating point where its rounding is well below `resolution`, and otherwise exactly. */
export function evaluate(
  problem: Problem,
  point: Point,
  tau: 0 | 1,
  resolution: number,
): Evaluation & { rounding: number; scales: Scales } {
  const isCoarse = point.tails?.length === 1 && resolution > 1e-20;
  const precision = !point.tails ? "double" : isCoarse ? "double-double" : "quad-double";
  const data = nativeProblem(problem, precision);
  const residuals = addon().residuals(data, nativePoint(point), tau, precision);
  const scales = tau === 1 ? scalesAt(problem, point.X) : errorScales(problem);
  const rounding = ROUNDING[precision] * termSize(scales, residuals);
  // A point that is plainly no solution needs no closer look.
  const plainError = tau === 1 && resolution > 0 ? 1e-3 * largestError(scales, residuals) : 0;
  if (rounding > Math.max(0.3 * resolution, plainError))
    return { ...exactEvaluation(problem, point, tau), rounding: 0, scales };
  return { ...roundedEvaluation(problem, point, tau, residuals, precision), rounding, scales };
}

/** What rounding errors in a residual or an eigenvalue are proportional to, on the DIMACS scale. */
function termSize({ b, C }: Scales, { primalTerms, dualTerms, gapTerms, cost }: Residuals): number {
  return Math.max(primalTerms / b, dualTerms / C, gapTerms / (1 + Math.abs(cost[0])));
}

function largestError({ b, C }: Scales, residuals: Residuals): number {
  const { primalResidual, dualResidual, complementarity, cost, gain } = residuals;
  const gapScale = 1 + Math.abs(cost[0]) + Math.abs(gain[0]);
  return Math.max(primalResidual / b, dualResidual / C, complementarity / gapScale);
}

function roundedEvaluation(
  problem: Problem,
  point: Point,
  tau: 0 | 1,
  { cost, gain, gap, primalResidual, dualResidual, complementarity }: Residuals,
  precision: Precision,
): Evaluation {
  const isLong = point.tails !== undefined;
  return {
    values: () => ({
      ...{ primal: cost[0], dual: gain[0], gap },
      ...(isLong && Number.isFinite(gap) && { long: [sumOfLimbs(cost), sumOfLimbs(gain)] }),
    }),
    primalResidual: () => primalResidual,
    dualResidual: () => dualResidual,
    complementarity: () => complementarity,
    violation(of) {
      if (of === "slack" && isLong) return exactEvaluation(problem, point, tau).violation(of);
      const limbs = of === "slack" ? [slack(problem, tau, point.y)] : nativePoint(point)[of];
      return violationOf(problem, of, tau, limbs, precision);
    },
  };
}

function exactEvaluation(problem: Problem, point: Point, tau: 0 | 1): Evaluation {
  const packing = new Packing(problem.blocks);
  const [X, y, Y] = (["X", "y", "Y"] as const).map((part) => written(point, part));
  const { cost: linear, AX } = exactProducts(problem, (index) => X[index]);
  const [penaltyOfX, penaltyOfY] = [X, Y].map((matrix) => exactPenalty(packing, matrix, tau));
  const cost = linear.plus(penaltyOfX);
  const sparseSlack = exactSlack(problem, tau, y);
  const slackAt = (index: number) => sparseSlack.get(index) ?? Decimal.ZERO;
  return {
    values() {
      const dual = exactGain(problem, y).minus(penaltyOfY);
      const gap = cost.minus(dual).toNumber();
      return { primal: cost.toNumber(), dual: dual.toNumber(), gap, long: [cost, dual] };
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
      let sum = penaltyOfX.plus(penaltyOfY);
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
      return violationOf(problem, of, tau, matrix, limbs === 4 ? "quad-double" : "double-double");
    },
  };
}

function exactPenalty({ blocks, offsets }: Packing, matrix: Decimal[], tau: 0 | 1): Decimal {
  return blocks
    .flatMap((block, k) =>
      isSquares(block) ? matrix.slice(offsets[k], offsets[k] + block.order) : [],
    )
    .reduce((sum, value) => sum.plus(value.times(value)), Decimal.ZERO)
    .times(Decimal.of(tau / 2));
}

/** Y must be zero in a free block. A ray must be so in a sum of squares, which would outgrow its gain. */
function violationOf(
  { blocks }: Problem,
  of: string,
  tau: 0 | 1,
  limbs: Float64Array[],
  precision: Precision,
) {
  const cones = nativeBlocks(of === "X" ? blocks : dualBlocks(blocks));
  const { offsets } = new Packing(blocks);
  return blocks.reduce(
    (worst, block, k) =>
      (isFree(block) && of !== "X") || (isSquares(block) && tau === 0)
        ? Math.max(worst, largestMagnitude(limbs[0].subarray(offsets[k], offsets[k] + block.order)))
        : worst,
    addon().coneViolation(cones, limbs, precision),
  );
}

function norm(values: Float64Array): number {
  return Math.sqrt(dot(values, values));
}
