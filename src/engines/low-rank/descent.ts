import type { Factor, FactorMeasures } from "../../native/factor.ts";

/** The measures, with each error as a multiple of what the run aims at. */
export interface State extends FactorMeasures {
  errors: { primal: number; dual: number; gap: number };
  /** How far below zero the slack's eigenvalues seem to be, and may be. */
  deficit: number;
  allowance: number;
  /** ‖R‖, but never 0. */
  size: number;
  /** The lengths of the factor's columns, descending. */
  sizes: Float64Array;
}

/** A rule for improving the factor, at the rank that it has. */
export interface Descent {
  /** All that it remembers, as plain data for a checkpoint. */
  readonly memory: object;
  readonly penalty: number;
  /** Whether the factor is near enough to stationary that a negative eigenvalue calls for a higher rank. */
  readonly isSettled: boolean;
  /** Whether spare columns speed it up, so that the rank should rise in large steps. */
  readonly likesSpareColumns: boolean;
  /** Adapts to how the last iteration went. It says why, if there is no use in going on. */
  review(factor: Factor, state: State): string | undefined;
  /** One iteration. It returns how many products with a sparse matrix that took. */
  advance(factor: Factor, state: State): number;
}
