import { pNorm } from "./powers.ts";
import { diagonalOf, timesIdentity, total } from "../arrays/arithmetic.ts";
import { column, isVector, type Numeric, scalar } from "../arrays/array.ts";
import { singularValues } from "../arrays/dense.ts";
import {
  add,
  type Entry,
  isAffine,
  isConstant,
  modulus,
  multiply,
  subtract,
} from "../arrays/scalar.ts";
import { nonnegativeCone } from "../cones.ts";
import { Mistake } from "../mistake.ts";
import {
  apply,
  auxiliaryMatrix,
  blockCone,
  type Caller,
  extremeOf,
  normCones,
} from "./epigraphs.ts";

export function absolute(caller: Caller, x: Entry): Entry {
  if (caller.unknowns.isMagnitude(x)) return x;
  return apply(caller, [scalar(x)], {
    curvature: 1,
    isNonnegative: true,
    evaluate: ({ items }) => modulus(items[0]),
    cones: (t) =>
      isAffine(x) ? [nonnegativeCone([subtract(t, x), add(t, x)])] : normCones(caller, [t], [x]),
  });
}

export const largest = (caller: Caller, entries: Entry[]): Entry =>
  extremeOf(caller, 1, entries, (values) =>
    (values as number[]).reduce((a, b) => Math.max(a, b), -Infinity),
  );

export function largestSingularValue(caller: Caller, a: Numeric): Entry {
  return apply(caller, [a], {
    curvature: 1,
    isNonnegative: true,
    evaluate: (numbers) =>
      isVector(numbers)
        ? numbers.items.reduce<number>((length, x) => Math.hypot(length, modulus(x)), 0)
        : singularValues(numbers, caller.name).values[0],
    cones: (t) =>
      a.dims[1] === 1
        ? normCones(caller, [t], a.items)
        : [blockCone(caller, timesIdentity(t, a.dims[0]), a, timesIdentity(t, a.dims[1]))],
  });
}

export function vectorNorm(caller: Caller, entries: Entry[], p: number): Entry {
  if (p === 2) return largestSingularValue(caller, column(entries));
  if (p > 1 && p < Infinity) return pNorm(caller, entries, p);
  const sizes = entries.map((entry) => absolute(caller, entry));
  if (p === 1) return total(sizes);
  if (p === Infinity) return largest(caller, sizes);
  if (!entries.every(isConstant) || !(p > 0))
    throw new Mistake(`the ${p}-norm is not convex; use an order of at least 1`);
  return (sizes as number[]).reduce((sum, size) => sum + size ** p, 0) ** (1 / p);
}

export function nuclearNorm(caller: Caller, a: Numeric): Entry {
  return apply(caller, [a], {
    curvature: 1,
    isNonnegative: true,
    evaluate: (numbers) => singularValues(numbers, caller.name).values.reduce((x, y) => x + y),
    cones(t) {
      const [U, V] = a.dims.map((n) => auxiliaryMatrix(caller, n, "symmetric", [a]));
      const traces = total([...diagonalOf(U).items, ...diagonalOf(V).items]);
      return [blockCone(caller, U, a, V), nonnegativeCone([subtract(multiply(t, 2), traces)])];
    },
  });
}
