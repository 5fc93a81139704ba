import type { Decimal } from "./decimal.ts";

export const BLOCK_KINDS = ["semidefinite", "diagonal", "free", "quadratic", "rotated"] as const;

/**
 * All kinds but the first are vectors, stored as a diagonal.
 *
 *     free        X has any sign and Y is zero: equalities on y
 *     quadratic   t ≥ ‖u‖, for (t, u) of order 2 or more
 *     rotated     2tv ≥ ‖u‖² and t, v ≥ 0, for (t, v, u)
 */
export interface Block {
  readonly kind: (typeof BLOCK_KINDS)[number];
  readonly order: number;
}

export function isQuadratic({ kind }: { kind: string }): boolean {
  return kind === "quadratic" || kind === "rotated";
}

/** The identity is nonzero in this many rows, the first. They are the diagonal of a cone. */
export function diagonalLength({ kind, order }: Block): number {
  return kind === "free" ? 0 : kind === "quadratic" ? 1 : kind === "rotated" ? 2 : order;
}

/** A quadratic cone acts like a 2×2 matrix, whatever its length. */
export function eigenvalueCount(block: Block): number {
  return isQuadratic(block) ? 2 : block.order;
}

/**
 * The nonzeros of C (matrix 0) and A₁…Aₘ (matrices 1…m). Blocks, rows and columns count from 0.
 * Only upper triangles are stored, in ascending order of (matrix, block, row, column).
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

/** The n of μ = ⟨X, Y⟩ / n. */
export function degree(blocks: readonly Block[]): number {
  return blocks.reduce(
    (sum, block) => sum + (block.kind === "free" ? 0 : eigenvalueCount(block)),
    0,
  );
}

/** The entries of C come first; this is how many there are. */
export function costEntryCount({ entries }: Problem): number {
  const firstOfA = entries.matrix.findIndex((matrix) => matrix > 0);
  return firstOfA < 0 ? entries.matrix.length : firstOfA;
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
    (most, { kind, order }) => Math.max(most, kind === "semidefinite" ? order : 1),
    20,
  );
  return degree(blocks) >= 50 * largest;
}
