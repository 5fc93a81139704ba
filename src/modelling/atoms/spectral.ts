import {
  adjoint,
  minus,
  plus,
  product,
  scaled,
  timesIdentity,
  traceOf,
} from "../arrays/arithmetic.ts";
import { type Numeric, scalar } from "../arrays/array.ts";
import { cholesky, leftDivide } from "../arrays/dense.ts";
import { hermitianEigen } from "../arrays/eigen.ts";
import { add, type Constant, type Entry, multiply, re, subtract } from "../arrays/scalar.ts";
import { nonnegativeCone, semidefiniteCone } from "../cones.ts";
import { apply, auxiliaryMatrix, blockCone, type Caller, newUnknown } from "./epigraphs.ts";

// Functions of a Hermitian matrix.

/** The largest eigenvalue, or for `curvature` −1 the smallest. */
export function extremeEigenvalue(caller: Caller, a: Numeric, curvature: 1 | -1): Entry {
  return apply(caller, [a], {
    curvature,
    evaluate: (numbers) =>
      hermitianEigen(numbers, caller.name).values[curvature > 0 ? a.dims[0] - 1 : 0],
    cones(t) {
      const gap = scaled(minus(timesIdentity(t, a.dims[0]), a), curvature);
      return [semidefiniteCone(gap, `the matrix in ${caller.name}`)];
    },
  });
}

/** The sum of the `count` largest eigenvalues. */
export function eigenvalueSum(caller: Caller, a: Numeric, count: number): Entry {
  const [n] = a.dims;
  if (!(count > 0)) return 0;
  if (count >= n) return traceOf(a);
  return apply(caller, [a], {
    curvature: 1,
    evaluate: (numbers) =>
      hermitianEigen(numbers, caller.name)
        .values.toReversed()
        .reduce((sum, value, k) => sum + Math.max(0, Math.min(1, count - k)) * value, 0),
    cones(t) {
      const [level, Z] = [newUnknown(caller), auxiliaryMatrix(caller, n, "symmetric", [a])];
      const matrices = [Z, minus(plus(Z, timesIdentity(level, n)), a)];
      return [
        ...matrices.map((M) => semidefiniteCone(M, `the matrix in ${caller.name}`)),
        nonnegativeCone([subtract(t, add(multiply(level, count), traceOf(Z)))]),
      ];
    },
  });
}

/** tr(Xᴴ Y⁻¹ X), which as in CVX is infinite unless Y ≻ 0. */
export function matrixFraction(caller: Caller, X: Numeric, Y: Numeric): Entry {
  return apply(caller, [X, Y], {
    curvature: 1,
    isNonnegative: true,
    evaluate: (x, y) =>
      cholesky(y, caller.name).failedAt > 0
        ? Infinity
        : re(traceOf(product(adjoint(x), leftDivide(y, x, caller.name))) as Constant),
    cones(t) {
      if (X.dims[1] === 1) return [blockCone(caller, Y, X, scalar(t))];
      const Z = auxiliaryMatrix(caller, X.dims[1], "symmetric", [X, Y]);
      return [blockCone(caller, Y, X, Z), nonnegativeCone([subtract(t, traceOf(Z))])];
    },
  });
}
