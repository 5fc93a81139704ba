import { type Block, type BlockKind, diagonalLength, kindOf } from "./kinds.ts";

/**
 * A cone as a program states it. It is that of a kind of block, or one of these:
 *
 *     zero, nonnegative, nonpositive
 *     semidefinite   the upper triangle, row by row
 *     svec           the same, with entries off the diagonal multiplied by √2
 *     hermitian      the upper triangle's real part, then its imaginary part off the diagonal
 */
export interface Cone extends Pick<Block, "exponent"> {
  readonly kind: Exclude<BlockKind, "diagonal"> | keyof typeof SPELLINGS;
  /** The order of a matrix, or the length of a vector. */
  readonly size: number;
}

/** For each of those others, the kind of block whose Y holds it. */
const SPELLINGS = {
  zero: "free",
  nonnegative: "diagonal",
  nonpositive: "diagonal",
  svec: "semidefinite",
} as const;

function isSpelling(kind: Cone["kind"]): kind is keyof typeof SPELLINGS {
  return kind in SPELLINGS;
}

export const isZeroCone = ({ kind }: Cone) => kind === "zero";
export const isFreeCone = ({ kind }: Cone) => kind === "free";
export const isSquaresCone = ({ kind }: Cone) => kind === "squares";
export const isExponentialCone = ({ kind }: Cone) => kind === "exponential";
export const isProper = (cone: Cone) => !isZeroCone(cone) && !isFreeCone(cone);

export function isMatrixCone({ kind }: Cone): boolean {
  return kindOf({ kind: isSpelling(kind) ? SPELLINGS[kind] : kind }).shape === "matrix";
}

/** How the coordinates are spelled, in the order of `Shape` in native/conic/program.h. */
const SHAPES = ["free", "zero", "vector", "nonpositive", "matrix", "svec"];

export function shapeOf(cone: Cone): number {
  const plain = isMatrixCone(cone) ? "matrix" : "vector";
  return SHAPES.indexOf(SHAPES.includes(cone.kind) ? cone.kind : plain);
}

/** The cone that a block's X lies in. */
export function coneOf({ kind, order, ...rest }: Block): Cone {
  return { ...rest, kind: kind === "diagonal" ? "nonnegative" : kind, size: order };
}

/** The kind of block whose Y holds a cone, which must not be free. */
export function blockKindOf({ kind, size }: Cone): BlockKind {
  if (isSpelling(kind)) return SPELLINGS[kind];
  const { dual } = kindOf({ kind });
  const isInequality = size === 1 && diagonalLength({ kind, order: size }) > 0;
  return dual === "zero" || (isInequality && !isMatrixCone({ kind, size })) ? "diagonal" : dual;
}

export function dimensionOf(cone: Cone): number {
  if (cone.kind === "hermitian") return cone.size ** 2;
  return isMatrixCone(cone) ? triangleLength(cone.size) : cone.size;
}

export function dualCone(cone: Cone): Cone {
  const { kind } = cone;
  if (isSpelling(kind)) return kind === "zero" ? { ...cone, kind: "free" } : cone;
  const { dual } = kindOf({ kind });
  return dual === kind || dual === "diagonal" ? cone : { ...cone, kind: dual };
}

export function triangleLength(order: number): number {
  return (order * (order + 1)) / 2;
}

/** The coordinate of an entry of a symmetric matrix, given in either triangle. */
export function triangleIndex(order: number, i: number, j: number): number {
  return i > j ? triangleIndex(order, j, i) : i * order - triangleLength(i) + j;
}

/** The coordinate of the imaginary part of a Hermitian matrix's entry, with i ≠ j. */
export function imaginaryIndex(order: number, i: number, j: number): number {
  return triangleLength(order) + triangleIndex(order - 1, Math.min(i, j), Math.max(i, j) - 1);
}

/** The coordinate of an entry of a Hermitian block, which is stored as hermitian.ts describes. */
export function foldedIndex(order: number, row: number, column: number): number {
  return (row > column ? imaginaryIndex : triangleIndex)(order, row, column);
}

/** The Hermitian cone that this one would be, if it were a real form. */
export function foldedCone({ kind, size }: Cone): Cone | undefined {
  return kind === "semidefinite" && size % 2 === 0 && size > 2
    ? { kind: "hermitian", size: size / 2 }
    : undefined;
}

/** The entry, in the upper triangle, that a coordinate of a matrix cone belongs to. */
export function entryOf({ size }: Cone, k: number) {
  const imaginary = k >= triangleLength(size);
  const order = imaginary ? size - 1 : size;
  const index = imaginary ? k - triangleLength(size) : k;
  const rowsBelow = Math.floor((Math.sqrt(8 * (triangleLength(order) - 1 - index) + 1) - 1) / 2);
  const row = order - 1 - rowsBelow;
  const column = index - triangleIndex(order, row, row) + row + (imaginary ? 1 : 0);
  return { row, column, imaginary };
}

/** Runs of the given lengths, laid end to end. */
export class Ranges {
  readonly starts: number[] = [];
  readonly length: number = 0;
  /** The run that was found last, which is usually the next one asked for too. */
  private latest = 0;

  constructor(lengths: readonly number[]) {
    for (const length of lengths) {
      this.starts.push(this.length);
      this.length += length;
    }
  }

  /** Which run a position lies in. */
  find(position: number): number {
    const { starts, latest } = this;
    if (starts[latest] <= position && position < this.end(latest)) return latest;
    let low = 0;
    for (let high = starts.length; high - low > 1;) {
      const middle = (low + high) >>> 1;
      if (starts[middle] <= position) low = middle;
      else high = middle;
    }
    return (this.latest = low);
  }

  end(run: number): number {
    return run + 1 < this.starts.length ? this.starts[run + 1] : this.length;
  }
}

/** A product of cones, whose coordinates run through each in turn. */
export class ConeProduct extends Ranges {
  private knownWeights?: Uint8Array;

  constructor(readonly cones: readonly Cone[]) {
    super(cones.map(dimensionOf));
  }

  /** Of each coordinate in inner products: 2 where it stands for two entries of a matrix. */
  get weights(): Uint8Array {
    if (this.knownWeights) return this.knownWeights;
    const weights = new Uint8Array(this.length).fill(1);
    this.cones.forEach(({ kind, size }, c) => {
      if (kind !== "semidefinite" && kind !== "hermitian") return;
      weights.fill(2, this.starts[c], this.end(c));
      for (let i = 0; i < size; i++) weights[this.starts[c] + triangleIndex(size, i, i)] = 1;
    });
    return (this.knownWeights = weights);
  }

  dual(): ConeProduct {
    return new ConeProduct(this.cones.map(dualCone));
  }

  /** The part of a vector that lies in one cone. */
  slice<V>(vector: { slice(from: number, to: number): V }, c: number): V {
    return vector.slice(this.starts[c], this.starts[c] + dimensionOf(this.cones[c]));
  }
}
