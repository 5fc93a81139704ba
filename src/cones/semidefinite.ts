import type { Kind } from "./kind.ts";

/** Real symmetric matrices with no negative eigenvalue. */
export const semidefinite: Kind<"semidefinite"> = {
  title: "semidefinite blocks",
  shape: "matrix",
  orders: [1, Infinity],
  dual: "semidefinite",
  isSymmetric: true,
  reductions: ["faces", "splitting", "combining", "loose-bounds"],
  degree: ({ order }) => order,
  eigenvalueCount: ({ order }) => order,
  diagonalLength: ({ order }) => order,
  identity: () => 1,
  scalingRows: (row) => [row, row],
};
