import { DataMistake } from "../mistake.ts";
import { adjoint, product } from "./arithmetic.ts";
import { asSquare, at, hasVariables, identity, isSquare, matrix, type Numeric } from "./array.ts";
import { type Data, decompose } from "./lapack.ts";
import { divide, type Entry, modulus, multiply, re } from "./scalar.ts";

/** The leading rows and columns, without what lies below the diagonal. */
export const upperPart = (a: Data, rows = a.dims[0], columns = a.dims[1]): Data =>
  matrix(rows, columns, (i, j) => (i <= j ? at(a, i, j) : 0));

export function inverse(a: Numeric, user: string): Numeric {
  return solveSquare(a, identity(asSquare(a, user).dims[0]), user);
}

function solveSquare(a: Numeric, b: Numeric, user: string): Numeric {
  if (b.items.length === 0) return b;
  const [x, factors] = decompose(user, ["solve", ""], a, b);
  if (hasLostPivot(factors))
    throw new DataMistake(`${user} needs an invertible matrix, but this one is singular; try pinv`);
  return x;
}

/** Whether a pivot is no more than the rounding of the sum that gave it. */
function hasLostPivot(LU: Data): boolean {
  for (let k = 0; k < LU.dims[0]; k++) {
    let size = 0;
    for (let j = 0; j < k; j++) size += modulus(at(LU, k, j)) * modulus(at(LU, j, k));
    if (modulus(at(LU, k, k)) <= 2 * Number.EPSILON * size) return true;
  }
  return false;
}

export function determinant(a: Numeric, user: string): Entry {
  const [n] = asSquare(a, user).dims;
  if (n === 0) return 1;
  const [, LU, swaps] = decompose(
    user,
    ["solve", ""],
    a,
    matrix(n, 1, () => 0),
  );
  return swaps.items.reduce<Entry>(
    (whole, row, k) => multiply(whole, multiply(at(LU, k, k), row === k + 1 ? 1 : -1)),
    1,
  );
}

/** `a \ b`. Only b may depend on variables. */
export function leftDivide(a: Numeric, b: Numeric, user: string): Numeric {
  if (!isSquare(a)) return leastSquares(a, b, user);
  return hasVariables(b) ? product(inverse(a, user), b) : solveSquare(a, b, user);
}

/** As in MATLAB, the basic solution: only as many rows as the rank are nonzero. */
function leastSquares(a: Numeric, b: Numeric, user: string): Numeric {
  const [Q, R, order] = decompose(user, ["pivoted qr", "S"], a);
  const pivots = Array.from({ length: Q.dims[1] }, (_, k) => modulus(at(R, k, k)));
  const rank = rankOf(pivots, a.dims);
  const inRange = product(adjoint(matrix(a.dims[0], rank, (i, j) => at(Q, i, j))), b);
  const basic = leftDivide(upperPart(R, rank, rank), inRange, user);
  const places = order.items.map((_, i) => order.items.indexOf(i + 1));
  return matrix(a.dims[1], b.dims[1], (i, j) => (places[i] < rank ? at(basic, places[i], j) : 0));
}

/** The values descend. The factors are square (A), thin (S) or left out (N). */
export function singularValues(a: Numeric, user: string, factors: "A" | "S" | "N" = "N") {
  const [values, U, Vh] = decompose(user, ["singular", factors], a);
  return { U, values: values.items.map(re), V: adjoint(Vh) };
}

export function rankOf(values: number[], dims: number[], tolerance?: number): number {
  const least = tolerance ?? Math.max(...dims) * Number.EPSILON * values[0];
  return values.filter((value) => value > least).length;
}

export function pseudoInverse(a: Numeric, user: string, tolerance?: number): Numeric {
  const { U, values, V } = singularValues(a, user, "S");
  const rank = rankOf(values, a.dims, tolerance);
  return product(
    scaleColumns(V, (k) => (k < rank ? divide(1, values[k]) : 0)),
    adjoint(U),
  );
}

export function scaleColumns(a: Numeric, factor: (column: number) => Entry): Numeric {
  return matrix(a.dims[0], a.dims[1], (i, k) => multiply(at(a, i, k), factor(k)));
}

/** From the upper triangle. Where pivot `failedAt` is not positive, R is that of the rows before it. */
export function cholesky(a: Numeric, user: string): { R: Data; failedAt: number } {
  const [factor, failure] = decompose(user, ["cholesky", ""], asSquare(a, user));
  const failedAt = re(failure.items[0]);
  const order = failedAt > 0 ? failedAt - 1 : a.dims[0];
  return { R: upperPart(factor, order, order), failedAt };
}
