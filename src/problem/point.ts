import { isComplex, isMatrix, kindOf } from "../cones/kinds.ts";
import { InputError } from "./input-error.ts";
import { LIMITS } from "./limits.ts";
import type { Block, Problem } from "./problem.ts";

/**
 * X and Y hold each block in turn: the upper triangle row by row, the whole folded square of a
 * Hermitian block, or just the vector of any other kind.
 */
export interface Point {
  X: Float64Array;
  y: Float64Array;
  Y: Float64Array;
  /** Beyond double precision, each number is the exact sum of itself and its tails. */
  tails?: Point[];
}

/** The problem (1), in X, or (2), in y. */
export type Side = "X" | "y";
export const SIDES: Side[] = ["X", "y"];

/** The point's own doubles, then its tails. */
export function limbsOf({ X, y, Y, tails = [] }: Point): Point[] {
  return [{ X, y, Y }, ...tails];
}

export function fromLimbs([head, ...tails]: Point[]): Point {
  return tails.length > 0 ? { ...head, tails } : head;
}

export function packedLength(block: Block): number {
  const { order } = block;
  if (!isMatrix(block)) return order;
  return isComplex(block) ? order ** 2 : (order * (order + 1)) / 2;
}

export function canBeDense(blocks: readonly Block[]): boolean {
  return blocks.every((block) => block.order <= LIMITS.semidefiniteOrder || !isMatrix(block));
}

export function requireDense(blocks: readonly Block[]): void {
  if (canBeDense(blocks)) return;
  throw new InputError(
    `this needs each block in full, and the limit for that is order ${LIMITS.semidefiniteOrder}; the low-rank method solves larger ones, and a .mat file holds their solutions`,
  );
}

/** Where each entry of a block-diagonal matrix lies in a packed array. */
export class Packing {
  readonly offsets: number[] = [];
  readonly length: number = 0;
  /** The order of each matrix, and 0 for each vector. */
  private readonly widths: number[] = [];
  private readonly isSquare: boolean[] = [];

  constructor(readonly blocks: readonly Block[]) {
    // Blocks come in long runs of one kind.
    let [kind, isFull, isSquare] = ["", false, false];
    for (let k = 0; k < blocks.length; k++) {
      const block = blocks[k];
      if (block.kind !== kind)
        [kind, isFull, isSquare] = [block.kind, isMatrix(block), isComplex(block)];
      this.widths.push(isFull ? block.order : 0);
      this.isSquare.push(isSquare);
      this.offsets.push(this.length);
      this.length += isFull ? packedLength(block) : block.order;
    }
  }

  /** Needs row ≤ column, but in a Hermitian block. */
  index(block: number, row: number, column: number): number {
    const width = this.widths[block];
    if (width === 0) return this.offsets[block] + row;
    const skipped = this.isSquare[block] ? 0 : (row * (row + 1)) >> 1;
    return this.offsets[block] + row * width - skipped + column;
  }

  /** For an entry on either side of the diagonal. */
  symmetricIndex(block: number, i: number, j: number): number {
    return i < j ? this.index(block, i, j) : this.index(block, j, i);
  }

  /** Visits the stored entries in their order. */
  forEach(visit: (index: number, block: number, row: number, column: number) => void): void {
    let index = 0;
    this.blocks.forEach(({ order }, block) => {
      for (let row = 0; row < order; row++) {
        const end = this.widths[block] || row + 1;
        for (let column = this.isSquare[block] ? 0 : row; column < end; column++)
          visit(index++, block, row, column);
      }
    });
  }

  /** A multiple of the identity, which has the eigenvalues 1, with zeros in free blocks. */
  identity(scale: number): Float64Array {
    const matrix = new Float64Array(this.length);
    this.blocks.forEach((block, k) => {
      const kind = kindOf(block);
      for (let i = 0; i < block.order; i++)
        matrix[this.index(k, i, i)] = scale * kind.identity(i, block);
    });
    return matrix;
  }

  /** ⟨U, V⟩ */
  inner(U: Float64Array, V: Float64Array): number {
    let diagonal = 0;
    this.blocks.forEach(({ order }, block) => {
      for (let i = 0; i < order; i++) {
        const k = this.index(block, i, i);
        diagonal += U[k] * V[k];
      }
    });
    return 2 * dot(U, V) - diagonal;
  }
}

export function dot(u: Float64Array, v: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < u.length; k++) sum += u[k] * v[k];
  return sum;
}

export function scaleInPlace(values: Float64Array, factor: number): Float64Array {
  if (factor !== 1) for (let k = 0; k < values.length; k++) values[k] *= factor;
  return values;
}

export function zeroPoint(problem: Problem): Point {
  const { length } = new Packing(problem.blocks);
  return {
    X: new Float64Array(length),
    y: new Float64Array(problem.b.length),
    Y: new Float64Array(length),
  };
}
