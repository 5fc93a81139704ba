import type { Problem } from "../problem/problem.ts";

// What the digits of a number say about where it came from.

/** People type no more significant digits than this into a number that is tiny beside the rest. */
const TYPED_DIGITS = 4;
/** A file's number with no more digits than this is taken as exact, and not as a printed double. */
const EXACT_DIGITS = 12;
/** A difference of nearly equal doubles keeps no more significant bits than this. */
const BITS_LEFT = 10;
/** Such a difference of numbers near 1 is smaller than this. */
const LARGEST_DIFFERENCE = 2 ** -40;
/** What a change of units may have multiplied it by since. */
const UNITS = Array.from({ length: 19 }, (_, k) => 10 ** (k - 9));
/** A double with no more significant bits than this is unlikely to have been rounded. */
const UNROUNDED_BITS = 45;

/** Whether it is a short decimal or a whole number, or a few roundings away from one. */
export function looksTyped(value: number): boolean {
  return Number.isInteger(value) || isNearly(Number(value.toPrecision(TYPED_DIGITS)), value);
}

/** Whether it has the few bits that cancellation leaves, though a file may have cut its digits. */
export function looksCancelled(value: number): boolean {
  const digits = value.toExponential().replace(/e.*|\D/g, "").length;
  if (Number(toBits(value, BITS_LEFT).toPrecision(digits)) === value) return true;
  return UNITS.some((unit) => {
    const plain = value / unit;
    return Math.abs(plain) < LARGEST_DIFFERENCE && isNearly(toBits(plain, BITS_LEFT), plain);
  });
}

/** Whether the solver has the number that was meant, and not a rounding of it. */
export function looksExact({ exact }: Problem, value: number): boolean {
  if (toBits(value, UNROUNDED_BITS) === value) return true;
  // Only a file's own decimals make 0.1 exact.
  return exact !== undefined && Number(value.toPrecision(EXACT_DIGITS)) === value;
}

function isNearly(rounded: number, value: number): boolean {
  return Math.abs(rounded - value) <= 4 * Number.EPSILON * Math.abs(value);
}

/** By Veltkamp's splitting. */
function toBits(value: number, bits: number): number {
  const scaled = (2 ** (53 - bits) + 1) * value;
  return scaled - (scaled - value);
}
