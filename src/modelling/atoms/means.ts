import { diagonalMatrix, diagonalOf } from "../arrays/arithmetic.ts";
import { column, type Numeric, realData } from "../arrays/array.ts";
import { hermitianEigen } from "../arrays/eigen.ts";
import type { Linear } from "../arrays/linear.ts";
import { type Entry, isConstant, multiply, re, sqrt, subtract } from "../arrays/scalar.ts";
import { type Cone, nonnegativeCone } from "../cones.ts";
import { apply, auxiliaryMatrix, blockCone, type Caller, newUnknown } from "./epigraphs.ts";
import { logarithm } from "./logarithm.ts";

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

/** Ben-Tal and Nemirovski's description, by a triangular factor. */
export function rootOfDeterminant(caller: Caller, a: Numeric): Entry {
  return apply(caller, [a], {
    curvature: -1,
    evaluate(numbers) {
      const { values } = hermitianEigen(numbers, caller.name);
      return meanOf(values, values.length * Number.EPSILON * values[values.length - 1]);
    },
    cones(t) {
      const L = auxiliaryMatrix(caller, a.dims[0], "lower", [a]);
      const pivots = diagonalOf(L).items;
      return [
        blockCone(caller, a, L, diagonalMatrix(pivots)),
        ...geometricMeanCones(caller, pivots, t),
      ];
    },
  });
}

export function logDet(caller: Caller, a: Numeric): Entry {
  const root = rootOfDeterminant(caller, a);
  const logOfRoot = isConstant(root) ? Math.log(Math.max(re(root), 0)) : logarithm(caller, root);
  return multiply(logOfRoot, a.dims[0]);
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
