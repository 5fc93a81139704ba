import { nonnegativeCone, semidefiniteCone } from "../cones.ts";
import type { Cone } from "../program.ts";
import { transpose } from "../values/arithmetic.ts";
import { blockMatrix } from "../values/concatenate.ts";
import { Linear, valueAt } from "../values/linear.ts";
import { affine, type Constant, type Entry, multiply, subtract } from "../values/scalar.ts";
import {
  asNumeric,
  column,
  hasVariables,
  mapEntries,
  matrix,
  type Numeric,
} from "../values/value.ts";
import type { Call } from "./call.ts";

/** A function of arrays that is convex (1) or concave (−1), and has a semidefinite description. */
export interface Shape {
  curvature: 1 | -1;
  /** The value for operands that are numbers. */
  evaluate: (...operands: Numeric<Constant>[]) => Constant;
  /** Cones that hold exactly when `bound` is at least the function, or for a concave one at most. */
  cones: (bound: Linear) => Cone[];
}

/** The function's value for numbers, and otherwise a new unknown that bounds it. */
export function apply(
  call: Call,
  operands: Numeric[],
  { curvature, evaluate, cones }: Shape,
): Entry {
  if (!operands.some(hasVariables)) return evaluate(...(operands as Numeric<Constant>[]));
  const at = (x: Float64Array) =>
    evaluate(...operands.map((operand) => mapEntries(operand, (e) => valueAt(affine(e), x))));
  const atom = { name: call.name, curvature, valueAt: (x: Float64Array) => at(x) as number };
  return call.around.program.newAtom(atom, cones);
}

/** The largest entry for `sign` 1, and the smallest for −1. */
export function extremeOf(
  call: Call,
  sign: 1 | -1,
  entries: Entry[],
  choose: (values: Constant[]) => Constant,
): Entry {
  return apply(call, [column(entries)], {
    curvature: sign,
    evaluate: ({ items }) => choose(items),
    cones: (t) => [nonnegativeCone(entries.map((entry) => multiply(subtract(t, entry), sign)))],
  });
}

export const timesIdentity = (entry: Entry, n: number): Numeric =>
  matrix(n, n, (i, j) => (i === j ? entry : 0));

/** [A B; Bᵀ C] ⪰ 0 */
export function blockCone(call: Call, A: Numeric, B: Numeric, C: Numeric): Cone {
  const whole = blockMatrix([
    [A, B],
    [transpose(B), C],
  ]);
  return semidefiniteCone(asNumeric(whole), `the matrix in ${call.name}`);
}

/** A matrix of new unknowns, which only an epigraph uses. */
export function auxiliaryMatrix(call: Call, n: number, kind: "symmetric" | "lower"): Numeric {
  const made: Entry[] = [];
  return matrix(n, n, (i, j) => {
    if (i >= j) return (made[i + j * n] = call.around.program.newUnknown(call.name));
    return kind === "symmetric" ? made[j + i * n] : 0;
  });
}

/** t ≤ (Π entries)^(1/n), by a tree of 2×2 inequalities over the entries and copies of t. */
export function geometricMeanCones(call: Call, entries: Entry[], t: Linear): Cone[] {
  const cones: Cone[] = [nonnegativeCone(entries)];
  const leaves = 2 ** Math.ceil(Math.log2(entries.length));
  // The mean is a separate unknown, so that t itself may be negative.
  const mean = call.around.program.newUnknown(call.name);
  let level = Array.from({ length: leaves }, (_, k) => entries.at(k) ?? mean);
  while (level.length > 1) {
    const below = level;
    level = Array.from({ length: below.length / 2 }, (_, k) => {
      const root = call.around.program.newUnknown(call.name);
      const [a, b, c] = [below[2 * k], root, below[2 * k + 1]].map((entry) => column([entry]));
      cones.push(blockCone(call, a, b, c));
      return root;
    });
  }
  return [...cones, nonnegativeCone([subtract(level[0], mean), subtract(mean, t)])];
}
