import type { Point } from "../problem/point.ts";

/** Quantities of the raw iterate (X, y, Y, τ, κ), in the paper's letters. */
export interface Measures {
  mu: number;
  tau: number;
  kappa: number;
  /** ⟨X, Y⟩ */
  complementarity: number;
  /** ⟨C, X⟩ */
  primalValue: number;
  /** bᵀy */
  dualValue: number;
  /** ⟨C, X⟩ − bᵀy, subtracted before rounding to double */
  valueGap: number;
  /** ‖A(X) − bτ‖ */
  primalResidual: number;
  /** ‖Aᵀy + Y − τC‖ */
  dualResidual: number;
  /** The same two, in the `Units` of the problem as it was given. */
  givenPrimalResidual: number;
  givenDualResidual: number;
  /** The largest term of a quadratic objective's gradient, in those units too. */
  givenGradient?: number;
  /** ‖A(X)‖ */
  primalRayResidual: number;
  /** ‖Aᵀy + Y‖ */
  dualRayResidual: number;
  /** ‖y‖ */
  multiplierNorm: number;
  /** The norm of the free variables. */
  freeNorm: number;
  traceX: number;
  traceY: number;
}

/** One instance of the Newton system (28)–(32). */
export interface NewtonRequest extends AllowedErrors {
  /** σμ */
  target: number;
  /** r̄ / r, the share of the primal residual that a full step removes. */
  primalShare: number;
  /** s̄ / s. On the homogeneous model this one applies to r and γ as well. */
  dualShare: number;
  /** Whether to include Mehrotra's term, built from the step that was found last. */
  secondOrder: boolean;
}

/** After steps of these lengths, the eigenvalues of XY should lie between `low` and `high`. */
export interface CorrectionRequest {
  primal: number;
  dual: number;
  low: number;
  high: number;
}

export interface AllowedErrors {
  /** The error in (30) that refinement may leave. */
  allowedError: number;
  /** The same for (31), in the free blocks. */
  allowedFreeError?: number;
}

/** How a predictor step leaves the central path. */
export interface Deviation {
  /** δ of (35), with the direction's own P. */
  delta: number;
  /** With t = 1 − α, ‖Y^½ X Y^½ − tμI‖² / μ² along the step is Σ quartic[k] tᵏ α⁴⁻ᵏ. */
  quartic: number[];
}

/**
 * The phases of an iteration. The iterate and all matrices live in native memory, until `dispose`.
 * A phase that rounding defeats throws an error that `isBreakdown` recognises.
 */
export interface Workspace {
  measure(): Measures;
  /** The least β for which the iterate lies in N(β, μ). */
  centrality(): number;
  /** Linearises at the iterate, and factors the Newton system. */
  factor(): void;
  findStep(request: NewtonRequest): void;
  /** The predicted time of a correction over that of an iteration; infinite if none is on offer. */
  correctionCost(): number;
  /** Finds a change to the step that aims at that, and adds little to the residuals. */
  findCorrection(request: CorrectionRequest): void;
  /** Adds these multiples of it to each side of the step. */
  addCorrection(primalWeight: number, dualWeight: number): void;
  /** Removes what corrections have added to the residuals. */
  refineStep(allowed: AllowedErrors): void;
  /** The longest steps, up to `cap`, that stay in the cones; short by at most about `accuracy`. */
  stepBounds(cap: number, accuracy: number): { primal: number; dual: number };
  muAfter(primalAlpha: number, dualAlpha: number): number;
  deviation(): Deviation;
  /**
   * Takes the step, given 1 − α for each side so that a nearly full step keeps its digits.
   * False, with the iterate unchanged, when that would leave the cones.
   */
  move(primalShortfall: number, dualShortfall: number): boolean;
  /** Remembers the iterate for `restore`. */
  keep(): void;
  restore(): void;
  /** Forgets the step, and gives back working memory until the next `factor`. */
  rest(): void;
  /** A copy of (X, y, Y), as one point for each limb of the precision. */
  read(overTau: boolean): Point[];
  dispose(): void;
}

/** The iteration cannot go on in this precision. */
export class Breakdown extends Error {
  readonly code = "BREAKDOWN";
}

export function isBreakdown(error: unknown): error is Breakdown {
  return error instanceof Error && "code" in error && error.code === "BREAKDOWN";
}
