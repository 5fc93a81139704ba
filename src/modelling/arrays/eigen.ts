import { spend } from "../limits.ts";
import { DataMistake, Mistake } from "../mistake.ts";
import { adjoint, isComplex, product, symmetricPart } from "./arithmetic.ts";
import { asSquare, at, mapEntries, matrix, type Numeric, sameDims, sizeText } from "./array.ts";
import { cholesky, inverse } from "./dense.ts";
import { type Data, decompose } from "./lapack.ts";
import * as z from "./scalar.ts";
import { isHermitian } from "./symmetry.ts";

/** V finds the vectors too. */
type Job = "V" | "N";

/** Ascending. */
export function hermitianEigen(a: Numeric, user: string, job: Job = "N") {
  const [values, vectors] = decompose(user, ["hermitian", job], symmetricPart(asSquare(a, user)));
  return { values: values.items.map(z.re), vectors };
}

/** Of A v = λ B v, ordered and scaled as MATLAB does. */
export function eigen(
  A: Numeric,
  B: Numeric | undefined,
  user: string,
  job: Job,
): { values: z.Entry[]; vectors: Numeric } {
  if (!B && isHermitian(A)) return hermitianEigen(A, user, job);
  if (!B) {
    const [values, vectors] = decompose(user, ["eigen", job], asSquare(A, user));
    return { values: values.items, vectors };
  }
  if (!sameDims(asSquare(A, user).dims, B.dims))
    throw new Mistake(
      `${user} needs two matrices of one size, but these are ${sizeText(A.dims)} and ${sizeText(B.dims)}`,
    );
  const factor = isHermitian(A) && isHermitian(B) ? cholesky(B, user) : undefined;
  if (factor?.failedAt === 0) {
    const W = inverse(factor.R, user);
    const { values, vectors } = hermitianEigen(product(adjoint(W), product(A, W)), user, job);
    return { values, vectors: product(W, vectors) };
  }
  const [alpha, vectors, beta] = decompose(user, ["pencil", job], A, B);
  return { values: alpha.items.map((value, k) => z.divide(value, beta.items[k])), vectors };
}

/** Solves a triangular problem entry by entry: each column from the bottom up, the first column first. */
export function backwards(
  [rows, columns]: number[],
  entry: (i: number, j: number, sofar: Data) => z.Entry,
): Data {
  const X = matrix<z.Constant>(rows, columns, () => 0);
  for (let j = 0; j < columns; j++) {
    spend(4 * rows * (rows + columns));
    for (let i = rows - 1; i >= 0; i--) X.items[i + j * rows] = entry(i, j, X) as z.Constant;
  }
  return X;
}

/** Σ a(i, k) b(k, j), for k from `first` up to but not including `end`. */
export function partialProduct(a: Data, b: Data, [i, j]: number[], first: number, end: number) {
  let sum: z.Entry = 0;
  for (let k = first; k < end; k++) sum = z.add(sum, z.multiply(at(a, i, k), at(b, k, j)));
  return sum;
}

/** The X of A X + X B = C, by the method of Bartels and Stewart. */
export function sylvester(A: Numeric, B: Numeric, C: Numeric, user: string): Numeric {
  const [[U, S], [V, T]] = [A, B].map((M) => decompose(user, ["schur", ""], asSquare(M, user)));
  if (!sameDims(C.dims, [A.dims[0], B.dims[0]]))
    throw new Mistake(`the sizes of the matrices in ${user} do not match`);
  const right = product(adjoint(U), product(C, V));
  const Y = backwards(right.dims, (i, j, X) => {
    const pivot = z.add(at(S, i, i), at(T, j, j)) as z.Constant;
    if (z.modulus(pivot) <= 10 * Number.EPSILON * z.modulus(at(S, i, i)))
      throw new DataMistake(`the equation in ${user} has no unique solution`);
    const known = z.add(
      partialProduct(S, X, [i, j], i + 1, S.dims[0]),
      partialProduct(X, T, [i, j], 0, j),
    );
    return z.divide(z.subtract(at(right, i, j), known), pivot);
  });
  const X = product(U, product(Y, adjoint(V)));
  return [A, B, C].some(isComplex) ? X : mapEntries(X, z.realPart);
}
