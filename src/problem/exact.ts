import { Decimal } from "./decimal.ts";
import { fromLimbs, Packing, type Point } from "./point.ts";
import type { DataLimbs, ExactNumbers, Problem } from "./problem.ts";

// A problem and a point in exact arithmetic, with their numbers as they stand in their files.

export function exactNumbers({ exact, b, entries }: Problem): ExactNumbers {
  return exact ?? { b: (i) => Decimal.of(b[i]), value: (e) => Decimal.of(entries.value[e]) };
}

/** The problem with zeros in place of the entries, and the elements of b, that are not kept. */
export function withNumbers(
  { blocks, b, entries, exact }: Problem,
  keepsEntry: (e: number) => boolean,
  keepsB: (i: number) => boolean,
): Problem {
  const { length } = entries.value;
  const kept = new Int32Array(length);
  const [matrix, block, row, column] = [
    entries.matrix,
    entries.block,
    entries.row,
    entries.column,
  ].map((all) => all.slice());
  const value = entries.value.slice();
  // Runs of entries that stay are moved together.
  let count = 0;
  for (let first = 0, end = 0; first < length; first = ++end) {
    const to = count;
    while (end < length && keepsEntry(end)) kept[count++] = end++;
    if (to < first && first < end)
      for (const array of [matrix, block, row, column, value]) array.copyWithin(to, first, end);
  }
  return {
    blocks,
    b: b.map((number, i) => (keepsB(i) ? number : 0)),
    entries: {
      ...{ matrix: matrix.subarray(0, count), block: block.subarray(0, count) },
      ...{ row: row.subarray(0, count), column: column.subarray(0, count) },
      value: value.subarray(0, count),
    },
    exact: exact && {
      b: (i) => (keepsB(i) ? exact.b(i) : Decimal.ZERO),
      value: (e) => exact.value(kept[e]),
    },
  };
}

/** Exact numbers as limbs: that many arrays of doubles, whose sum they are. */
export function splitAll(
  length: number,
  limbs: number,
  numberAt: (index: number) => Decimal,
): Float64Array[] {
  const arrays = Array.from({ length: limbs }, () => new Float64Array(length));
  for (let index = 0; index < length; index++)
    numberAt(index)
      .split(limbs)
      .forEach((limb, k) => (arrays[k][index] = limb));
  return arrays;
}

const splitData = new WeakMap<Problem, DataLimbs>();

/** b and the entries in four limbs, if they have more digits than their doubles. */
export function limbsOfData(problem: Problem): DataLimbs | undefined {
  const { exact, b, entries } = problem;
  if (!exact) return undefined;
  const limbs = splitData.get(problem) ??
    exact.limbs?.() ?? {
      b: splitAll(b.length, 4, (i) => exact.b(i)),
      value: splitAll(entries.value.length, 4, (e) => exact.value(e)),
    };
  splitData.set(problem, limbs);
  return limbs;
}

export function sumOfLimbs(limbs: Iterable<number>): Decimal {
  return [...limbs].reduce((sum, limb) => sum.plus(Decimal.of(limb)), Decimal.ZERO);
}

/** A number of a point, with every digit of its precision. This is what a solution file holds. */
export function writtenText(point: Point, part: "X" | "y" | "Y", index: number): string {
  const head = point[part][index];
  if (!point.tails || head === 0) return String(head);
  const sum = sumOfLimbs([head, ...point.tails.map((tail) => tail[part][index])]);
  return sum.toString(2 + 16 * (1 + point.tails.length));
}

export function written(point: Point, part: "X" | "y" | "Y"): Decimal[] {
  return Array.from(point[part], (head, index) =>
    head === 0 ? Decimal.ZERO : Decimal.parse(writtenText(point, part, index)),
  );
}

/** A point, and its numbers exactly as they are written. */
export interface WrittenPoint {
  point: Point;
  exact: Record<"X" | "y" | "Y", Decimal[]>;
}

/** Programs that work in double print up to 20 digits. */
const MOST_DOUBLE_DIGITS = 10n ** 20n;

export function hasLongDigits({ digits, divisor }: Decimal): boolean {
  return divisor !== 1n || digits >= MOST_DOUBLE_DIGITS || -digits >= MOST_DOUBLE_DIGITS;
}

/** The point has tails when `isLong` says that its numbers have more digits than a double. */
export function writtenPoint(exact: WrittenPoint["exact"], isLong: boolean): WrittenPoint {
  const [X, y, Y] = [exact.X, exact.y, exact.Y].map((numbers) =>
    isLong
      ? splitAll(numbers.length, 4, (k) => numbers[k])
      : [Float64Array.from(numbers, (number) => number.sign && number.toNumber())],
  );
  return { point: fromLimbs(X.map((_, k) => ({ X: X[k], y: y[k], Y: Y[k] }))), exact };
}

/** ⟨C, X⟩ and A(X) */
export function exactProducts(
  problem: Problem,
  entryOfX: (index: number) => Decimal,
): { cost: Decimal; AX: Decimal[] } {
  const { matrix, block, row, column } = problem.entries;
  const exact = exactNumbers(problem);
  const packing = new Packing(problem.blocks);
  const sums = new Array<Decimal>(problem.b.length + 1).fill(Decimal.ZERO);
  for (let e = 0; e < matrix.length; e++) {
    const term = exact.value(e).times(entryOfX(packing.index(block[e], row[e], column[e])));
    sums[matrix[e]] = sums[matrix[e]].plus(row[e] === column[e] ? term : term.plus(term));
  }
  return { cost: sums[0], AX: sums.slice(1) };
}

/** τC − Aᵀy, by packed index. Entries that no matrix touches are left out, and any not in `only`. */
export function exactSlack(
  problem: Problem,
  tau: 0 | 1,
  y: Decimal[],
  only?: { has(index: number): boolean },
): Map<number, Decimal> {
  const { matrix, block, row, column } = problem.entries;
  const exact = exactNumbers(problem);
  const packing = new Packing(problem.blocks);
  const weights = [Decimal.of(tau), ...y.map((value) => value.negated())];
  const sum = new Map<number, Decimal>();
  for (let e = 0; e < matrix.length; e++) {
    const index = packing.index(block[e], row[e], column[e]);
    if (only && !only.has(index)) continue;
    sum.set(
      index,
      exact
        .value(e)
        .times(weights[matrix[e]])
        .plus(sum.get(index) ?? Decimal.ZERO),
    );
  }
  return sum;
}

/** bᵀy */
export function exactGain(problem: Problem, y: readonly Decimal[]): Decimal {
  const exact = exactNumbers(problem);
  return y.reduce((sum, value, i) => sum.plus(value.times(exact.b(i))), Decimal.ZERO);
}
