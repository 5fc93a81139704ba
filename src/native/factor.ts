import type { Pattern } from "../problem/pattern.ts";

/** A problem for the low-rank method. A constraint that only fixes a diagonal entry is in `lengths`. */
export interface FactorData {
  pattern: Pattern;
  C: Float64Array;
  /** Of each row of R, or 0 where that is free. */
  lengths: Float64Array;
  /** Each other constraint c has the entries from starts[c] up to starts[c + 1], in the upper triangle. */
  starts: Int32Array;
  slots: Int32Array;
  values: Float64Array;
  b: Float64Array;
  /** What a unit of each one's residual is worth in the problem as given. */
  units: Float64Array;
}

export interface FactorIterate {
  /** By rows. */
  R: Float64Array;
  rank: number;
  /** The multipliers of the constraints that are not in `lengths`. */
  y: Float64Array;
}

/** S is the slack of the estimates y − σ(A(X) − b), and of the best multiplier for each fixed row. */
export interface FactorMeasures {
  /** ⟨C, X⟩, and the dual objective. */
  cost: number;
  gain: number;
  /** ‖A(X) − b‖, and the same in the given units. */
  residual: number;
  givenResidual: number;
  /** ‖S R‖ */
  gradient: number;
  /** tr X and ⟨X, S⟩ */
  trace: number;
  complementarity: number;
  /** The size of y. */
  multipliers: number;
}

/**
 * X = R Rᵀ, with the augmented Lagrangian ⟨C, X⟩ − yᵀ(A(X) − b) + σ/2 ‖A(X) − b‖² as a function of R.
 * Whatever uses S or the estimates needs a `measure` since R last changed.
 */
export interface Factor {
  measure(penalty: number): FactorMeasures;
  /** Moves y that share of the way to the estimates. */
  updateMultipliers(share: number): void;
  /** Over-relaxed coordinate descent on ⟨C, X⟩, over the fixed rows. */
  sweep(count: number, omega: number): void;
  /** Conjugate gradients, until ‖S R‖ is below `least` or `perResidual` times ‖A(X) − b‖. It counts its steps. */
  descend(mostSteps: number, least: number, perResidual: number): number;
  /** Makes R's columns orthogonal, and gives their lengths, which descend. */
  rotate(): Float64Array;
  /** The least eigenvalue of S within the span of the first `count` such columns. */
  leastRitzValue(sizes: Float64Array, count: number): number;
  /** The best t for X + t v vᵀ, roughly. It is infinite where nothing holds that back. */
  stepAlong(v: Float64Array): number;
  /** Keeps the first columns, and appends `added` more, which are given in turn. */
  reshape(kept: number, added: number, columns: Float64Array): void;
  slack(): Float64Array;
  read(): FactorIterate & { rowMultipliers: Float64Array };
  dispose(): void;
}

export interface SpectrumWish {
  /** Steps stop when the matrix proves definite, but not before `leastSteps` when it proves not to be. */
  leastSteps: number;
  mostSteps: number;
  /** How many of the lowest Ritz vectors are wanted. */
  vectors: number;
}

export interface LowSpectrum {
  /** `definite` is wrong for about one start in a million, and `indefinite` never. */
  sign: "undecided" | "definite" | "indefinite";
  steps: number;
  /** The lowest Ritz values, ascending, and in turn the vectors of those that are negative. */
  values: Float64Array;
  vectors: Float64Array;
}

export interface FactorCalls {
  Factor: new (data: FactorData, start: FactorIterate) => Factor;
  /** By Lanczos. */
  lowSpectrum(pattern: Pattern, matrix: Float64Array, wish: SpectrumWish): LowSpectrum;
}
