import type { Kind } from "./kind.ts";

/** t ≥ ‖u‖, for (t, u). It acts like a 2×2 matrix, whatever its length. */
export const quadratic: Kind<"quadratic"> = {
  title: "quadratic cones",
  shape: "vector",
  orders: [2, Infinity],
  dual: "quadratic",
  isSymmetric: true,
  reductions: ["faces", "loose-bounds", "arrows"],
  degree: () => 2,
  eigenvalueCount: () => 2,
  diagonalLength: () => 1,
  identity: (row) => (row === 0 ? Math.SQRT2 : 0),
  scalingRows: () => [0, 0],
};

/** 2tv ≥ ‖u‖² and t, v ≥ 0, for (t, v, u). */
export const rotated: Kind<"rotated"> = {
  ...quadratic,
  dual: "rotated",
  diagonalLength: () => 2,
  identity: (row) => (row < 2 ? 1 : 0),
  scalingRows: (row) => (row < 2 ? [row, row] : [0, 1]),
};
