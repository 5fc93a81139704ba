import { type Cone, nonnegativeCone, quadraticCone, semidefiniteCone } from "../cones.ts";
import type { Atom } from "../unknowns.ts";
import { adjoint, isComplex } from "../values/arithmetic.ts";
import { blockMatrix } from "../values/concatenate.ts";
import type { Linear } from "../values/linear.ts";
import {
  cleanParts,
  conjugate,
  type Constant,
  type Entry,
  evaluated,
  fromParts,
  re,
  multiply,
  subtract,
} from "../values/scalar.ts";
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
export interface Shape extends Omit<Atom, "name" | "cones" | "valueAt"> {
  /** The value for operands that are numbers. */
  evaluate: (...operands: Numeric<Constant>[]) => Constant;
  /** Cones that hold exactly when `bound` is at least the function, or for a concave one at most. */
  cones: (bound: Linear) => Cone[];
}

/** The function's value for numbers, and otherwise a new unknown that bounds it. */
export function apply(
  call: Call,
  operands: Numeric[],
  { evaluate, cones, ...traits }: Shape,
): Entry {
  if (!operands.some(hasVariables)) return evaluate(...(operands as Numeric<Constant>[]));
  const valueAt: Atom["valueAt"] = (read) =>
    re(evaluate(...operands.map((operand) => mapEntries(operand, (e) => evaluated(e, read)))));
  return call.around.unknowns.addAtom({ name: call.name, ...traits, valueAt }, cones);
}

export const newUnknown = ({ name, around }: Call): Linear => around.unknowns.add({ name });

/**
 * A quadratic cone with `under` beneath its norm. A complex entry goes in by its two parts, and one
 * such as norm(x), which is convex and never negative, by a bound on it.
 */
export function normCones(call: Call, head: Entry[], under: Entry[]): Cone[] {
  const excesses: Entry[] = [];
  const parts = under.flatMap((entry) => {
    if (!call.around.unknowns.isMagnitude(entry))
      return cleanParts(entry).filter((part, k) => k === 0 || part !== 0);
    const bound = newUnknown(call);
    excesses.push(subtract(bound, entry));
    return bound;
  });
  const cone = quadraticCone(head.length > 1 ? "rotated" : "quadratic", [...head, ...parts]);
  return excesses.length > 0 ? [cone, nonnegativeCone(excesses)] : [cone];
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
    isNonnegative: entries.some((x) =>
      typeof x === "number" ? x >= 0 : call.around.unknowns.isMagnitude(x),
    ),
    evaluate: ({ items }) => choose(items),
    cones: (t) => [nonnegativeCone(entries.map((entry) => multiply(subtract(t, entry), sign)))],
  });
}

export const timesIdentity = (entry: Entry, n: number): Numeric =>
  matrix(n, n, (i, j) => (i === j ? entry : 0));

/** [A B; Bᴴ C] ⪰ 0 */
export function blockCone(call: Call, A: Numeric, B: Numeric, C: Numeric): Cone {
  const whole = blockMatrix([
    [A, B],
    [adjoint(B), C],
  ]);
  return semidefiniteCone(asNumeric(whole), `the matrix in ${call.name}`);
}

/** A matrix of new unknowns, which only an epigraph uses. It is complex if `like` is. */
export function auxiliaryMatrix(
  call: Call,
  n: number,
  kind: "symmetric" | "lower",
  like: Numeric[],
): Numeric {
  const made: Entry[] = [];
  const hasTwoParts = like.some(isComplex);
  return matrix(n, n, (i, j) => {
    if (i >= j)
      return (made[i + j * n] = fromParts(
        newUnknown(call),
        hasTwoParts && i > j ? newUnknown(call) : 0,
      ));
    return kind === "symmetric" ? conjugate(made[j + i * n]) : 0;
  });
}

/** t ≤ (Π entries)^(1/n), by a tree of 2×2 inequalities over the entries and copies of t. */
export function geometricMeanCones(call: Call, entries: Entry[], t: Linear): Cone[] {
  const cones: Cone[] = [nonnegativeCone(entries)];
  const leaves = 2 ** Math.ceil(Math.log2(entries.length));
  // The mean is a separate unknown, so that t itself may be negative.
  const mean = newUnknown(call);
  let level = Array.from({ length: leaves }, (_, k) => entries.at(k) ?? mean);
  while (level.length > 1) {
    const below = level;
    level = Array.from({ length: below.length / 2 }, (_, k) => {
      const root = newUnknown(call);
      const [a, b, c] = [below[2 * k], root, below[2 * k + 1]].map((entry) => column([entry]));
      cones.push(blockCone(call, a, b, c));
      return root;
    });
  }
  return [...cones, nonnegativeCone([subtract(level[0], mean), subtract(mean, t)])];
}
