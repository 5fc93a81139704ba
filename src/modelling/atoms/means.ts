import { diagonalMatrix, diagonalOf, total } from "../arrays/arithmetic.ts";
import { column, type Numeric, realData } from "../arrays/array.ts";
import { hermitianEigen } from "../arrays/eigen.ts";
import type { Linear } from "../arrays/linear.ts";
import { type Entry, isConstant, multiply, sqrt, subtract } from "../arrays/scalar.ts";
import { type Cone, nonnegativeCone } from "../cones.ts";
import { apply, auxiliaryMatrix, blockCone, type Caller, newUnknown } from "./epigraphs.ts";
import { logarithm } from "./exponentials.ts";

export function geometricMean(caller: Caller, entries: Entry[]): Entry {
  return apply(caller, [column(entries)], {
    curvature: -1,
    evaluate: (numbers) => meanOf(realData(numbers, caller.name).items),
    cones: (t) => geometricMeanCones(caller, entries, t),
  });
}

/** As in CVX, it is −∞ outside its domain. `noise` is how far below zero rounding may go. */
const meanOf = (values: number[], noise = 0): number =>
  values.some((value) => value < -noise)
    ? -Infinity
    : values.reduce((mean, value) => mean * Math.max(value, 0) ** (1 / values.length), 1);

export function root(caller: Caller, x: Entry): Entry {
  return isConstant(x) ? sqrt(x) : geometricMean(caller, [x, 1]);
}

/** Unknowns whose product can reach det A and no more, by Ben-Tal and Nemirovski's triangular factor. */
function pivotsOf(caller: Caller, a: Numeric): { cone: Cone; pivots: Entry[] } {
  const L = auxiliaryMatrix(caller, a.dims[0], "lower", [a]);
  const pivots = diagonalOf(L).items;
  return { cone: blockCone(caller, a, L, diagonalMatrix(pivots)), pivots };
}

function meanEigenvalue(caller: Caller, numbers: Numeric): number {
  const { values } = hermitianEigen(numbers, caller.name);
  return meanOf(values, values.length * Number.EPSILON * values[values.length - 1]);
}

export function rootOfDeterminant(caller: Caller, a: Numeric): Entry {
  return apply(caller, [a], {
    curvature: -1,
    evaluate: (numbers) => meanEigenvalue(caller, numbers),
    cones(t) {
      const { cone, pivots } = pivotsOf(caller, a);
      return [cone, ...geometricMeanCones(caller, pivots, t)];
    },
  });
}

export function logDet(caller: Caller, a: Numeric): Entry {
  if (caller.unknowns.approximatesLogarithms)
    return multiply(logarithm(caller, rootOfDeterminant(caller, a)), a.dims[0]);
  return apply(caller, [a], {
    curvature: -1,
    evaluate: (numbers) => a.dims[0] * Math.log(Math.max(meanEigenvalue(caller, numbers), 0)),
    cones(t) {
      const { cone, pivots } = pivotsOf(caller, a);
      const sum = total(pivots.map((pivot) => logarithm(caller, pivot)));
      return [cone, nonnegativeCone([subtract(sum, t)])];
    },
  });
}

/** t ≤ (Π entries)^(1/n), by a tree of 2×2 inequalities over the entries and copies of t. */
function geometricMeanCones(caller: Caller, entries: Entry[], t: Linear): Cone[] {
  const cones: Cone[] = [nonnegativeCone(entries)];
  const leaves = 2 ** Math.ceil(Math.log2(entries.length));
  // The mean is a separate unknown, so that t itself may be negative.
  const mean = newUnknown(caller);
  let level = Array.from({ length: leaves }, (_, k) => entries.at(k) ?? mean);
  while (level.length > 1) {
    const below = level;
    level = Array.from({ length: below.length / 2 }, (_, k) => {
      const root = newUnknown(caller);
      const [a, b, c] = [below[2 * k], root, below[2 * k + 1]].map((entry) => column([entry]));
      cones.push(blockCone(caller, a, b, c));
      return root;
    });
  }
  return [...cones, nonnegativeCone([subtract(level[0], mean), subtract(mean, t)])];
}
