import type { Kind } from "./kind.ts";
import { semidefinite } from "./semidefinite.ts";

/**
 * Complex Hermitian matrices R + iS with no negative eigenvalue. One is stored folded into a real
 * square: (i, j) holds Rᵢⱼ for i ≤ j, and (j, i) holds Sᵢⱼ for i < j. So, as in a symmetric matrix,
 * each number off the diagonal counts twice in an inner product.
 */
export const hermitian: Kind<"hermitian"> = {
  ...semidefinite,
  title: "Hermitian blocks",
  isComplex: true,
  dual: "hermitian",
  reductions: ["faces", "splitting", "loose-bounds"],
};

// It is semidefinite exactly when its real form [R, −S; S, R] is, which has each number twice.

/** Visits the two places in the upper triangle of the real form that hold a folded entry. */
export function forEachCopy(
  order: number,
  row: number,
  column: number,
  visit: (i: number, j: number, sign: number) => void,
): void {
  if (row <= column) {
    visit(row, column, 1);
    visit(order + row, order + column, 1);
  } else {
    visit(column, order + row, -1);
    visit(row, order + column, 1);
  }
}
