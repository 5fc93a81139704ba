import { Decimal } from "../../problem/decimal.ts";
import { spend } from "./effort.ts";

/** The binary places of the factor. The matrix has twice as many. */
const PLACES = 224n;

/**
 * Proves that a matrix is positive definite, by a Cholesky factorisation in whole numbers. `scale`
 * brings its diagonal into [1/4, 4], so that no Lⱼⱼ is above 2^(PLACES + 1). Each division then
 * leaves less than that in A − LLᵀ, and each square root leaves nothing negative. So a shift of n
 * times twice as much covers them, and the rounding of A as well.
 */
export function factorsInFixedPoint(matrix: Decimal[][], scale: number[]): boolean {
  const shift = BigInt(matrix.length) << (PLACES + 2n);
  const factors = scale.map((value) => Decimal.of(value).times(new Decimal(1n << PLACES, 0)));
  const L: bigint[][] = [];
  for (const [i, entries] of matrix.entries()) {
    spend(i * i);
    const row = entries.map(
      (value, j) => value.times(factors[i]).times(factors[j]).rounded(0).digits,
    );
    L.push(row);
    for (let j = 0; j <= i; j++) {
      const other = L[j];
      let sum = row[j];
      for (let k = 0; k < j; k++) sum -= row[k] * other[k];
      if (j === i && sum <= shift) return false;
      row[j] = j < i ? sum / other[j] : squareRoot(sum - shift);
    }
  }
  return true;
}

/** Rounded down. Newton's iteration falls until it is there. */
function squareRoot(value: bigint): bigint {
  let root = 1n << BigInt(2 * value.toString(16).length);
  for (let next; (next = (root + value / root) >> 1n) < root;) root = next;
  return root;
}
