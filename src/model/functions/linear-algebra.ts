import { CHO, LU } from "ml-matrix";
import { DataMistake, Mistake } from "../mistake.ts";
import { product, symmetricPart, transpose } from "../values/arithmetic.ts";
import { concatenate } from "../values/concatenate.ts";
import * as dense from "../values/dense.ts";
import { generalEigen } from "../values/eigen.ts";
import type { Constant } from "../values/scalar.ts";
import {
  at,
  column,
  hasVariables,
  matrix,
  type Numeric,
  scalar,
  type Value,
} from "../values/value.ts";
import type { BuiltIn, Call, Library } from "./call.ts";
import { diagonalMatrix } from "./construction.ts";

const ofData = (compute: (a: Numeric<Constant>, name: string) => Value): BuiltIn => [
  1,
  1,
  (call) => compute(call.constant(0), call.name),
];

function inv(call: Call): Value {
  if (call.hasVariables)
    throw new Mistake(
      "the inverse of a variable is not linear; move this after cvx_end, use a Schur complement, or make the inverse the variable",
    );
  return dense.inverse(call.numeric(0), call.name);
}

function eig(call: Call): Value[] {
  const a = call.square(0);
  if (hasVariables(a))
    throw new Mistake("eig of a variable is not linear; use lambda_max or lambda_min");
  if (dense.isSymmetric(a) && !call.has(1)) {
    const { values, vectors } = dense.symmetricEigen(a, call.name);
    return call.outputs > 1 ? [vectors, diagonalMatrix(values)] : [column(values)];
  }
  const standard = call.has(1) ? product(dense.inverse(call.numeric(1), call.name), a) : a;
  const checked = dense.toLibrary(standard, call.name, 1);
  const { values, vectors } = generalEigen(checked.rows, (i, j) => checked.get(i, j));
  return call.outputs > 1 ? [vectors(), diagonalMatrix(values)] : [column(values)];
}

function chol(call: Call): Value[] {
  const factors = new CHO(dense.toLibrary(symmetricPart(call.square(0)), call.name, 0.25));
  const failed = !factors.isPositiveDefinite();
  if (failed && call.outputs < 2) throw new DataMistake("chol needs a positive definite matrix");
  const lower = dense.fromLibrary(factors.lowerTriangularMatrix);
  return [
    call.option(1, "lower", "upper") === "lower" ? lower : transpose(lower),
    scalar(Number(failed)),
  ];
}

/** The square U and V of a full decomposition. Rows of zeros complete the right vectors. */
function fullDecomposition(a: Numeric, name: string) {
  const rightVectors = (b: Numeric) => {
    const [rows, n] = b.dims;
    const padded = matrix(Math.max(rows, n), n, (i, j) => (i < rows ? at(b, i, j) : 0));
    return dense.singularValues(padded, name).V;
  };
  const { U, values, V } = dense.singularValues(a, name);
  const completed = (thin: Numeric, b: Numeric) => {
    const [n, known] = thin.dims;
    const all = known < n ? rightVectors(b) : thin;
    return matrix(n, n, (i, j) => at(j < known ? thin : all, i, j));
  };
  return { U: completed(U, transpose(U)), values, V: completed(V, transpose(V)) };
}

function svd(call: Call): Value[] {
  const a = call.constant(0);
  call.option(1, "econ");
  if (call.outputs < 2) return [column(dense.singularValues(a, call.name).values)];
  const { U, values, V } = (call.has(1) ? dense.singularValues : fullDecomposition)(a, call.name);
  return [U, matrix(U.dims[1], V.dims[1], (i, j) => (i === j ? values[i] : 0)), V];
}

function nullSpace(a: Numeric, name: string): Value {
  const { values, V } = fullDecomposition(a, name);
  const rank = dense.rankOf(values, a.dims);
  return matrix(a.dims[1], a.dims[1] - rank, (i, j) => at(V, i, j + rank));
}

function orth(a: Numeric, name: string): Value {
  const { U, values } = dense.singularValues(a, name);
  return matrix(a.dims[0], dense.rankOf(values, a.dims), (i, j) => at(U, i, j));
}

function rank(call: Call): Value {
  const a = call.constant(0);
  const { values } = dense.singularValues(a, call.name);
  return scalar(dense.rankOf(values, a.dims, call.has(1) ? call.number(1) : undefined));
}

function cond(a: Numeric, name: string): Value {
  const { values } = dense.singularValues(a, name);
  return scalar(values[0] / values[values.length - 1]);
}

function det(call: Call): Value {
  if (call.hasVariables) throw new Mistake("det of a variable is not convex; maximize det_rootn");
  return scalar(new LU(dense.toLibrary(call.square(0), call.name, 0.5)).determinant);
}

/** [B, AB, A²B, …] */
function krylov(A: Numeric, B: Numeric): Numeric {
  const blocks = [B];
  while (blocks.length < A.dims[0]) blocks.push(product(A, blocks[blocks.length - 1]));
  return concatenate(1, blocks) as Numeric;
}

export const LINEAR_ALGEBRA: Library = {
  inv: [1, 1, inv],
  pinv: ofData(dense.pseudoInverse),
  expm: ofData(dense.exponential),
  sqrtm: ofData(dense.squareRoot),
  null: ofData(nullSpace),
  orth: ofData(orth),
  cond: ofData(cond),
  det: [1, 1, det],
  rank: [1, 2, rank],
  eig: [1, 2, eig],
  svd: [1, 2, svd],
  chol: [1, 2, chol],
  ctrb: [2, 2, (call) => krylov(call.square(0), call.matrix(1))],
  obsv: [2, 2, (call) => transpose(krylov(transpose(call.square(0)), transpose(call.matrix(1))))],
};
