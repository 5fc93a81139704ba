import { memoryLimit } from "../../native/resources.ts";
import { factor, solveWith } from "./cholesky.ts";
import { spend } from "./effort.ts";

/** The nonzeros of a column. */
export interface Column {
  rows: number[];
  values: number[];
}

/** Rows are eliminated one by one while some has no more neighbours than this. The rest is dense. */
const SPARSE_DEGREE = 48;

/**
 * Proves that GGᵀ has no eigenvalue as small as 2⁻⁵², by a Cholesky factorisation with a shift, and gives
 * a rough solver for it. G's rows have lengths near 1, and at most `longest` nonzeros.
 */
export function factorGram(columns: Column[], order: number, longest: number) {
  const trace = columns.reduce((sum, { values }) => values.reduce((s, v) => s + v * v, sum), 0);
  const pattern = orderRows(columns, order);
  if (8 * pattern.dense.length ** 2 > memoryLimit() / 2) return "size";
  const { sparse, dense, mostTerms } = pattern;
  // One share covers the rounding in forming GGᵀ, one that in factoring it, and the last is proven.
  const shift = Number.EPSILON * ((longest + 8) * trace + (mostTerms + 8) * trace + 1);

  // The entry (i, j) is kept with whichever row is eliminated first.
  const turn = new Int32Array(order);
  [...sparse.keys(), ...dense].forEach((row, k) => (turn[row] = k));
  const below = [...sparse.keys()].map((row) => new Map([[row, -shift]]));
  const rest = dense.map((_, i) => new Float64Array(i + 1).fill(-shift, i));
  const add = (i: number, j: number, value: number) => {
    const first = Math.min(turn[i], turn[j]);
    const last = turn[i] === first ? j : i;
    if (first < below.length) below[first].set(last, (below[first].get(last) ?? 0) + value);
    else rest[turn[last] - below.length][first - below.length] += value;
  };
  const addSquare = ({ rows, values }: Column, sign: number) => {
    for (let p = 0; p < rows.length; p++) {
      spend(1 + (p >> 3));
      for (let q = 0; q <= p; q++) add(rows[p], rows[q], sign * values[p] * values[q]);
    }
  };
  for (const column of columns) addSquare(column, 1);

  const L: (Column & { row: number; root: number })[] = [];
  for (const [row, rows] of sparse) {
    const entries = below[L.length];
    const root = Math.sqrt(entries.get(row)!);
    if (!(root > 0 && root < Infinity)) return undefined;
    const column = { rows, values: rows.map((other) => (entries.get(other) ?? 0) / root) };
    addSquare(column, -1);
    entries.clear();
    L.push({ ...column, row, root });
  }
  const denseL = factor(rest, 0);
  if (!denseL) return undefined;

  return (v: Float64Array): void => {
    for (const { row, root, rows, values } of L) {
      v[row] /= root;
      rows.forEach((other, k) => (v[other] -= values[k] * v[row]));
    }
    const part = Float64Array.from(dense, (row) => v[row]);
    solveWith(denseL, part);
    dense.forEach((row, k) => (v[row] = part[k]));
    for (const { row, root, rows, values } of L.toReversed())
      v[row] = rows.reduce((sum, other, k) => sum - values[k] * v[other], v[row]) / root;
  };
}

/** By least degree. `sparse` gives the rows below each, and `mostTerms` bounds the nonzeros in a row of the factor. */
function orderRows(columns: Column[], order: number) {
  const isDense = new Uint8Array(order);
  for (const { rows } of columns)
    if (rows.length > SPARSE_DEGREE) for (const row of rows) isDense[row] = 1;
  // Dense rows need no neighbours, which could be too many to list.
  const neighbours = Array.from(isDense, (is) => (is ? undefined : new Set<number>()));
  const join = (rows: number[]) => {
    spend(rows.length);
    for (const row of rows)
      if (neighbours[row]) for (const other of rows) if (other !== row) neighbours[row].add(other);
  };
  for (const { rows } of columns) join(rows);

  const waiting = Array.from({ length: SPARSE_DEGREE + 1 }, (): number[] => []);
  const queue = (row: number) => waiting[neighbours[row]?.size ?? Infinity]?.push(row);
  neighbours.forEach((_, row) => queue(row));
  const [sparse, terms] = [new Map<number, number[]>(), new Int32Array(order)];
  for (let degree; (degree = waiting.findIndex((rows) => rows.length > 0)) >= 0;) {
    const row = waiting[degree].pop()!;
    if (neighbours[row]?.size !== degree) continue;
    const rows = [...neighbours[row]];
    neighbours[row] = undefined;
    sparse.set(row, rows);
    for (const other of rows) neighbours[other]?.delete(row);
    join(rows);
    for (const other of rows) terms[other]++;
    rows.forEach(queue);
  }
  const dense = [...isDense.keys()].filter((row) => !sparse.has(row));
  return { sparse, dense, mostTerms: terms.reduce((a, b) => Math.max(a, b), 0) + dense.length + 1 };
}
