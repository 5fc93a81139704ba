import { type Block, degree, isMatrix } from "../cones/kinds.ts";
import type { Decimal } from "./decimal.ts";

export type { Block };

/**
 * The nonzeros of C (matrix 0) and A₁…Aₘ (matrices 1…m). Blocks, rows and columns count from 0.
 * Only upper triangles are stored, but for the imaginary parts of Hermitian blocks, in ascending order
 * of (matrix, block, row, column).
 */
export interface Entries {
  readonly matrix: Int32Array;
  readonly block: Int32Array;
  readonly row: Int32Array;
  readonly column: Int32Array;
  readonly value: Float64Array;
}

/**
 * The pair (1)–(2) of the paper, over block-diagonal matrices:
 *
 *     min ⟨C, X⟩ with A(X) = b, X ⪰ 0        max bᵀy with Aᵀy + Y = C, Y ⪰ 0
 */
export interface Problem {
  readonly blocks: readonly Block[];
  readonly b: Float64Array;
  readonly entries: Entries;
  /**
   * The numbers as they were written, for extended precision and for proofs. Without it, the
   * doubles above are exact.
   */
  readonly exact?: ExactNumbers;
}

/** Indexed like `b` and `entries.value`, each of which holds the nearest double. */
export interface ExactNumbers {
  b(index: number): Decimal;
  value(index: number): Decimal;
  /** A quicker way than splitting those, where there is one. */
  limbs?(): DataLimbs | undefined;
}

/** Each number is the sum of its entries in these arrays. */
export type DataLimbs = Record<"b" | "value", Float64Array[]>;

/** The rows of all blocks together. */
export function totalOrder(blocks: readonly Block[]): number {
  return blocks.reduce((sum, block) => sum + block.order, 0);
}

/** The entries of C come first; this is how many there are. */
export function costEntryCount({ entries }: Problem): number {
  let [count, above] = [0, entries.matrix.length];
  while (count < above) {
    const middle = (count + above) >>> 1;
    if (entries.matrix[middle] === 0) count = middle + 1;
    else above = middle;
  }
  return count;
}

export function largestMagnitude(values: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

export function leastMagnitude(values: Float64Array): number {
  let least = Infinity;
  for (let i = 0; i < values.length; i++) least = Math.min(least, Math.abs(values[i]));
  return least;
}

/** The denominators of the DIMACS errors: 1 + ‖b‖∞ and 1 + ‖C‖∞. */
export function errorScales(problem: Problem): { b: number; C: number } {
  const cost = problem.entries.value.subarray(0, costEntryCount(problem));
  return { b: 1 + largestMagnitude(problem.b), C: 1 + largestMagnitude(cost) };
}

/** Whether no one cone is more than a small part of a large whole. */
export function hasManyCones(blocks: readonly Block[]): boolean {
  const largest = blocks.reduce(
    (most, block) => Math.max(most, isMatrix(block) ? block.order : 1),
    20,
  );
  return degree(blocks) >= 50 * largest;
}
