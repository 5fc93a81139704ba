import { spend } from "../limits.ts";
import { ExactSums, TAILS } from "./exact-sums.ts";

/** constant + Σ coefficients[k] · x[unknowns[k]], with at least one term. */
export class Linear {
  constructor(
    readonly constant: number,
    readonly unknowns: readonly number[],
    readonly coefficients: readonly number[],
    /** What rounding left out of the coefficients, if anything: `TAILS` numbers for each. */
    readonly tails?: readonly number[],
  ) {}

  static of(unknown: number): Linear {
    return new Linear(0, [unknown], [1]);
  }
}

export type Affine = number | Linear;

const NO_TERMS = { unknowns: [], coefficients: [] };

export function termsOf(entry: Affine): Linear {
  return typeof entry === "number" ? { constant: entry, ...NO_TERMS } : entry;
}

export function valueAt(entry: Affine, x: ArrayLike<number>): number {
  if (typeof entry === "number") return entry;
  const { unknowns, coefficients } = entry;
  let sum = entry.constant;
  for (let k = 0; k < unknowns.length; k++) sum += coefficients[k] * x[unknowns[k]];
  return sum;
}

/** The largest coefficient of any unknown, in size. */
export function largestCoefficient(entries: readonly Affine[]): number {
  let largest = 0;
  for (const entry of entries)
    if (typeof entry !== "number")
      for (const coefficient of entry.coefficients)
        largest = Math.max(largest, Math.abs(coefficient));
  return largest;
}

/** Keeping a term costs memory as well as time. */
const WORK_PER_TERM = 4;

// Scratch space by unknown, which each sum leaves zero.
const sums = new ExactSums();
let sizes = new Float64Array(0);
const touched: number[] = [];
const rest = [0, 0];

/** Σ weight(k) · entry(k) for k below `count`, in time linear in the number of terms. */
export function weightedSum(
  count: number,
  entry: (k: number) => Affine,
  weight: (k: number) => number,
): Affine {
  let reached = 0;
  let constant = 0;
  let visited = 0;
  for (let k = 0; k < count; k++) {
    const factor = weight(k);
    if (factor === 0) continue;
    const term = entry(k);
    if (typeof term === "number") {
      constant += factor * term;
      continue;
    }
    if (term.constant !== 0) constant += factor * term.constant;
    const { unknowns, coefficients, tails } = term;
    visited += unknowns.length;
    for (let t = 0; t < unknowns.length; t++) {
      const unknown = unknowns[t];
      const part = factor * coefficients[t];
      if (part === 0) continue;
      if (unknown >= sizes.length) makeRoom(unknown);
      if (sizes[unknown] === 0) touched[reached++] = unknown;
      sizes[unknown] += Math.abs(part);
      sums.addProduct(unknown, factor, coefficients[t], 0);
      for (let level = 1; tails && level <= TAILS; level++)
        sums.addProduct(unknown, factor, tails[TAILS * t + level - 1], level);
    }
  }
  spend(visited / 4);
  return collect(constant, reached);
}

/** Empties the scratch space into an expression. */
function collect(constant: number, reached: number): Affine {
  const unknowns = new Array<number>(reached);
  const coefficients = new Array<number>(reached);
  let tails: number[] | undefined;
  let kept = 0;
  for (let t = 0; t < reached; t++) {
    const unknown = touched[t];
    const sum = sums.take(unknown, rest);
    // What is left of a complete cancellation is the data's rounding, which scaling would blow up.
    if (!(Math.abs(sum) < Number.EPSILON * sizes[unknown])) {
      if (rest[0] !== 0 || rest[1] !== 0) {
        tails ??= new Array<number>(TAILS * reached).fill(0);
        for (let level = 0; level < TAILS; level++) tails[TAILS * kept + level] = rest[level];
      }
      unknowns[kept] = unknown;
      coefficients[kept++] = sum;
    }
    sizes[unknown] = 0;
  }
  unknowns.length = coefficients.length = kept;
  spend(WORK_PER_TERM * (kept + 4));
  return kept > 0 ? new Linear(constant, unknowns, coefficients, tails) : constant;
}

/** a·x + b·y */
export function combine(a: number, x: Affine, b = 0, y: Affine = 0): Affine {
  return weightedSum(
    2,
    (k) => (k ? y : x),
    (k) => (k ? b : a),
  );
}

function makeRoom(unknown: number): void {
  const larger = new Float64Array(2 * unknown + 64);
  larger.set(sizes);
  sizes = larger;
}
