import type { Factor, FactorData, FactorIterate } from "../../native/factor.ts";
import { dot } from "../../problem/point.ts";

/** Columns are worked on eight at a time, so fewer save nothing. */
const LANES = 8;
/** Columns with this share of the longest one's length count towards the rank that is shown. */
const VISIBLE = 1e-3;

const padded = (rank: number) => LANES * Math.ceil(rank / LANES);

/**
 * Some optimum has a rank below √(2m) (Barvinok; Pataki). With a fixed diagonal, sparse graphs use
 * about a quarter of that. Other constraints say little, so the rank rises to meet them.
 */
export function firstRank(order: number, fixedRows: number): number {
  return Math.min(order, padded(1 + Math.sqrt(2 * fixedRows) / 4));
}

/** The same in every run. */
function randomNumbers(length: number, size: number, seed: number): Float64Array {
  const numbers = new Float64Array(length);
  for (let k = 0, state = Math.imul(seed, 0x9e3779b1) | 1; k < length; k++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    numbers[k] = (size * state) / 2 ** 31;
  }
  return numbers;
}

export function firstIterate({ lengths, b }: FactorData): FactorIterate {
  const rank = firstRank(lengths.length, lengths.filter((length) => length > 0).length);
  const typical = Math.sqrt(dot(b, b) / b.length) || 1;
  const R = randomNumbers(lengths.length * rank, Math.sqrt(typical / rank), 1);
  return { R, rank, y: new Float64Array(b.length) };
}

/** How many of the descending `sizes` are above that share of the first. */
export function rankOf(sizes: Float64Array, share = VISIBLE): number {
  return sizes.filter((size) => size > share * sizes[0]).length;
}

/** What a change of rank goes by. A column that adds less than the share `negligible` to X may go. */
export interface Columns {
  order: number;
  /** Their lengths, descending. */
  sizes: Float64Array;
  negligible: number;
}

const needed = ({ sizes, negligible }: Columns) => rankOf(sizes, Math.sqrt(negligible));

/** Drops columns where that saves work. Two spare ones stay, to grow if there is a need. */
export function trim(factor: Factor, columns: Columns, withSpares: boolean): void {
  const kept = withSpares ? padded(2 + needed(columns)) : Math.max(1, needed(columns));
  if (kept < columns.sizes.length) factor.reshape(kept, 0, new Float64Array());
}

/** How many columns to seek at once. */
export const mostAdded = (rank: number) => padded(rank / 4);

/** Adds a column along each direction in which the slack is negative, in place of any that have vanished. */
export function widen(
  factor: Factor,
  columns: Columns,
  directions: Float64Array,
  withSpares: boolean,
): void {
  const { order, sizes } = columns;
  const count = directions.length / order;
  const kept = Math.max(1, Math.min(needed(columns), order));
  const added = withSpares ? padded(kept + Math.max(count, kept / 4)) - kept : count;
  const numbers = new Float64Array(added * order);
  let longest = 0;
  for (let k = 0; k < count; k++) {
    const v = directions.subarray(k * order, (k + 1) * order);
    const length = Math.sqrt(dot(v, v));
    const scale = Math.min(Math.sqrt(factor.stepAlong(v) / count || 0), (sizes[0] || 1) / length);
    for (let i = 0; i < order; i++) numbers[k * order + i] = scale * v[i];
    longest = Math.max(longest, scale * length);
  }
  const size = (0.1 * longest) / Math.sqrt(order);
  numbers.set(randomNumbers((added - count) * order, size, kept), count * order);
  factor.reshape(kept, added, numbers);
}
