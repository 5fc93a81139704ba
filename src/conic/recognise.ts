import { forEachCopy } from "../cones/hermitian.ts";
import {
  ConeProduct,
  dimensionOf,
  entryOf,
  foldedCone,
  foldedIndex,
  triangleIndex,
} from "../cones/stated.ts";
import { findRealForms } from "../native/real-forms.ts";
import type { ConicProgram, Terms } from "./program.ts";

/**
 * The same program with a Hermitian cone for each real form [R, −S; S, R], which is how CVXPY,
 * YALMIP and scripts state one. This comes before the choice of a side: the real form's multiplier
 * has twice the unknowns, which hides the dual side's gain.
 */
export function withHermitianCones(program: ConicProgram): ConicProgram {
  const rows = foldRows(program.rows, program.terms);
  const variables = foldRows(program.variables, transposed(rows.terms));
  if (rows.product === program.rows && variables.product === program.variables) return program;
  const terms = transposed(variables.terms);
  return { ...program, rows: rows.product, variables: variables.product, terms };
}

/** Visits each coordinate of a product that holds one of the same product with some cones folded. */
export function forEachStatedCopy(
  folded: ConeProduct,
  stated: ConeProduct,
  visit: (own: number, coordinate: number, sign: number, copies: number) => void,
): void {
  folded.cones.forEach((cone, c) => {
    const { size } = stated.cones[c];
    let own = folded.starts[c];
    const copy = (i: number, j: number, sign: number) =>
      visit(own, stated.starts[c] + triangleIndex(size, i, j), sign, 2);
    if (cone.size === size)
      for (let k = 0, count = dimensionOf(cone); k < count; k++)
        visit(own + k, stated.starts[c] + k, 1, 1);
    else
      for (let i = 0; i < cone.size; i++)
        for (let j = 0; j < cone.size; j++) {
          own = folded.starts[c] + foldedIndex(cone.size, i, j);
          forEachCopy(cone.size, i, j, copy);
        }
  });
}

function transposed(terms: Terms): Terms {
  return { ...terms, row: terms.variable, variable: terms.row };
}

function foldRows(product: ConeProduct, terms: Terms): { product: ConeProduct; terms: Terms } {
  const halves = product.cones.map(foldedCone);
  const orders = halves.map((cone) => cone?.size ?? 0);
  if (!orders.some(Boolean)) return { product, terms };
  const { origins, entries } = entriesIn(product, orders, terms);
  const { exact } = terms;
  const folding = findRealForms(orders, entries, exact && ((e) => exact(origins[e])));
  if (!folding) return { product, terms };

  const { isFolded, sign, twin } = folding;
  const folded = new ConeProduct(product.cones.map((cone, c) => (isFolded[c] ? halves[c]! : cone)));
  const [row, variable, value] = [terms.row.slice(), terms.variable.slice(), terms.value.slice()];
  shiftRows(row, product, folded, product.end(isFolded.indexOf(1)));
  // Of each pair of copies, the first takes its folded place, and the second goes.
  const kept: number[] = [];
  let [count, next] = [0, 0];
  const keepUpTo = (end: number) => {
    for (let from = next, to = count; to < from && from < end; from++, to++) {
      row[to] = row[from];
      variable[to] = variable[from];
      value[to] = value[from];
    }
    for (let t = next; exact && t < end; t++) kept.push(t);
    count += end - next;
    next = end + 1;
  };
  for (let e = 0; e < origins.length; e++) {
    const c = entries.block[e];
    const t = origins[e];
    if (!isFolded[c]) continue;
    if (twin[e] >= 0) {
      keepUpTo(t);
      continue;
    }
    row[t] = folded.starts[c] + foldedIndex(orders[c], folding.row[e], folding.column[e]);
    value[t] *= sign[e];
  }
  keepUpTo(row.length);
  return {
    product: folded,
    terms: {
      ...{ row: row.subarray(0, count), variable: variable.subarray(0, count) },
      value: value.subarray(0, count),
      exact:
        exact &&
        ((t) => (value[t] === terms.value[kept[t]] ? exact(kept[t]) : exact(kept[t]).negated())),
    },
  };
}

/** Renumbers the rows from `first` on, for cones before them that have shrunk. */
function shiftRows(rows: Int32Array, before: ConeProduct, after: ConeProduct, first: number): void {
  for (let t = first < before.length ? 0 : rows.length; t < rows.length; t++) {
    if (rows[t] < first) continue;
    const c = before.find(rows[t]);
    rows[t] += after.starts[c] - before.starts[c];
  }
}

/** The terms in the cones that have an order, as entries whose matrices are the variables. */
function entriesIn(product: ConeProduct, orders: number[], terms: Terms) {
  const all = new Int32Array(terms.row.length);
  const first = product.starts[orders.findIndex(Boolean)];
  let count = 0;
  for (let t = 0; t < all.length; t++)
    if (terms.row[t] >= first && orders[product.find(terms.row[t])] > 0) all[count++] = t;
  const [matrix, block, row, column] = Array.from({ length: 4 }, () => new Int32Array(count));
  const value = new Float64Array(count);
  for (let e = 0; e < count; e++) {
    const t = all[e];
    const c = (block[e] = product.find(terms.row[t]));
    const entry = entryOf(product.cones[c], terms.row[t] - product.starts[c]);
    matrix[e] = terms.variable[t];
    row[e] = entry.row;
    column[e] = entry.column;
    value[e] = terms.value[t];
  }
  return { origins: all.subarray(0, count), entries: { matrix, block, row, column, value } };
}
