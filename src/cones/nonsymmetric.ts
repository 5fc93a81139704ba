import type { Kind } from "./kind.ts";

/**
 * What the exponential and power cones share. Such a cone has no spectrum: its one eigenvalue is
 * how many times the identity can be taken from it.
 */
export const NONSYMMETRIC: Omit<Kind, "title" | "dual" | "identity"> = {
  shape: "vector",
  orders: [3, 3],
  isSymmetric: false,
  reductions: [],
  degree: () => 3,
  eigenvalueCount: () => 1,
  diagonalLength: () => 0,
  scalingRows: () => [0, 0],
};
