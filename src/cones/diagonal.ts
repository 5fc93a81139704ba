import type { Kind } from "./kind.ts";

/** Vectors with no negative entry: linear inequalities. */
export const diagonal: Kind<"diagonal"> = {
  title: "linear inequalities",
  shape: "scalars",
  orders: [1, Infinity],
  dual: "diagonal",
  isSymmetric: true,
  reductions: ["loose-bounds"],
  degree: ({ order }) => order,
  eigenvalueCount: ({ order }) => order,
  diagonalLength: ({ order }) => order,
  identity: () => 1,
  scalingRows: (row) => [row, row],
};
