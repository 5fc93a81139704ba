import { forEachCopy } from "../cones/hermitian.ts";
import {
  ConeProduct,
  dimensionOf,
  foldedCone,
  foldedIndex,
  triangleIndex,
} from "../cones/stated.ts";
import { addon } from "../native/addon.ts";
import { nativeAxis, type Places } from "../native/conic.ts";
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

/**
 * For each coordinate of a product: the one that it copies in the same product with some cones
 * folded, and its sign. As in problem/real-form.ts, a real form has half of a multiplier in each copy.
 */
export function statedCopies(folded: ConeProduct, stated: ConeProduct): Places {
  const indices = new Int32Array(stated.length).fill(-1);
  const [factors, shares] = [1, 1].map((one) => new Float64Array(stated.length).fill(one));
  folded.cones.forEach((cone, c) => {
    const [{ size }, first] = [stated.cones[c], stated.starts[c]];
    let own = folded.starts[c];
    const copy = (i: number, j: number, sign: number) => {
      const k = first + triangleIndex(size, i, j);
      indices[k] = own;
      factors[k] = sign;
      shares[k] = sign / 2;
    };
    if (cone.size === size)
      for (let k = 0, count = dimensionOf(cone); k < count; k++) indices[first + k] = own + k;
    else
      for (let i = 0; i < cone.size; i++)
        for (let j = 0; j < cone.size; j++) {
          own = folded.starts[c] + foldedIndex(cone.size, i, j);
          forEachCopy(cone.size, i, j, copy);
        }
  });
  return { indices, factors, shares };
}

function transposed(terms: Terms): Terms {
  return { ...terms, row: terms.variable, variable: terms.row };
}

function foldRows(product: ConeProduct, terms: Terms): { product: ConeProduct; terms: Terms } {
  const halves = product.cones.map(foldedCone);
  if (!halves.some(Boolean)) return { product, terms };
  const { exact } = terms;
  const signed = (t: number, like: number) =>
    terms.value[t] === like ? exact!(t) : exact!(t).negated();
  const { isFolded, origin, ...folded } = addon().foldTerms(
    nativeAxis(product),
    Int32Array.from(halves, (cone) => cone?.size ?? 0),
    terms,
    exact && ((t, other) => exact(t).minus(signed(other, terms.value[t])).sign === 0),
  );
  if (!isFolded.includes(1)) return { product, terms };
  return {
    product: new ConeProduct(product.cones.map((cone, c) => (isFolded[c] ? halves[c]! : cone))),
    terms: { ...folded, exact: exact && ((t) => signed(origin[t], folded.value[t])) },
  };
}
