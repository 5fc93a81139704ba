import { isMatrix } from "../../cones/kinds.ts";
import type { Decimal } from "../../problem/decimal.ts";
import type { Problem } from "../../problem/problem.ts";
import { valueAt } from "./affine.ts";
import { byElimination, definiteness } from "./definite.ts";
import { type SideName, sideOf } from "./side.ts";

/**
 * Decides whether a point is feasible, or a ray, for a problem with semidefinite and diagonal blocks
 * alone. Gives its ⟨C, X⟩ or bᵀy if so, and otherwise what is wrong.
 */
export function checkExactly(
  problem: Problem,
  name: SideName,
  isRay: boolean,
  point: readonly Decimal[],
): Decimal | string {
  const side = sideOf(problem, name, isRay ? 0 : 1);
  const missed = side.equations.findIndex((equation) => valueAt(equation, point).sign !== 0);
  if (missed >= 0) return `misses equation ${missed + 1}`;
  for (const [block, { kind, order }] of problem.blocks.entries()) {
    const at = (i: number, j: number) =>
      valueAt(side.entry(side.packing.index(block, j, i)), point);
    const rows = [...new Array<number>(order).keys()];
    const matrices = isMatrix({ kind })
      ? [rows.map((i) => rows.slice(0, i + 1).map((j) => at(i, j)))]
      : rows.map((i) => [[at(i, i)]]);
    if (!matrices.every((matrix) => definiteness(matrix, true) ?? byElimination(matrix, Infinity)))
      return `is not positive semidefinite in block ${block + 1}`;
  }
  const value = valueAt(side.objective, point);
  return isRay && value.sign !== (name === "X" ? -1 : 1) ? "does not improve the objective" : value;
}
