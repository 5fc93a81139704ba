import type { Kind } from "./kind.ts";

/** X has any sign and Y is zero: equalities on y. */
export const free: Kind<"free"> = {
  title: "free variables or equalities",
  shape: "scalars",
  orders: [1, Infinity],
  dual: "zero",
  isSymmetric: true,
  reductions: [],
  degree: () => 0,
  eigenvalueCount: ({ order }) => order,
  diagonalLength: () => 0,
  identity: () => 0,
  scalingRows: (row) => [row, row],
};
