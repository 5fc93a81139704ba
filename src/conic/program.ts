import { isMatrix } from "../cones/kinds.ts";
import { addon } from "../native/addon.ts";
import type { Convention } from "../problem/convention.ts";
import type { Decimal } from "../problem/decimal.ts";
import { EntryList } from "../problem/entry-list.ts";
import type { Problem } from "../problem/problem.ts";
import { coneOf, ConeProduct, foldedIndex } from "../cones/stated.ts";

/** The row of the terms of c. */
export const OBJECTIVE = -1;
/** The variable of the terms of b. */
export const CONSTANT = -1;

/** The nonzeros of A, b and c, each position at most once, in no particular order. */
export interface Terms {
  readonly row: Int32Array;
  readonly variable: Int32Array;
  readonly value: Float64Array;
  /** A term with every digit. Without it, the doubles are exact. */
  readonly exact?: (term: number) => Decimal;
}

/**
 * A problem as CBF states it, of which SeDuMi's and SDPT3's are special cases:
 *
 *     minimise or maximise ⟨c, x⟩ + constant   with   x ∈ variables,  Ax + b ∈ rows
 *
 * c and each row of A act by the inner product, so entries off a matrix's diagonal count twice.
 * Coordinates in a `squares` cone have any sign, and half their squares count against the objective.
 */
export interface ConicProgram {
  /** 1 to minimise, −1 to maximise. */
  readonly sense: 1 | -1;
  readonly constant: number;
  readonly variables: ConeProduct;
  readonly rows: ConeProduct;
  readonly terms: Terms;
}

/** Collects terms in an `EntryList`, whose matrix and block stand for row and variable. */
export class TermList extends EntryList {
  addTerm(row: number, variable: number, value: number, origin = 0): void {
    this.add(row + 1, variable + 1, 0, 0, value, origin);
  }

  /** Sorted by row and variable; `merge` is as for `toEntries`. */
  toTerms(merge?: (first: number, later: number) => void): Terms {
    const { matrix, block, value } = this.toEntries(merge);
    return { row: matrix.map((i) => i - 1), variable: block.map((j) => j - 1), value };
  }
}

/**
 * Minimise ⟨b, λ⟩ with λ in the dual of the rows' cones, and sense × c − Aᵀλ in the dual of the
 * variables'. The program's own optimum is its constant − sense × this one's.
 */
export function dualOf({ sense, variables, rows, terms }: ConicProgram): ConicProgram {
  const { row, variable, exact } = terms;
  const signOf = (t: number) => (row[t] === OBJECTIVE ? sense : variable[t] === CONSTANT ? 1 : -1);
  const value = addon().dualValues(terms, sense);
  return {
    sense: 1,
    constant: 0,
    variables: rows.dual(),
    rows: variables.dual(),
    terms: {
      ...{ row: variable, variable: row, value },
      exact: exact && ((t) => (signOf(t) > 0 ? exact(t) : exact(t).negated())),
    },
  };
}

/**
 * The side of the pair (1)–(2) that the convention calls primal, with the convention's objective.
 * The variables are X, or else SDPA's x, which is −y.
 */
export function programOf(problem: Problem, { primal, sign, constant }: Convention): ConicProgram {
  const { blocks, b, entries, exact } = problem;
  const matrix = new ConeProduct(blocks.map(coneOf));
  const inX = primal === "X";
  const count = entries.value.length;
  const costs = Array.from(b.keys()).filter((i) => b[i] !== 0);
  const index = new Int32Array(count + costs.length);
  const coordinate = new Int32Array(index.length).fill(-1);
  for (let e = 0; e < count; e++) {
    const block = blocks[entries.block[e]];
    const [i, j] = [entries.row[e], entries.column[e]];
    index[e] = entries.matrix[e] - 1;
    coordinate[e] =
      matrix.starts[entries.block[e]] + (isMatrix(block) ? foldedIndex(block.order, i, j) : i);
  }
  index.set(costs, count);

  const signOf = (t: number) => (t >= count ? (inX ? -1 : -sign) : inX && index[t] < 0 ? sign : 1);
  const value = Float64Array.from(
    index,
    (i, t) => signOf(t) * (t < count ? entries.value[t] : b[i]),
  );
  const exactTerm =
    exact &&
    ((t: number) => {
      const written = t < count ? exact.value(t) : exact.b(index[t]);
      return signOf(t) > 0 ? written : written.negated();
    });
  const vector = new ConeProduct(b.length ? [{ kind: inX ? "zero" : "free", size: b.length }] : []);
  return {
    sense: inX === sign > 0 ? 1 : -1,
    constant,
    variables: inX ? matrix : vector,
    rows: inX ? vector : matrix.dual(),
    terms: {
      row: inX ? index : coordinate,
      variable: inX ? coordinate : index,
      value,
      exact: exactTerm,
    },
  };
}
