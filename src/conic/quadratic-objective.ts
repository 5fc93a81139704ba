import { addon, type SquareRoot } from "../native/addon.ts";
import { InputError } from "../problem/input-error.ts";
import { Extension } from "./extension.ts";
import { type ConicProgram, CONSTANT, OBJECTIVE, TermList } from "./program.ts";

/** Entries that share a place add up. */
export interface SparseMatrix {
  rows: Int32Array;
  columns: Int32Array;
  values: Float64Array;
}

/** An entry and its mirror image may differ by this share of the largest, as products leave them. */
const ASYMMETRY = 1e-10;

/**
 * Makes ½ xᵀPx count against the objective: as a sum of squares, or with `asCones` through new
 * variables under rotated cones, for which a diagonal P needs no rounding.
 */
export function withQuadratic(base: ConicProgram, P: SparseMatrix, asCones: boolean) {
  const root = squareRootOf(P, base.variables.length);
  const { starts, keys, values, weights } = root;
  const extension = new Extension(base);
  const addRow = (k: number, row: number, factor: number) => {
    for (let e = starts[k]; e < starts[k + 1]; e++)
      extension.addTerm(row, keys[e], factor * values[e]);
  };
  if (!asCones) {
    const first = weights.length && extension.addCone({ kind: "squares", size: weights.length });
    weights.forEach((weight, k) => addRow(k, first + k, Math.sqrt(weight)));
    return { program: extension.program(), warnings: [] };
  }
  const alike = new Map<number, number[]>();
  weights.forEach((weight, k) => alike.get(weight)?.push(k) ?? alike.set(weight, [k]));
  for (const [weight, members] of alike) {
    const bound = extension.addVariable();
    const first = extension.addCone({ kind: "rotated", size: members.length + 2 });
    extension.addTerm(OBJECTIVE, bound, base.sense * weight);
    extension.addTerm(first, bound, 1);
    extension.addTerm(first + 1, CONSTANT, 1);
    members.forEach((k, place) => addRow(k, first + 2 + place, 1));
  }
  return { program: extension.program(), warnings: keys.length > weights.length ? [FACTORED] : [] };
}

const FACTORED =
  "The quadratic objective was factored in double precision, so any proof, and any digit past the 15th, is for that factor.";

function squareRootOf({ rows, columns, values }: SparseMatrix, order: number): SquareRoot {
  if (rows.length !== values.length || columns.length !== values.length)
    throw new InputError("P needs as many rows, columns and values as each other");
  const [sum, difference] = [new TermList(values.length), new TermList()];
  let largest = 0;
  values.forEach((value, k) => {
    const [i, j] = [Math.min(rows[k], columns[k]), Math.max(rows[k], columns[k])];
    if (i < 0 || j >= order)
      throw new InputError(
        `the entry (${rows[k]}, ${columns[k]}) lies outside P, which is ${order}×${order}`,
      );
    if (!Number.isFinite(value)) throw new InputError(`P holds NaN or Inf, in row ${rows[k]}`);
    largest = Math.max(largest, Math.abs(value));
    sum.addTerm(i, j, i === j ? value : value / 2);
    if (i !== j) difference.addTerm(i, j, rows[k] < columns[k] ? value : -value);
  });
  const { row, variable, value } = difference.toTerms();
  const t = value.findIndex((gap) => Math.abs(gap) > ASYMMETRY * largest);
  if (t >= 0)
    throw new InputError(
      `P is not symmetric: its entry (${row[t]}, ${variable[t]}) differs from (${variable[t]}, ${row[t]}); give both triangles`,
    );
  const upper = sum.toTerms();
  const starts = new Int32Array(order + 1);
  for (const i of upper.row) starts[i + 1]++;
  for (let i = 0; i < order; i++) starts[i + 1] += starts[i];
  const root = addon().squareRoot({ starts, keys: upper.variable, values: upper.value });
  if (!root) throw new InputError("P is not positive semidefinite, so the problem is not convex");
  return root;
}
