import { largestMagnitude } from "../../../problem/problem.ts";

const NEGLIGIBLE_PIVOT = 1e-11;

/** A basis of the vectors that every row annihilates, by Gauss-Jordan elimination. */
export function nullSpace(rows: Float64Array[], width: number): Float64Array[] {
  const pivots = new Map<number, Float64Array>();
  const eliminate = (row: Float64Array, column: number, pivotRow: Float64Array) => {
    const factor = row[column];
    if (factor !== 0) for (let k = 0; k < width; k++) row[k] -= factor * pivotRow[k];
  };
  for (const original of rows) {
    const row = original.slice();
    for (const [column, pivotRow] of pivots) eliminate(row, column, pivotRow);
    const size = largestMagnitude(row);
    if (size <= NEGLIGIBLE_PIVOT * largestMagnitude(original)) continue;
    const column = row.findIndex((value) => Math.abs(value) === size);
    const pivotRow = row.map((value) => value / row[column]);
    for (const earlier of pivots.values()) eliminate(earlier, column, pivotRow);
    pivots.set(column, pivotRow);
  }

  const basis = [];
  for (let free = 0; free < width; free++) {
    if (pivots.has(free)) continue;
    const vector = new Float64Array(width);
    vector[free] = 1;
    for (const [column, pivotRow] of pivots) vector[column] = -pivotRow[free];
    basis.push(vector);
  }
  return basis;
}
