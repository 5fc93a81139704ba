import { isInequalities } from "../cones/kinds.ts";
import { rowsOf } from "../native/survey.ts";
import { Decimal } from "../problem/decimal.ts";
import { exactNumbers } from "../problem/exact.ts";
import { limbsOf, Packing } from "../problem/point.ts";
import type { Problem } from "../problem/problem.ts";
import { asItStands, DROPPED, rearrange } from "./rearrange.ts";
import { count, type Reduction } from "./reduction.ts";
import { Rows } from "../problem/rows.ts";

/** A row of one entry of Y, as the entries of the data that make it up. */
interface Inequality {
  row: number;
  terms: Int32Array;
}

interface Pair {
  kept: Inequality;
  dropped: Inequality;
}

/**
 * Two opposite inequalities on y leave no interior, so they become one equality. Seen from X, a
 * free variable that was written as a difference of two is put back together.
 */
export function mergeOppositeRows(problem: Problem): Reduction | undefined {
  const rows = new Rows(problem);
  const pairs = findPairs(rows);
  if (pairs.length === 0) return undefined;
  const arrangement = asItStands(rows);
  const equalities = arrangement.kinds.push({ kind: "free" }) - 1;
  for (const { kept, dropped } of pairs) {
    arrangement.group[kept.row] = equalities;
    arrangement.group[dropped.row] = DROPPED;
  }
  const { problem: reduced, expand } = rearrange(rows, arrangement);
  const exact = exactNumbers(problem);
  const packing = new Packing(problem.blocks);
  const indexOf = ({ row }: Inequality) =>
    packing.index(rows.blockOf[row], rows.local(row), rows.local(row));

  return {
    problem: reduced,
    note: `Merged ${count(pairs.length, "pair")} of opposite inequalities into equalities.`,
    undo(point) {
      const full = expand(point);
      const limbs = limbsOf(full);
      for (const { kept, dropped } of pairs) {
        if (!(full.X[indexOf(kept)] < 0)) continue;
        if (limbs.length === 1) {
          const { value } = problem.entries;
          full.X[indexOf(dropped)] =
            full.X[indexOf(kept)] * (value[kept.terms[0]] / value[dropped.terms[0]]);
          full.X[indexOf(kept)] = 0;
          continue;
        }
        const x = limbs.reduce(
          (sum, { X }) => sum.plus(Decimal.of(X[indexOf(kept)])),
          Decimal.ZERO,
        );
        x.times(exact.value(kept.terms[0]))
          .over(exact.value(dropped.terms[0]), 20 * limbs.length)
          .split(limbs.length)
          .forEach((limb, k) => {
            limbs[k].X[indexOf(dropped)] = limb;
            limbs[k].X[indexOf(kept)] = 0;
          });
      }
      return full;
    },
  };
}

export function hasOppositeRows(problem: Problem): boolean {
  return findPairs(new Rows(problem)).length > 0;
}

function findPairs(rows: Rows): Pair[] {
  if (!rows.problem.blocks.some(isInequalities)) return [];
  const { starts, entries, keys, values, numbers } = rowsOf(rows.problem, isInequalities, true);
  const inequality = (row: number) => ({
    row: numbers[row],
    terms: entries.subarray(starts[row], starts[row + 1]),
  });
  // Opposite rows begin in the same matrix, with opposite signs.
  const signs = new Uint8Array(rows.problem.b.length + 1);
  for (let row = 0; row < numbers.length; row++)
    if (starts[row] < starts[row + 1]) signs[keys[starts[row]]] |= values[starts[row]] > 0 ? 1 : 2;
  const pairs: Pair[] = [];
  const unmatched = new Map<number, number>();
  for (let row = signs.includes(3) ? 0 : numbers.length; row < numbers.length; row++) {
    if (starts[row] === starts[row + 1] || signs[keys[starts[row]]] !== 3) continue;
    const unit = Math.abs(values[starts[row]]);
    // This sum takes the row's sign but not its scale. A chance match is caught below.
    let print = 0;
    for (let k = starts[row]; k < starts[row + 1]; k++)
      print += Math.fround(values[k] / unit) * Math.sin(keys[k] + 1);
    const other = unmatched.get(-print);
    const pair =
      other === undefined ? undefined : { kept: inequality(other), dropped: inequality(row) };
    if (pair && areOpposite(rows.problem, pair.kept.terms, pair.dropped.terms)) {
      pairs.push(pair);
      unmatched.delete(-print);
    } else {
      unmatched.set(print, row);
    }
  }
  return pairs;
}

/** Exactly, as the numbers are written: rows that are only nearly opposite leave a thin wedge. */
function areOpposite(problem: Problem, first: Int32Array, second: Int32Array): boolean {
  const exact = exactNumbers(problem);
  const { matrix, value } = problem.entries;
  if (first.length !== second.length) return false;
  const isNegated = (e: number, k: number) =>
    matrix[e] === matrix[second[k]] && value[e] === -value[second[k]];
  if (!problem.exact && first.every(isNegated)) return true;
  const [u, v] = [exact.value(first[0]), exact.value(second[0])];
  const isInProportion = (e: number, k: number) =>
    matrix[e] === matrix[second[k]] &&
    exact.value(e).times(v).minus(exact.value(second[k]).times(u)).sign === 0;
  return u.sign * v.sign < 0 && first.every(isInProportion);
}
