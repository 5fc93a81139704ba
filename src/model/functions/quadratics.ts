import { Mistake } from "../mistake.ts";
import { adjoint, product, symmetricPart, total } from "../values/arithmetic.ts";
import { hermitianEigen } from "../values/eigen.ts";
import { type Affine, Linear, termsOf } from "../values/linear.ts";
import { add, affine, type Entry, isConstant, modulus, multiply, re } from "../values/scalar.ts";
import {
  at,
  column,
  hasVariables,
  mapEntries,
  matrix,
  type Numeric,
  sameDims,
  scalar,
  sizeText,
} from "../values/value.ts";
import type { BuiltIn, Call, Library } from "./call.ts";
import { apply, normCones } from "./epigraphs.ts";
import { alongOperand } from "./lines.ts";
import { largest } from "./norms.ts";

/** ‖x‖² / y, which as in CVX is infinite unless y > 0. */
function squaresOver(call: Call, entries: Entry[], y: Entry): Entry {
  return apply(call, [column(entries), scalar(y)], {
    curvature: 1,
    isNonnegative: true,
    evaluate: ({ items }, { items: [below] }) =>
      re(below) <= 0
        ? Infinity
        : items.reduce<number>((sum, x) => sum + modulus(x) ** 2, 0) / re(below),
    cones: (t) => normCones(call, [multiply(t, 0.5), y], entries),
  });
}

/** xᴴ Q x for a Q of data. Undefined when Q is indefinite. */
function definiteForm(call: Call, x: Numeric, Q: Numeric): Entry | undefined {
  const { values, vectors } = hermitianEigen(Q, call.name, "V");
  const noise = 1e-12 * Math.max(...values.map(Math.abs));
  const sign = values[0] < -noise ? -1 : 1;
  if (values.some((value) => sign * value < -noise)) return undefined;
  const along = product(adjoint(vectors), x);
  const parts = values.map((value, k) => multiply(at(along, k, 0), Math.sqrt(Math.abs(value))));
  return multiply(squaresOver(call, parts, 1), sign);
}

function quadraticForm(call: Call): Entry {
  const [x, Q] = [column(call.numeric(0).items), call.square(1)];
  if (Q.dims[0] !== x.items.length)
    throw new Mistake(`a vector of ${x.items.length} does not fit a ${sizeText(Q.dims)} matrix`);
  if (!hasVariables(x) || hasVariables(Q))
    return product(adjoint(x), product(symmetricPart(Q), x)).items[0];
  const form = definiteForm(call, x, Q);
  if (form === undefined)
    throw new Mistake("this is not a convex problem: the matrix in quad_form is indefinite");
  return form;
}

/** Σ aₖbₖ, as in x'*Q*x. Undefined unless that is convex or concave. */
export function innerProduct(call: Call, a: Affine[], b: Affine[]): Entry | undefined {
  const unknowns = [...new Set([...a, ...b].flatMap((entry) => termsOf(entry).unknowns))];
  const places = new Map(unknowns.map((unknown, k) => [unknown, k]));
  const [P, Q] = [a, b].map((entries) => {
    const slopes = matrix<number>(entries.length, unknowns.length, () => 0);
    entries
      .map(termsOf)
      .forEach(({ unknowns: own, coefficients }, i) =>
        own.forEach(
          (u, k) => (slopes.items[i + entries.length * (places.get(u) ?? 0)] = coefficients[k]),
        ),
      );
    return slopes;
  });
  const form = definiteForm(
    call,
    column(unknowns.map((u) => Linear.of(u))),
    product(adjoint(P), Q),
  );
  const rest = a.map((entry, k) => {
    const [p, q] = [termsOf(entry).constant, termsOf(b[k]).constant];
    return total([multiply(b[k], p), multiply(entry, q), -p * q]);
  });
  return form === undefined ? undefined : add(form, total(rest));
}

function quadOverLin(call: Call): Numeric {
  const [x, y] = [call.numeric(0), call.numeric(1)];
  const result = alongOperand(call, 2, x, (line, k) => [
    squaresOver(call, line, y.items[k] ?? y.items[0] ?? 0),
  ]);
  if (y.items.length !== 1 && !sameDims(y.dims, result.dims))
    throw new Mistake(
      `the second operand of quad_over_lin must be a scalar, or ${sizeText(result.dims)}`,
    );
  return result;
}

const entrywise = (value: (call: Call, x: Entry) => Entry): BuiltIn => [
  1,
  1,
  (call) => mapEntries(call.numeric(0), (x) => value(call, x)),
];

const positivePart = (call: Call, x: Entry) => largest(call, [x, 0]);

const sumOfSquares = (prepare = (_: Call, x: Entry) => x): BuiltIn => [
  1,
  2,
  (call) =>
    alongOperand(call, 1, call.numeric(0), (line) => [
      squaresOver(
        call,
        line.map((x) => prepare(call, x)),
        1,
      ),
    ]),
];

export function square(call: Call, x: Entry): Entry {
  return isConstant(x) ? multiply(x, x) : squaresOver(call, [affine(x)], 1);
}

export const QUADRATICS: Library = {
  square: entrywise(square),
  square_abs: entrywise((call, x) => squaresOver(call, [x], 1)),
  square_pos: entrywise((call, x) => square(call, positivePart(call, x))),
  inv_pos: entrywise((call, x) => squaresOver(call, [1], x)),
  sum_square: sumOfSquares(),
  sum_square_abs: sumOfSquares(),
  sum_square_pos: sumOfSquares(positivePart),
  quad_over_lin: [2, 3, quadOverLin],
  quad_form: [2, 2, (call) => scalar(quadraticForm(call))],
};
