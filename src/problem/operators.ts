import { isSquares } from "../cones/kinds.ts";
import { Packing } from "./point.ts";
import { costEntryCount, errorScales, type Problem } from "./problem.ts";

/** ⟨C, X⟩ and A(X) */
export function products(problem: Problem, X: Float64Array): { cost: number; AX: Float64Array } {
  const { matrix, block, row, column, value } = problem.entries;
  const packing = new Packing(problem.blocks);
  const sums = new Float64Array(problem.b.length + 1);
  for (let e = 0; e < value.length; e++) {
    const copies = row[e] === column[e] ? 1 : 2;
    sums[matrix[e]] += copies * value[e] * X[packing.index(block[e], row[e], column[e])];
  }
  return { cost: sums[0], AX: sums.subarray(1) };
}

/** τC − Aᵀy */
export function slack(problem: Problem, tau: number, y: Float64Array): Float64Array {
  const { matrix, block, row, column, value } = problem.entries;
  const packing = new Packing(problem.blocks);
  const sum = new Float64Array(packing.length);
  for (let e = 0; e < value.length; e++) {
    const weight = matrix[e] === 0 ? tau : -y[matrix[e] - 1];
    sum[packing.index(block[e], row[e], column[e])] += weight * value[e];
  }
  return sum;
}

/**
 * The denominators of a point's DIMACS errors. The gradient of a quadratic objective counts as a part
 * of b, by its largest term.
 */
export function scalesAt(problem: Problem, X: Float64Array): { b: number; C: number } {
  const { blocks, entries } = problem;
  const { b, C } = errorScales(problem);
  if (!blocks.some(isSquares)) return { b, C };
  const [{ offsets }, counts] = [new Packing(blocks), blocks.map(isSquares)];
  let gradient = 0;
  for (let e = costEntryCount(problem); e < entries.value.length; e++)
    if (counts[entries.block[e]])
      gradient = Math.max(
        gradient,
        Math.abs(entries.value[e] * X[offsets[entries.block[e]] + entries.row[e]]),
      );
  return { b: b + gradient, C };
}
