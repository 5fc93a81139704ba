import type { ConstraintFinding } from "../problem/findings.ts";
import type { Numeric } from "./arrays/array.ts";
import type { Affine } from "./arrays/linear.ts";
import { affine, type Entry } from "./arrays/scalar.ts";
import { findAsymmetry, realForm, upperTriangle } from "./arrays/symmetry.ts";
import { Mistake } from "./mistake.ts";

/** The cones that only functions make, which are as in `Block`, and how many first rows may grow. */
const HEADS = { quadratic: 1, rotated: 2, exponential: 1, power: 2, squares: 0 };

/** Entries that must form a semidefinite matrix, be nonnegative, be zero, or lie in one of those. */
export interface Cone {
  kind: ConstraintFinding["kind"] | keyof typeof HEADS;
  exponent?: number;
  strict: boolean;
  order: number;
  /** Of a matrix, the upper triangle row by row. */
  entries: Affine[];
}

/** A cone that a constraint can be. */
export interface Relation extends Cone {
  kind: ConstraintFinding["kind"];
}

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

/** x ≥ y exp(t / y) */
export function exponentialCone(x: Entry, y: Entry, t: Entry): Cone {
  return { ...nonnegativeCone([x, y, t]), kind: "exponential" };
}

/** xᵅ y¹⁻ᵅ ≥ |t| */
export function powerCone(exponent: number, x: Entry, y: Entry, t: Entry): Cone {
  return { ...nonnegativeCone([x, y, t]), kind: "power", exponent };
}

/** A Hermitian matrix goes in by its real form. `subject` says what must be symmetric, for the message. */
export function semidefiniteCone(square: Numeric, subject: string): Relation {
  if (square.dims[0] <= 1) return nonnegativeCone(square.items);
  const real = realForm(square);
  const [i, j] = findAsymmetry(square) ?? [];
  if (i)
    throw new Mistake(
      `${subject} is not symmetric: entry (${i},${j}) differs from entry (${j},${i}); look for a missing transpose, or a variable that is not declared symmetric`,
    );
  return { kind: "matrix", strict: false, order: real.dims[0], entries: upperTriangle(real) };
}

/** A vector counts as a diagonal, except for what lies past the head of its cone. */
export function forEachEntry(
  cone: Cone,
  visit: (entry: Affine, row: number, column: number) => void,
): void {
  const { kind, order, entries } = cone;
  const isRelation = kind === "matrix" || kind === "entrywise" || kind === "equality";
  const head = isRelation ? order : HEADS[kind];
  for (let row = 0, k = 0; row < order; row++) {
    const end = kind === "matrix" ? order : row + 1;
    for (let column = row; column < end; column++)
      visit(entries[k++], row < head ? row : 0, column);
  }
}

export function isScalars({ kind }: Cone): boolean {
  return kind === "entrywise" || kind === "equality";
}

/** A row that holds whatever the variables are. */
export function saysNothing(cone: Cone, entry: Affine): boolean {
  const { kind, strict } = cone;
  if (!isScalars(cone)) return false;
  if (typeof entry !== "number") return entry.constant === Infinity;
  return kind === "equality" ? entry === 0 : strict ? entry > 0 : entry >= 0;
}
