import { nonnegativeCone, quadraticCone, semidefiniteCone } from "../cones.ts";
import { Mistake } from "../mistake.ts";
import { minus, product, scaled, total, transpose } from "../values/arithmetic.ts";
import { inverse, symmetricEigen } from "../values/dense.ts";
import { type Constant, divide, type Entry, multiply, sqrt, subtract } from "../values/scalar.ts";
import {
  asReal,
  at,
  column,
  hasVariables,
  identity,
  mapEntries,
  type Numeric,
  scalar,
  sizeText,
} from "../values/value.ts";
import type { BuiltIn, Call, Library } from "./call.ts";
import { diagonalMatrix, diagonalOf } from "./construction.ts";
import {
  apply,
  auxiliaryMatrix,
  blockCone,
  geometricMeanCones,
  timesIdentity,
} from "./epigraphs.ts";
import { alongLines } from "./reductions.ts";

const traceOf = (a: Numeric): Entry => total(diagonalOf(a).items);

function symmetricOperand(call: Call, k: number): Numeric {
  const a = call.square(k);
  semidefiniteCone(a, `the matrix in ${call.name}`);
  return a;
}

const extremeEigenvalue = (curvature: 1 | -1): BuiltIn => [
  1,
  1,
  (call) => {
    const a = symmetricOperand(call, 0);
    const bound = apply(call, [a], {
      curvature,
      evaluate: (numbers) =>
        symmetricEigen(numbers, call.name).values[curvature > 0 ? a.dims[0] - 1 : 0],
      cones(t) {
        const gap = scaled(minus(timesIdentity(t, a.dims[0]), a), curvature);
        return [semidefiniteCone(gap, `the matrix in ${call.name}`)];
      },
    });
    return scalar(bound);
  },
];

/** ‖x‖² / y */
function squaresOver(call: Call, entries: Entry[], y: Entry): Entry {
  const x = column(entries);
  return apply(call, [x, scalar(y)], {
    curvature: 1,
    evaluate: (a, b) => divide(product(transpose(a), a).items[0], b.items[0]) as Constant,
    cones: (t) => [quadraticCone("rotated", [multiply(t, 0.5), y, ...entries])],
  });
}

/** tr(Xᵀ Y⁻¹ X), for Y ≻ 0. */
function fraction(call: Call, X: Numeric, Y: Numeric): Entry {
  return apply(call, [X, Y], {
    curvature: 1,
    evaluate: (x, y) =>
      traceOf(product(transpose(x), product(inverse(y, call.name), x))) as Constant,
    cones(t) {
      if (X.dims[1] === 1) return [blockCone(call, Y, X, scalar(t))];
      const Z = auxiliaryMatrix(call, X.dims[1], "symmetric");
      return [blockCone(call, Y, X, Z), nonnegativeCone([subtract(t, traceOf(Z))])];
    },
  });
}

function geometricMean(call: Call, entries: Entry[]): Entry {
  return apply(call, [column(entries)], {
    curvature: -1,
    evaluate: (numbers) => meanOf(asReal(numbers, call.name).items),
    cones: (t) => geometricMeanCones(call, entries, t),
  });
}

const meanOf = (values: number[]): number =>
  values.reduce((mean, value) => mean * Math.max(value, 0) ** (1 / values.length), 1);

/** Ben-Tal and Nemirovski's description, by a triangular factor. */
function rootOfDeterminant(call: Call): Entry {
  const a = symmetricOperand(call, 0);
  return apply(call, [a], {
    curvature: -1,
    evaluate: (numbers) => meanOf(symmetricEigen(numbers, call.name).values),
    cones(t) {
      const L = auxiliaryMatrix(call, a.dims[0], "lower");
      const pivots = diagonalOf(L).items;
      return [
        blockCone(call, a, L, diagonalMatrix(pivots)),
        ...geometricMeanCones(call, pivots, t),
      ];
    },
  });
}

function quadraticForm(call: Call): Entry {
  const [x, Q] = [column(call.numeric(0).items), call.square(1)];
  if (Q.dims[0] !== x.items.length)
    throw new Mistake(`a vector of ${x.items.length} does not fit a ${sizeText(Q.dims)} matrix`);
  if (!hasVariables(x) || hasVariables(Q)) return product(transpose(x), product(Q, x)).items[0];
  const { values, vectors } = symmetricEigen(Q, call.name);
  const noise = 1e-12 * Math.max(...values.map(Math.abs));
  const sign = values[0] < -noise ? -1 : 1;
  if (values.some((value) => sign * value < -noise))
    throw new Mistake("this is not a convex problem: the matrix in quad_form is indefinite");
  const along = product(transpose(vectors), x);
  const parts = values.map((value, k) => multiply(at(along, k, 0), Math.sqrt(Math.abs(value))));
  return multiply(squaresOver(call, parts, 1), sign);
}

function root(call: Call, x: Entry): Entry {
  return call.hasVariables ? geometricMean(call, [x, 1]) : sqrt(x as Constant);
}

const giving = (count: number, value: (call: Call) => Entry): BuiltIn => [
  count,
  count,
  (call) => scalar(value(call)),
];

const entrywise = (value: (call: Call, x: Entry) => Entry): BuiltIn => [
  1,
  1,
  (call) => mapEntries(call.numeric(0), (x) => value(call, x)),
];

const linewise = (value: (call: Call, line: Entry[]) => Entry): BuiltIn => [
  1,
  2,
  (call) => alongLines(call, 1, call.numeric(0), (line) => [value(call, line)]),
];

function quadOverLin(call: Call): Entry {
  const { items } = call.numeric(1);
  if (items.length !== 1) throw new Mistake("the second operand of quad_over_lin must be a scalar");
  return squaresOver(call, call.numeric(0).items, items[0]);
}

export const CONVEX: Library = {
  lambda_max: extremeEigenvalue(1),
  lambda_min: extremeEigenvalue(-1),
  square: entrywise((call, x) => squaresOver(call, [x], 1)),
  inv_pos: entrywise((call, x) => squaresOver(call, [1], x)),
  sqrt: entrywise(root),
  sum_square: linewise((call, line) => squaresOver(call, line, 1)),
  geo_mean: linewise(geometricMean),
  quad_over_lin: giving(2, quadOverLin),
  quad_form: giving(2, quadraticForm),
  matrix_frac: giving(2, (call) => fraction(call, call.matrix(0), symmetricOperand(call, 1))),
  trace_inv: giving(1, (call) =>
    fraction(call, identity(call.square(0).dims[0]), symmetricOperand(call, 0)),
  ),
  det_rootn: giving(1, rootOfDeterminant),
};
