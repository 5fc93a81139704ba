import type { Point } from "../problem/point.ts";

export interface SplittingMeasures {
  primalValue: number;
  dualValue: number;
  /** ‖A(X) − b‖ and ‖Aᵀy + Y − C‖, in the problem that was passed and in the given units. */
  primalResidual: number;
  givenPrimalResidual: number;
  dualResidual: number;
  givenDualResidual: number;
  /** How far either residual can have moved the objective: its product with y, or with X. */
  drift: number;
  /** Of all the matrices of X together. */
  rank: number;
  /** The lengths of y, X and Y. From here on, all are in the splitting's own scaling. */
  multipliers: number;
  sizeX: number;
  sizeY: number;
  /** Since the penalty was last set. */
  movedX: number;
  movedY: number;
}

/** What a call of Newton's method has taken: projections, products with the Hessian, and dense work. */
export interface NewtonEffort {
  projections: number;
  products: number;
  flops: number;
}

/** ADMM, as an iteration on X − σY. Both stay in their cones, and complementary. */
export interface Splitting {
  /** What factoring A Aᵀ will take, and the σ that the data suggest. */
  plan(): { flops: number; entries: number; penalty: number };
  /** Factors A Aᵀ. The point may be any. */
  start(point: Point, penalty: number): void;
  /** Anderson's method `accelerates` it. */
  iterate(steps: number, accelerates: boolean): void;
  setPenalty(penalty: number): void;
  /** Takes X as the multiplier of the augmented Lagrangian, which `newtonStep` then minimises over y. */
  recentre(penalty: number): NewtonEffort;
  newtonStep(mostProducts: number): NewtonEffort;
  measure(): SplittingMeasures;
  read(): Point;
  dispose(): void;
}
