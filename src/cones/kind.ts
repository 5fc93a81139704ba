/** The reductions of presolve that depend on what a cone is. The others suit every kind. */
export type ReductionName =
  /** A zero on the diagonal empties the rest of its row. */
  | "faces"
  /** Rows that no entry joins become blocks of their own. */
  | "splitting"
  /** Rows are combined with real weights: hidden faces, implied rows and cliques. */
  | "combining"
  /** It is left out while it holds for all but a huge y. */
  | "loose-bounds"
  /** It is written as an arrow matrix, where only matrices will do. */
  | "arrows";

/** A block's numbers, but for its kind. */
export interface Size {
  readonly order: number;
  /** α, in a power cone. */
  readonly exponent?: number;
}

/**
 * What TypeScript knows of one kind of block. Its twin in `native/cones/kinds` has the membership
 * test, the projection, the Schur pattern and the scaling of an iteration.
 */
export interface Kind<Name extends string = string> {
  /** What a problem with such blocks has, for messages. */
  readonly title: string;
  /** A `matrix`; a `vector` that is one cone; or `scalars`, of which each row stands by itself. */
  readonly shape: "matrix" | "vector" | "scalars";
  readonly orders: readonly [least: number, most: number];
  readonly hasExponent?: true;
  /** Whether a matrix has an imaginary part, which it keeps below its diagonal. */
  readonly isComplex?: true;
  /** Whether it is a term of the objective, in place of a cone. */
  readonly isObjective?: true;
  /** X lies in the kind's own cone, and Y in this one. */
  readonly dual: Name | "zero";
  /** Whether it has a Jordan algebra, as the paper's method and the proofs assume. */
  readonly isSymmetric: boolean;
  readonly reductions: readonly ReductionName[];
  /** Its share of n in μ = ⟨X, Y⟩ / n. */
  degree(size: Size): number;
  /** How many numbers the addon's `eigenvalues` gives for it. */
  eigenvalueCount(size: Size): number;
  /** How many rows, the first, act as a matrix's diagonal does: the rest lie under a norm. */
  diagonalLength(size: Size): number;
  /** The diagonal of the start, which is central as both X and Y. */
  identity(row: number, size: Size): number;
  /**
   * Where the boundary is flat, the cone has points whose first size here is all but zero while the
   * second is not, though none at which it is zero.
   */
  flatSizes?(x: Float64Array): [number, number];
  /** The two rows whose factors scale a diagonal entry, so that scaling keeps the cone's shape. */
  scalingRows(row: number): readonly [number, number];
}
