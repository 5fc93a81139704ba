import { adjoint, product, symmetricPart } from "../../modelling/arrays/arithmetic.ts";
import {
  column,
  hasVariables,
  type Numeric,
  sameDims,
  scalar,
  sizeText,
} from "../../modelling/arrays/array.ts";
import type { Entry } from "../../modelling/arrays/scalar.ts";
import { largest } from "../../modelling/atoms/norms.ts";
import { definiteForm, square, squaresOver } from "../../modelling/atoms/quadratics.ts";
import { Mistake } from "../../modelling/mistake.ts";
import type { BuiltIn, Call, Library } from "../interpreter/call.ts";
import { alongOperand, entrywise } from "./lines.ts";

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
