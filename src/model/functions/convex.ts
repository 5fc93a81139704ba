import { nonnegativeCone, semidefiniteCone } from "../cones.ts";
import { adjoint, minus, plus, product, scaled, total } from "../values/arithmetic.ts";
import { cholesky, leftDivide } from "../values/dense.ts";
import { hermitianEigen } from "../values/eigen.ts";
import {
  add,
  type Constant,
  type Entry,
  isConstant,
  log,
  multiply,
  re,
  sqrt,
  subtract,
} from "../values/scalar.ts";
import { asReal, column, identity, mapEntries, type Numeric, scalar } from "../values/value.ts";
import { type BuiltIn, type Call, type Library, unary } from "./call.ts";
import {
  apply,
  auxiliaryMatrix,
  blockCone,
  geometricMeanCones,
  newUnknown,
  timesIdentity,
} from "./epigraphs.ts";
import { alongOperand } from "./lines.ts";
import { logarithm } from "./logarithm.ts";
import { diagonalMatrix, diagonalOf } from "./rearranging.ts";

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
        hermitianEigen(numbers, call.name).values[curvature > 0 ? a.dims[0] - 1 : 0],
      cones(t) {
        const gap = scaled(minus(timesIdentity(t, a.dims[0]), a), curvature);
        return [semidefiniteCone(gap, `the matrix in ${call.name}`)];
      },
    });
    return scalar(bound);
  },
];

/** The sum of the k largest eigenvalues, or for `curvature` −1 of the k smallest. */
const eigenvalueSum = (curvature: 1 | -1): BuiltIn => [
  2,
  2,
  (call) => {
    const a = scaled(symmetricOperand(call, 0), curvature);
    const [[n], count] = [a.dims, call.number(1)];
    if (!(count > 0)) return scalar(0);
    if (count >= n) return scalar(multiply(traceOf(a), curvature));
    const bound = apply(call, [a], {
      curvature: 1,
      evaluate: (numbers) =>
        hermitianEigen(numbers, call.name)
          .values.toReversed()
          .reduce((sum, value, k) => sum + Math.max(0, Math.min(1, count - k)) * value, 0),
      cones(t) {
        const [level, Z] = [newUnknown(call), auxiliaryMatrix(call, n, "symmetric", [a])];
        const matrices = [Z, minus(plus(Z, timesIdentity(level, n)), a)];
        return [
          ...matrices.map((M) => semidefiniteCone(M, `the matrix in ${call.name}`)),
          nonnegativeCone([subtract(t, add(multiply(level, count), traceOf(Z)))]),
        ];
      },
    });
    return scalar(multiply(bound, curvature));
  },
];

/** tr(Xᴴ Y⁻¹ X), which as in CVX is infinite unless Y ≻ 0. */
function fraction(call: Call, X: Numeric, Y: Numeric): Entry {
  return apply(call, [X, Y], {
    curvature: 1,
    isNonnegative: true,
    evaluate: (x, y) =>
      cholesky(y, call.name).failedAt > 0
        ? Infinity
        : re(traceOf(product(adjoint(x), leftDivide(y, x, call.name))) as Constant),
    cones(t) {
      if (X.dims[1] === 1) return [blockCone(call, Y, X, scalar(t))];
      const Z = auxiliaryMatrix(call, X.dims[1], "symmetric", [X, Y]);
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

/** As in CVX, it is −∞ outside its domain. `noise` is how far below zero rounding may go. */
const meanOf = (values: number[], noise = 0): number =>
  values.some((value) => value < -noise)
    ? -Infinity
    : values.reduce((mean, value) => mean * Math.max(value, 0) ** (1 / values.length), 1);

/** Ben-Tal and Nemirovski's description, by a triangular factor. */
export function rootOfDeterminant(call: Call): Entry {
  const a = symmetricOperand(call, 0);
  return apply(call, [a], {
    curvature: -1,
    evaluate(numbers) {
      const { values } = hermitianEigen(numbers, call.name);
      return meanOf(values, values.length * Number.EPSILON * values[values.length - 1]);
    },
    cones(t) {
      const L = auxiliaryMatrix(call, a.dims[0], "lower", [a]);
      const pivots = diagonalOf(L).items;
      return [
        blockCone(call, a, L, diagonalMatrix(pivots)),
        ...geometricMeanCones(call, pivots, t),
      ];
    },
  });
}

export function logDet(call: Call): Entry {
  const root = rootOfDeterminant(call);
  const logOfRoot = isConstant(root) ? Math.log(Math.max(re(root), 0)) : logarithm(call, root);
  return multiply(logOfRoot, call.square(0).dims[0]);
}

export function root(call: Call, x: Entry): Entry {
  return isConstant(x) ? sqrt(x) : geometricMean(call, [x, 1]);
}

export const geoMean = (call: Call) =>
  alongOperand(call, 1, call.numeric(0), (line) => [geometricMean(call, line)]);

const giving = (count: number, value: (call: Call) => Entry): BuiltIn => [
  count,
  count,
  (call) => scalar(value(call)),
];

export const CONVEX: Library = {
  lambda_max: extremeEigenvalue(1),
  lambda_min: extremeEigenvalue(-1),
  lambda_sum_largest: eigenvalueSum(1),
  lambda_sum_smallest: eigenvalueSum(-1),
  sqrt: unary((call) => mapEntries(call.numeric(0), (x) => root(call, x))),
  log: unary((call) =>
    mapEntries(call.numeric(0), (x) => (isConstant(x) ? log(x) : logarithm(call, x))),
  ),
  geo_mean: [1, 2, geoMean],
  matrix_frac: giving(2, (call) => fraction(call, call.matrix(0), symmetricOperand(call, 1))),
  trace_inv: giving(1, (call) =>
    fraction(call, identity(call.square(0).dims[0]), symmetricOperand(call, 0)),
  ),
  det_rootn: giving(1, rootOfDeterminant),
  log_det: giving(1, logDet),
};
