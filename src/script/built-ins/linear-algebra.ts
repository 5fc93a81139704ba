import { adjoint, diagonalMatrix } from "../../modelling/arrays/arithmetic.ts";
import {
  at,
  column,
  hasVariables,
  isVector,
  mapEntries,
  matrix,
  type Numeric,
  row,
  scalar,
  withoutVariables,
} from "../../modelling/arrays/array.ts";
import * as dense from "../../modelling/arrays/dense.ts";
import { eigen, sylvester } from "../../modelling/arrays/eigen.ts";
import { decompose } from "../../modelling/arrays/lapack.ts";
import { exponential, squareRoot } from "../../modelling/arrays/matrix-functions.ts";
import { convolve, fromRoots, withoutLeadingZeros } from "../../modelling/arrays/polynomials.ts";
import { add, divide, type Entry, multiply, realPart } from "../../modelling/arrays/scalar.ts";
import { DataMistake, Mistake } from "../../modelling/mistake.ts";
import { binary, type BuiltIn, type Call, type Library, unary } from "../interpreter/call.ts";
import { isEmpty, type Value } from "../values/value.ts";

const ofData = (compute: (a: Numeric, name: string) => Value): BuiltIn =>
  unary((call) => compute(call.constant(0), call.name));

function inv(call: Call): Value {
  if (call.hasVariables)
    throw new Mistake(
      "the inverse of a variable is not linear; move this after the solve, use a Schur complement, or make the inverse the variable",
    );
  return dense.inverse(call.numeric(0), call.name);
}

function eig(call: Call): Value[] {
  const a = call.square(0);
  if (hasVariables(a))
    throw new Mistake("eig of a variable is not linear; use lambda_max or lambda_min");
  if (isEmpty(a)) return [a, a];
  const b = call.has(1) ? call.square(1) : undefined;
  const { values, vectors } = eigen(a, b, call.name, call.outputs > 1 ? "V" : "N");
  return call.outputs > 1 ? [vectors, diagonalMatrix(values)] : [column(values)];
}

function chol(call: Call): Value[] {
  const turn = call.word(1, "lower", "upper") === "lower" ? adjoint : (a: Numeric) => a;
  const { R, failedAt } = dense.cholesky(turn(call.square(0)), call.name);
  if (failedAt > 0 && call.outputs < 2)
    throw new DataMistake("chol needs a positive definite matrix");
  return [turn(R), scalar(failedAt)];
}

function svd(call: Call): Value[] {
  const a = call.constant(0);
  // svd(A, 0) is thin for a tall matrix only.
  const isThin = call.option(1, "econ") ?? (call.has(1) && a.dims[0] > a.dims[1]);
  if (call.outputs < 2) return [column(dense.singularValues(a, call.name).values)];
  const { U, values, V } = dense.singularValues(a, call.name, isThin ? "S" : "A");
  return [U, matrix(U.dims[1], V.dims[1], (i, j) => (i === j ? values[i] : 0)), V];
}

function qr(call: Call): Value[] {
  call.option(1, "econ");
  const [Q, R] = decompose(call.name, ["qr", call.has(1) ? "S" : "A"], call.constant(0));
  const upper = dense.upperPart(R, Q.dims[1]);
  return call.outputs > 1 ? [Q, upper] : [upper];
}

function nullSpace(a: Numeric, name: string): Value {
  const { values, V } = dense.singularValues(a, name, a.dims[0] < a.dims[1] ? "A" : "S");
  const rank = dense.rankOf(values, a.dims);
  return matrix(a.dims[1], a.dims[1] - rank, (i, j) => at(V, i, j + rank));
}

function orth(a: Numeric, name: string): Value {
  const { U, values } = dense.singularValues(a, name, "S");
  return matrix(a.dims[0], dense.rankOf(values, a.dims), (i, j) => at(U, i, j));
}

function toleranceOf(call: Call): number | undefined {
  if (!call.has(1)) return undefined;
  if (call.number(1) >= 0) return call.number(1);
  throw new DataMistake(`${call.name} needs a tolerance that is not negative`);
}

function rank(call: Call): Value {
  const a = call.constant(0);
  const values = isEmpty(a) ? [] : dense.singularValues(a, call.name).values;
  return scalar(dense.rankOf(values, a.dims, toleranceOf(call)));
}

function cond(a: Numeric, name: string): Value {
  const { values } = dense.singularValues(a, name);
  return scalar(values[0] / values[values.length - 1] || Infinity);
}

function det(call: Call): Value {
  if (call.hasVariables) throw new Mistake("det of a variable is not convex; maximize det_rootn");
  return scalar(dense.determinant(call.square(0), call.name));
}

/** The coefficients are real where the roots come in conjugate pairs. */
export function characteristic(a: Numeric, name: string): Numeric {
  const roots = isVector(a) || isEmpty(a) ? a.items : eigen(a, undefined, name, "N").values;
  const keysOf = (z: Numeric) =>
    z.items
      .map((root) => JSON.stringify(root))
      .sort()
      .join();
  const isReal = keysOf(row(roots)) === keysOf(adjoint(row(roots)));
  return row(fromRoots(roots).map((c) => (isReal ? realPart(c) : c)));
}

export function rootsOf(coefficients: Entry[], name: string): Numeric {
  const [lead, ...rest] = withoutLeadingZeros(coefficients);
  const n = rest.findLastIndex((c) => c !== 0) + 1;
  const companion = matrix(n, n, (i, j) =>
    i === 0 ? divide(multiply(rest[j], -1), lead) : Number(i === j + 1),
  );
  const nonzero = n > 0 ? eigen(companion, undefined, name, "N").values : [];
  return column([...rest.slice(n), ...nonzero]);
}

function polyval(call: Call): Value {
  const { items } = call.vector(0);
  return mapEntries(call.constant(1), (x) => items.reduce((sum, c) => add(multiply(sum, x), c)));
}

function conv(call: Call): Value {
  const [a, b] = [call.vector(0), call.vector(1)];
  const longer = a.items.length > b.items.length ? a : b;
  return (longer.dims[0] === 1 ? row : column)(convolve(a.items, b.items));
}

export const LINEAR_ALGEBRA: Library = {
  inv: unary(inv),
  pinv: [1, 2, (call) => dense.pseudoInverse(call.constant(0), call.name, toleranceOf(call))],
  expm: ofData(exponential),
  sqrtm: ofData(squareRoot),
  null: ofData(nullSpace),
  orth: ofData(orth),
  cond: ofData(cond),
  det: unary(det),
  rank: [1, 2, rank],
  eig: [1, 2, eig],
  svd: [1, 2, svd],
  qr: [1, 2, qr],
  chol: [1, 2, chol],
  sylvester: [
    3,
    3,
    (call) => sylvester(call.square(0), call.square(1), call.constant(2), call.name),
  ],
  poly: ofData(characteristic),
  roots: unary((call) => rootsOf(withoutVariables(call.vector(0), call.name).items, call.name)),
  polyval: binary(polyval),
  conv: binary(conv),
};
