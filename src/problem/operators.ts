import { Packing, type Point } from "./point.ts";
import type { Problem } from "./problem.ts";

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

/** The largest entry of any yᵢAᵢ, in size. */
export function largestTerm({ entries: { matrix, value } }: Problem, y: Float64Array): number {
  let largest = 0;
  for (let e = 0; e < value.length; e++)
    if (matrix[e] > 0) largest = Math.max(largest, Math.abs(value[e] * y[matrix[e] - 1]));
  return largest;
}

/** How far rounding each entry to double is likely to move the optimum, to first order. */
export function roundingEffect(problem: Problem, { X, y }: Point): number {
  const { matrix, block, row, column, value } = problem.entries;
  const packing = new Packing(problem.blocks);
  let squares = 0;
  for (let e = 0; e < value.length; e++) {
    if (hasBitsToSpare(value[e])) continue;
    const weight = (row[e] === column[e] ? 1 : 2) * (matrix[e] === 0 ? 1 : y[matrix[e] - 1]);
    squares += (weight * value[e] * X[packing.index(block[e], row[e], column[e])]) ** 2;
  }
  return Number.EPSILON * Math.sqrt(squares);
}

/** A number whose last eight bits are zero is taken as meant, not as rounded. */
function hasBitsToSpare(value: number): boolean {
  return 257 * value - (257 * value - value) === value;
}
