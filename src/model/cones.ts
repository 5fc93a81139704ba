import { Mistake } from "./mistake.ts";
import type { Cone, Relation } from "./program.ts";
import { affine, type Entry } from "./values/scalar.ts";
import { findAsymmetry, upperTriangle } from "./values/symmetry.ts";
import type { Numeric } from "./values/value.ts";

export function nonnegativeCone(entries: Entry[]): Relation {
  return { kind: "entrywise", strict: false, order: entries.length, entries: entries.map(affine) };
}

export function zeroCone(entries: Entry[]): Relation {
  return { ...nonnegativeCone(entries), kind: "equality" };
}

/** t ≥ ‖u‖ for the entries (t, u), or when rotated 2tv ≥ ‖u‖² for (t, v, u). */
export function quadraticCone(kind: "quadratic" | "rotated", entries: Entry[]): Cone {
  return { ...nonnegativeCone(entries), kind };
}

/** `subject` says what must be symmetric, for the message. */
export function semidefiniteCone(square: Numeric, subject: string): Relation {
  const [order] = square.dims;
  if (order <= 1) return nonnegativeCone(square.items);
  const [i, j] = findAsymmetry(square) ?? [];
  if (i)
    throw new Mistake(
      `${subject} is not symmetric: entry (${i},${j}) differs from entry (${j},${i}); look for a missing transpose, or a variable that is not declared symmetric`,
    );
  return { kind: "matrix", strict: false, order, entries: upperTriangle(square) };
}
