import { at, isSquare, matrix, type Numeric } from "./array.ts";
import { type Affine, combine, largestCoefficient, termsOf } from "./linear.ts";
import { imaginaryPart, isAffine, realPart } from "./scalar.ts";

/** Far above the rounding in products and inverses of data, and far below a slip. */
const TOLERANCE = 1e-9;
/** What is left where a variable cancels out, relative to the largest coefficient of all. */
const NOISE = 1e-15;
const CONSTANT = -1;

/** A real matrix itself, and otherwise [Re −Im; Im Re], which is symmetric if it was Hermitian. */
export function realForm(a: Numeric): Numeric<Affine> {
  if (a.items.every(isAffine)) return a as Numeric<Affine>;
  const [rows, columns] = a.dims;
  return matrix(2 * rows, 2 * columns, (i, j) => {
    const z = at(a, i % rows, j % columns);
    if (i < rows === j < columns) return realPart(z);
    return i < rows ? combine(-1, imaginaryPart(z)) : imaginaryPart(z);
  });
}

/** The first entry that differs from the conjugate of its mirror image, counted from 1. */
export function findAsymmetry(
  square: Numeric,
  tolerance = TOLERANCE,
): [row: number, column: number] | undefined {
  const { dims, items: entries } = realForm(square);
  // Each unknown is measured on its own scale, so that large data cannot hide a slip in small.
  const scales = new Map<number, number>();
  let constantScale = 0;
  for (const entry of entries) {
    const { constant, unknowns, coefficients } = termsOf(entry);
    constantScale = Math.max(constantScale, Math.abs(constant));
    for (let k = 0; k < unknowns.length; k++)
      scales.set(unknowns[k], Math.max(scales.get(unknowns[k]) ?? 0, Math.abs(coefficients[k])));
  }
  const floor = NOISE * largestCoefficient(entries);
  const matters = (difference: number, unknown: number) =>
    Math.abs(difference) >
    (unknown === CONSTANT
      ? tolerance * constantScale
      : tolerance * (scales.get(unknown) ?? 0) + floor);

  const [n] = dims;
  for (let i = 0; i < n; i++)
    for (let j = i + 1; j < n; j++) {
      const [upper, lower] = [entries[i + j * n], entries[j + i * n]];
      if (upper === lower) continue;
      const { constant, unknowns, coefficients } = termsOf(combine(1, upper, -1, lower));
      if (matters(constant, CONSTANT) || unknowns.some((u, k) => matters(coefficients[k], u)))
        return [(i % square.dims[0]) + 1, (j % square.dims[0]) + 1];
    }
  return undefined;
}

/** Of the symmetric part, row by row. */
export function upperTriangle(square: Numeric<Affine>): Affine[] {
  const [n] = square.dims;
  const entries: Affine[] = [];
  for (let i = 0; i < n; i++)
    for (let j = i; j < n; j++) {
      const [upper, lower] = [at(square, i, j), at(square, j, i)];
      entries.push(upper === lower ? upper : combine(0.5, upper, 0.5, lower));
    }
  return entries;
}

/** To within the rounding of a few operations. */
export const isHermitian = (a: Numeric): boolean => isSquare(a) && !findAsymmetry(a, 1e-13);
