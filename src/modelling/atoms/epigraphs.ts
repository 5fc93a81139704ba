import { adjoint, isComplex } from "../arrays/arithmetic.ts";
import { column, hasVariables, mapEntries, matrix, type Numeric } from "../arrays/array.ts";
import { fromBlocks } from "../arrays/blocks.ts";
import { type Linear, termsOf } from "../arrays/linear.ts";
import {
  affine,
  cleanParts,
  conjugate,
  type Constant,
  type Entry,
  evaluated,
  fromParts,
  multiply,
  re,
  subtract,
} from "../arrays/scalar.ts";
import { type Cone, nonnegativeCone, quadraticCone, semidefiniteCone } from "../cones.ts";
import type { Atom, Unknowns } from "../unknowns.ts";

/** The function that a script has called: its name for messages, and where its unknowns go. */
export interface Caller {
  readonly name: string;
  readonly unknowns: Unknowns;
}

/** A function of arrays that is convex (1) or concave (−1), and has a conic description. */
export interface Shape extends Omit<Atom, "name" | "cones" | "valueAt"> {
  /** The value for operands that are numbers. */
  evaluate: (...operands: Numeric<Constant>[]) => Constant;
  /** Cones that hold exactly when `bound` is at least the function, or for a concave one at most. */
  cones: (bound: Linear) => Cone[];
}

/** The function's value for numbers, and otherwise a new unknown that bounds it. */
export function apply(
  caller: Caller,
  operands: Numeric[],
  { evaluate, cones, ...traits }: Shape,
): Entry {
  if (!operands.some(hasVariables)) return evaluate(...(operands as Numeric<Constant>[]));
  const valueAt: Atom["valueAt"] = (read) =>
    re(evaluate(...operands.map((operand) => mapEntries(operand, (e) => evaluated(e, read)))));
  return caller.unknowns.addAtom({ name: caller.name, ...traits, valueAt }, cones);
}

export const newUnknown = ({ name, unknowns }: Caller): Linear => unknowns.add({ name });

/** x itself if it is affine. A convex one gets a bound, whose constraint is added to `cones`. */
export function boundAbove(caller: Caller, x: Entry, cones: Cone[]): Entry {
  if (!termsOf(affine(x)).unknowns.some((unknown) => caller.unknowns.atoms.has(unknown))) return x;
  const bound = newUnknown(caller);
  cones.push(nonnegativeCone([subtract(bound, x)]));
  return bound;
}

/**
 * A quadratic cone with `under` beneath its norm. A complex entry goes in by its two parts, and one
 * such as norm(x), which is convex and never negative, by a bound on it.
 */
export function normCones(caller: Caller, head: Entry[], under: Entry[]): Cone[] {
  const bounds: Cone[] = [];
  const parts = under.flatMap((entry) =>
    caller.unknowns.isMagnitude(entry)
      ? boundAbove(caller, entry, bounds)
      : cleanParts(entry).filter((part, k) => k === 0 || part !== 0),
  );
  return [quadraticCone(head.length > 1 ? "rotated" : "quadratic", [...head, ...parts]), ...bounds];
}

/** The largest entry for `sign` 1, and the smallest for −1. */
export function extremeOf(
  caller: Caller,
  sign: 1 | -1,
  entries: Entry[],
  choose: (values: Constant[]) => Constant,
): Entry {
  return apply(caller, [column(entries)], {
    curvature: sign,
    isNonnegative: entries.some((x) =>
      typeof x === "number" ? x >= 0 : caller.unknowns.isMagnitude(x),
    ),
    evaluate: ({ items }) => choose(items),
    cones: (t) => [nonnegativeCone(entries.map((entry) => multiply(subtract(t, entry), sign)))],
  });
}

/** [A B; Bᴴ C] ⪰ 0 */
export function blockCone(caller: Caller, A: Numeric, B: Numeric, C: Numeric): Cone {
  const whole = fromBlocks([
    [A, B],
    [adjoint(B), C],
  ]);
  return semidefiniteCone(whole, `the matrix in ${caller.name}`);
}

/** A matrix of new unknowns, which only an epigraph uses. It is complex if `like` is. */
export function auxiliaryMatrix(
  caller: Caller,
  n: number,
  kind: "symmetric" | "lower",
  like: Numeric[],
): Numeric {
  const made: Entry[] = [];
  const hasTwoParts = like.some(isComplex);
  return matrix(n, n, (i, j) => {
    if (i >= j)
      return (made[i + j * n] = fromParts(
        newUnknown(caller),
        hasTwoParts && i > j ? newUnknown(caller) : 0,
      ));
    return kind === "symmetric" ? conjugate(made[j + i * n]) : 0;
  });
}
