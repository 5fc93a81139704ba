import { total } from "../arrays/arithmetic.ts";
import { column, realData } from "../arrays/array.ts";
import { type Entry, multiply, subtract } from "../arrays/scalar.ts";
import { type Cone, exponentialCone, nonnegativeCone } from "../cones.ts";
import { approximateLogarithmCones } from "./approximate-logarithm.ts";
import { apply, boundAbove, type Caller, newUnknown, type Shape } from "./epigraphs.ts";

// Functions that the exponential cone describes. Outside its domain each is infinite, as in CVX.

function ofReals(
  caller: Caller,
  operands: Entry[],
  evaluate: (x: number, y: number) => number,
  shape: Omit<Shape, "evaluate">,
): Entry {
  return apply(caller, [column(operands)], {
    ...shape,
    evaluate(numbers) {
      const [x, y] = realData(numbers, caller.name).items;
      return evaluate(x, y);
    },
  });
}

/** Of an affine or convex x. */
export function exponential(caller: Caller, x: Entry): Entry {
  return ofReals(caller, [x], Math.exp, {
    ...{ curvature: 1, isNonnegative: true },
    cones: (t) => exponentialAtMost(caller, x, t),
  });
}

function exponentialAtMost(caller: Caller, x: Entry, bound: Entry): Cone[] {
  const cones: Cone[] = [];
  cones.push(exponentialCone(bound, 1, boundAbove(caller, x, cones)));
  return cones;
}

/** Of an affine or concave x. */
export function logarithm(caller: Caller, x: Entry): Entry {
  return ofReals(caller, [x], (value) => Math.log(Math.max(value, 0)), {
    curvature: -1,
    cones: (t) =>
      caller.unknowns.approximatesLogarithms
        ? approximateLogarithmCones(caller, x, t)
        : [exponentialCone(x, 1, t)],
  });
}

const timesLogOfRatio = (x: number, y: number) =>
  x < 0 || y < 0 ? Infinity : x && x * Math.log(x / y);

/** −x log x */
export function entropy(caller: Caller, x: Entry): Entry {
  return ofReals(caller, [x], (value) => 0 - timesLogOfRatio(value, 1), {
    curvature: -1,
    cones: (t) => [exponentialCone(1, x, t)],
  });
}

/** x log(x / y), for an affine x and an affine or concave y. */
export function relativeEntropy(caller: Caller, x: Entry, y: Entry): Entry {
  return ofReals(caller, [x, y], timesLogOfRatio, {
    curvature: 1,
    cones: (t) => [exponentialCone(y, x, multiply(t, -1))],
  });
}

export function logSumExp(caller: Caller, entries: Entry[]): Entry {
  return apply(caller, [column(entries)], {
    curvature: 1,
    evaluate(numbers) {
      const { items } = realData(numbers, caller.name);
      const most = items.reduce((a, b) => Math.max(a, b), -Infinity);
      if (!Number.isFinite(most)) return most;
      return most + Math.log(items.reduce((sum, x) => sum + Math.exp(x - most), 0));
    },
    cones(t) {
      const shares = entries.map(() => newUnknown(caller));
      return [
        ...entries.flatMap((x, k) => exponentialAtMost(caller, subtract(x, t), shares[k])),
        nonnegativeCone([subtract(1, total(shares))]),
      ];
    },
  });
}
