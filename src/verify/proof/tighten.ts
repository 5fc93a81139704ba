import { diagonalLength } from "../../cones/kinds.ts";
import { Decimal } from "../../problem/decimal.ts";
import { EntryList } from "../../problem/entry-list.ts";
import { exactNumbers, exactProducts } from "../../problem/exact.ts";
import { Packing } from "../../problem/point.ts";
import type { Problem } from "../../problem/problem.ts";
import { diagonalOf, type SideName } from "./side.ts";

/** The problem in which one side's matrix must be at least εI, and the way back from its X or y. */
export function tighten(
  problem: Problem,
  side: SideName,
  epsilon: Decimal,
): { problem: Problem; restore(point: Decimal[]): Decimal[] } {
  if (side === "y") return { problem: withLowerCost(problem, epsilon), restore: (y) => y };
  const exact = exactNumbers(problem);
  const diagonal = new Set(diagonalOf(new Packing(problem.blocks)));
  const { AX } = exactProducts(problem, (k) => (diagonal.has(k) ? epsilon : Decimal.ZERO));
  const b = AX.map((product, i) => exact.b(i).minus(product));
  return {
    problem: {
      ...problem,
      b: Float64Array.from(b, (value) => value.toNumber()),
      exact: { b: (i) => b[i], value: (e) => exact.value(e) },
    },
    restore: (X) => X.map((value, k) => (diagonal.has(k) ? value.plus(epsilon) : value)),
  };
}

/** With C − εI for C. */
function withLowerCost(problem: Problem, epsilon: Decimal): Problem {
  const { matrix, block, row, column, value } = problem.entries;
  const exact = exactNumbers(problem);
  const list = new EntryList(value.length);
  value.forEach((number, e) => list.add(matrix[e], block[e], row[e], column[e], number));
  problem.blocks.forEach((block, k) => {
    for (let i = 0; i < diagonalLength(block); i++) list.add(0, k, i, i, -epsilon.toNumber());
  });
  const lowered = new Map<number, Decimal>();
  const entries = list.toEntries((first) => {
    const difference = exact.value(first).minus(epsilon);
    lowered.set(first, difference);
    list.value[first] = difference.toNumber();
  });
  const { kept } = list;
  const valueOf = (k: number) =>
    k < value.length ? (lowered.get(k) ?? exact.value(k)) : epsilon.negated();
  return { ...problem, entries, exact: { b: (i) => exact.b(i), value: (e) => valueOf(kept[e]) } };
}
