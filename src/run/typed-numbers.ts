import { Decimal } from "../problem/decimal.ts";
import { largestMagnitude, type Problem } from "../problem/problem.ts";
import { matrixStarts } from "../problem/rows.ts";
import { recognised } from "../verify/proof/kernels.ts";

/** Sums and products of what people type have no more digits than this. */
const DIGITS = 12;
/** What evaluating one in double can cost, as a share of it or of the largest in its matrix. */
const ROUNDING = 4 * Number.EPSILON;
const BITS = 72n;

/** The problem with the short decimals or fractions that its doubles stand for, if all of them stand for one. */
export function withTypedNumbers(problem: Problem): Problem | undefined {
  const { b, entries } = problem;
  const starts = matrixStarts(problem);
  const groups = [
    b,
    ...Array.from(starts.subarray(1), (end, k) => entries.value.subarray(starts[k], end)),
  ];
  const typed = groups.flatMap((group) => {
    const largest = largestMagnitude(group);
    return Array.from(group, (value) => asTyped(value, largest));
  });
  if (!typed.every((number) => number !== undefined)) return undefined;
  const doubles = Float64Array.from(typed, (number) => number.toNumber());
  return {
    ...{ blocks: problem.blocks, b: doubles.slice(0, b.length) },
    entries: { ...entries, value: doubles.slice(b.length) },
    exact: { b: (i) => typed[i], value: (e) => typed[b.length + e] },
  };
}

function asTyped(value: number, largest: number): Decimal | undefined {
  if (value === 0) return Decimal.ZERO;
  const exact = Decimal.of(value);
  const decimalBeside = (size: number) => {
    const short = exact.rounded(Math.floor(Math.log10(size)) + 1 - DIGITS);
    return short.sign !== 0 && Math.abs(short.minus(exact).toNumber()) <= ROUNDING * size
      ? short
      : undefined;
  };
  const fixed = exact.times(new Decimal(1n << BITS, 0)).rounded(0).digits;
  const fraction = recognised(fixed, BITS, ROUNDING * Math.abs(value));
  return decimalBeside(Math.abs(value)) ?? (fraction?.sign ? fraction : decimalBeside(largest));
}
