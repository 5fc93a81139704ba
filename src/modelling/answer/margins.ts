import { addon, nativeBlocks } from "../../native/addon.ts";
import { type Affine, termsOf, valueAt } from "../arrays/linear.ts";
import { type Cone, forEachEntry } from "../cones.ts";
import type { Program } from "../program.ts";
import { exactValue } from "../unknowns.ts";

export interface Margin {
  value: number;
  /** Whether the inequality holds strictly, by more than the rounding in evaluating it. */
  isClear: boolean;
}

/** x with each atom's unknown, which only bounds its function, replaced by the function's value. */
export function withExactAtoms(program: Program, x: Float64Array): Float64Array {
  const exact = x.slice();
  for (const [unknown, atom] of program.atoms) {
    exact[unknown] = exactValue(atom, (entry) => valueAt(entry, exact)) ?? exact[unknown];
  }
  return exact;
}

/** A bound on the rounding error of `valueAt`. */
function roundingOf(entry: Affine, x: Float64Array): number {
  const { constant, unknowns, coefficients } = termsOf(entry);
  let size = Math.abs(constant);
  for (let k = 0; k < unknowns.length; k++) size += Math.abs(coefficients[k] * x[unknowns[k]]);
  return (unknowns.length + 1) * (Number.EPSILON / 2) * size;
}

export function marginOf(cone: Cone, x: Float64Array): Margin {
  const values = Float64Array.from(cone.entries, (entry) => valueAt(entry, x));
  if (cone.kind === "matrix") return matrixMargin(cone, values, x);
  if (cone.kind === "equality")
    return { value: values.reduce((a, b) => Math.min(a, 0 - Math.abs(b)), 0), isClear: false };
  return {
    value: values.reduce((a, b) => Math.min(a, b), Number.MAX_VALUE),
    isClear: values.every((v, k) => v === Infinity || v > roundingOf(cone.entries[k], x)),
  };
}

/** Definiteness is judged with a unit diagonal, where it does not depend on the states' units. */
function matrixMargin(cone: Cone, values: Float64Array, x: Float64Array): Margin {
  if (!values.every(Number.isFinite)) return { value: -Number.MAX_VALUE, isClear: false };
  const { order } = cone;
  const blocks = [{ kind: "semidefinite", order }] as const;
  const smallest = (matrix: Float64Array) => addon().eigenvalues(nativeBlocks(blocks), matrix)[0];
  const roots: number[] = [];
  let k = 0;
  forEachEntry(cone, (_, i, j) => {
    if (i === j) roots.push(Math.sqrt(values[k]));
    k++;
  });
  if (!roots.every((root) => root > 0)) return { value: smallest(values), isClear: false };

  const balanced = new Float64Array(values.length);
  const rowErrors = new Float64Array(order);
  k = 0;
  forEachEntry(cone, (entry, i, j) => {
    balanced[k] = values[k] / roots[i] / roots[j];
    const error = roundingOf(entry, x) / roots[i] / roots[j] + Number.EPSILON;
    rowErrors[i] += error;
    if (j > i) rowErrors[j] += error;
    k++;
  });
  const error = rowErrors.reduce((a, b) => Math.max(a, b));
  const isClear = balanced.every(Number.isFinite) && smallest(balanced) > 2 * error;
  // The inverse's largest eigenvalue keeps its digits when the rows differ greatly in size.
  const inverse = isClear && addon().invert(nativeBlocks(blocks), values);
  const value = inverse
    ? 1 / addon().eigenvalues(nativeBlocks(blocks), inverse)[order - 1]
    : smallest(values);
  return { value, isClear };
}

/** Whether every one of the cones holds at x by more than rounding, as no equality can. */
export function holdsClearly(program: Program, cones: readonly Cone[], x: Float64Array): boolean {
  const exact = withExactAtoms(program, x);
  return cones.every((cone) => marginOf(cone, exact).isClear);
}

/** Whether every strict one among the cones clearly holds at x. */
export function holdsStrictly(program: Program, cones: readonly Cone[], x: Float64Array): boolean {
  return holdsClearly(
    program,
    cones.filter(({ strict }) => strict),
    x,
  );
}
