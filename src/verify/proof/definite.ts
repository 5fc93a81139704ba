import type { Decimal } from "../../problem/decimal.ts";
import { factor, roundingShift } from "./cholesky.ts";
import { spend } from "./effort.ts";
import { factorsInFixedPoint } from "./fixed-point.ts";
import { asIntegers, powerOfTwo } from "./numbers.ts";

/** What was proven of a matrix. Undefined stands for nothing, and not for the opposite. */
export type Definiteness = "definite" | "semidefinite" | undefined;

/** Diagonal entries within this factor of 1 can be scaled without magnifying an underflow much. */
const RANGE = 1e120;
/** The limits of exact elimination: the order, and the bits of the largest minor. */
const EXACT_ORDER = 40;
const EXACT_BITS = 25_000;

/**
 * Row i of the symmetric matrix holds its columns 0…i. `isFine` is for one that may be nearer the
 * boundary than doubles can tell, at any order.
 */
export function definiteness(matrix: Decimal[][], isFine = false): Definiteness {
  if (matrix.length === 1) return (["semidefinite", "definite"] as const)[matrix[0][0].sign];
  const kept = matrix.flatMap((row, i) => (row[i].sign > 0 ? [i] : []));
  if (kept.length === matrix.length) return withPositiveDiagonal(matrix, isFine);
  const isKept = new Set(kept);
  const restIsZero = matrix.every((row, i) =>
    row.every((value, j) => value.sign === 0 || (isKept.has(i) && isKept.has(j))),
  );
  if (!restIsZero) return undefined;
  const part = kept.map((i, k) => kept.slice(0, k + 1).map((j) => matrix[i][j]));
  return withPositiveDiagonal(part, isFine) && "semidefinite";
}

function withPositiveDiagonal(matrix: Decimal[][], isFine: boolean): Definiteness {
  if (matrix.length <= 1) return "definite";
  const diagonal = matrix.map((row, i) => row[i].toNumber());
  if (diagonal.every((value) => value > 1 / RANGE && value < RANGE)) {
    const scale = diagonal.map((value) => powerOfTwo(-Math.round(Math.log2(value) / 2)));
    const scaled = matrix.map((row, i) =>
      Float64Array.from(row, (value, j) => value.sign && value.toNumber() * (scale[i] * scale[j])),
    );
    const shift = roundingShift(scaled);
    if (factor(scaled, shift)) return "definite";
    if ((!isFine && matrix.length > EXACT_ORDER) || !factor(scaled, -2 * shift)) return undefined;
    if (factorsInFixedPoint(matrix, scale)) return "definite";
  }
  return matrix.length <= EXACT_ORDER ? byElimination(matrix) : undefined;
}

/**
 * Bareiss's elimination in whole numbers, for a matrix too near the boundary for doubles. With no
 * limit on the bits it decides: undefined then means that the matrix is not semidefinite.
 */
export function byElimination(matrix: Decimal[][], mostBits = EXACT_BITS): Definiteness {
  const n = matrix.length;
  const integers = asIntegers(matrix.flat());
  if (integers.some((value) => 4 * value.toString(16).length * n > mostBits)) return undefined;
  const a = matrix.map((row) => integers.splice(0, row.length));
  let found: Definiteness = "definite";
  let previous = 1n;
  for (let k = 0; k < n; k++) {
    const pivot = a[k][k];
    if (pivot <= 0n) {
      if (a.slice(k).some((row) => row[k] !== 0n)) return undefined;
      found = "semidefinite";
      continue;
    }
    for (let i = k + 1; i < n; i++) {
      spend((i - k) * k);
      for (let j = k + 1; j <= i; j++) a[i][j] = (pivot * a[i][j] - a[i][k] * a[j][k]) / previous;
    }
    previous = pivot;
  }
  return found;
}
