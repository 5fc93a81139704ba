// The prover's own factorisation. Its error bound rests on IEEE arithmetic alone, and on no library.

import { spend } from "./effort.ts";

/** Row i of a symmetric or triangular matrix holds its columns 0…i. */
export type Triangle = Float64Array[];

export function traceOf(matrix: Triangle): number {
  return matrix.reduce((sum, row, i) => sum + row[i], 0);
}

/**
 * If `factor` succeeds with this shift added to s, then every matrix whose entries round to these has
 * no eigenvalue as small as s (Rump, 2006; docs/accuracy.md has the sum). The diagonal must lie in
 * [1/4, 4], so that the bound's spare factor of two also covers any underflow.
 */
export function roundingShift(matrix: Triangle): number {
  return (matrix.length + 8) * Number.EPSILON * traceOf(matrix);
}

/** L with LLᵀ ≈ matrix − shift × I, or undefined when a pivot is not positive. */
export function factor(matrix: Triangle, shift: number): Triangle | undefined {
  const L: Triangle = [];
  for (let i = 0; i < matrix.length; i++) {
    spend(i);
    const row = (L[i] = matrix[i].slice());
    // Zeros at the start of a row stay zero.
    let first = 0;
    while (first < i && row[first] === 0) first++;
    row[i] -= shift;
    for (let j = first; j <= i; j++) {
      const other = L[j];
      let sum = row[j];
      for (let k = first; k < j; k++) sum -= row[k] * other[k];
      if (j === i && !(sum > 0 && sum < Infinity)) return undefined;
      row[j] = j < i ? sum / other[j] : Math.sqrt(sum);
    }
  }
  return L;
}

/** Overwrites v with (LLᵀ)⁻¹v. */
export function solveWith(L: Triangle, v: Float64Array): void {
  L.forEach((row, i) => {
    for (let k = 0; k < i; k++) v[i] -= row[k] * v[k];
    v[i] /= row[i];
  });
  for (let i = L.length - 1; i >= 0; i--) {
    v[i] /= L[i][i];
    for (let k = 0; k < i; k++) v[k] -= L[i][k] * v[i];
  }
}
