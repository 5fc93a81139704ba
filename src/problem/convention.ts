/** How the pair (1)–(2) reads in the terms of the user's own file. */
export interface Convention {
  /** Which of the two the file calls primal: (1), in X, or (2), in y. */
  readonly primal: "X" | "y";
  /** The file's objective is sign × (⟨C, X⟩ or bᵀy) + constant. */
  readonly sign: 1 | -1;
  readonly constant: number;
  /** Whether X and Y have traded places, against the way that such a file is usually posed. */
  readonly mirrored?: boolean;
}

export const PAPER_CONVENTION: Convention = { primal: "X", sign: 1, constant: 0 };
export const SDPA_CONVENTION: Convention = { primal: "y", sign: -1, constant: 0 };

/** Puts a quantity of (1) and one of (2) in the order [primal, dual] of the file. */
export function inFileOrder<T>({ primal }: Convention, ofX: T, ofY: T): [T, T] {
  return primal === "X" ? [ofX, ofY] : [ofY, ofX];
}

export function fileObjective({ sign, constant }: Convention, value: number): number {
  return sign * value + constant;
}

/** The six DIMACS errors in their usual order for the file. */
export function fileErrors({ mirrored }: Convention, errors: number[]): number[] {
  return mirrored ? [2, 3, 0, 1, 4, 5].map((k) => errors[k]) : errors;
}
