import type { Entries } from "../problem/problem.ts";

/** The entries from `first` up to `end`, all in one block, times `weight`. */
export interface Term {
  first: number;
  end: number;
  weight: number;
}

/** A basis of a matrix's range. Vector k is 1 at roots[k], and 0 at the other roots. */
export interface Range {
  /** The rows that the matrix touches, ascending. Roots and vectors are indexed like this. */
  support: number[];
  roots: number[];
  vectors: Float64Array[];
}

/** What elimination may leave of an entry, relative to the diagonal that it started with. */
const ROUNDING = 1e-14;
/** The work allowed for each entry, and in any case. */
const MOST_WORK = { perEntry: 100, fixed: 1e7 };

/**
 * The range of a sum of terms, by Cholesky's elimination with the largest pivot first. Undefined
 * unless the sum is positive semidefinite to rounding, and that is quickly seen.
 */
export function semidefiniteRange(entries: Entries, terms: Term[]): Range | undefined {
  const support = supportOf(entries, terms);
  const n = support.length;
  const count = terms.reduce((sum, { first, end }) => sum + end - first, 0);
  const mostRank = (MOST_WORK.perEntry * count + MOST_WORK.fixed) / n ** 2;
  if (mostRank < 1) return undefined;
  const rest = upperRows(entries, terms, support);
  const scales = rest.map((row) => Math.sqrt(row[0]));
  const roots: number[] = [];
  const vectors: Float64Array[] = [];

  for (;;) {
    const open = [...rest.keys()].filter((i) => rest[i][0] > ROUNDING * scales[i] ** 2);
    if (open.length === 0) break;
    if (roots.length >= mostRank) return undefined;
    const root = open.reduce((best, i) => (rest[i][0] > rest[best][0] ? i : best));
    const column = Float64Array.from(rest, (row, i) =>
      i < root ? row[root - i] : rest[root][i - root],
    );
    const vector = column.map((value) => value / column[root]);
    rest.forEach((row, i) => subtract(row, column[i], vector.subarray(i)));
    for (const earlier of vectors) subtract(earlier, earlier[root], vector);
    roots.push(root);
    vectors.push(vector);
  }
  const isRounding = (row: Float64Array, i: number) => {
    for (let k = 0; k < row.length; k++)
      if (!(Math.abs(row[k]) <= ROUNDING * scales[i] * scales[i + k])) return false;
    return true;
  };
  return rest.every(isRounding) ? { support, roots, vectors } : undefined;
}

function supportOf({ row, column }: Entries, terms: Term[]): number[] {
  const rows = new Set<number>();
  for (const { first, end } of terms)
    for (let e = first; e < end; e++) rows.add(row[e]).add(column[e]);
  return [...rows].sort((i, j) => i - j);
}

/** Row i holds the sum's entries from the diagonal on. */
function upperRows({ row, column, value }: Entries, terms: Term[], support: number[]) {
  const positions = new Int32Array(support[support.length - 1] + 1);
  support.forEach((i, position) => (positions[i] = position));
  const rows = support.map((_, i) => new Float64Array(support.length - i));
  for (const { first, end, weight } of terms)
    for (let e = first; e < end; e++)
      rows[positions[row[e]]][positions[column[e]] - positions[row[e]]] += weight * value[e];
  return rows;
}

function subtract(from: Float64Array, factor: number, vector: Float64Array): void {
  for (let k = 0; k < from.length; k++) from[k] -= factor * vector[k];
}
