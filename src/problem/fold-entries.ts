import type { Decimal } from "./decimal.ts";
import type { Entries } from "./problem.ts";

export interface Folding {
  /** For each block, whether it is a real form. */
  isFolded: boolean[];
  /** For each entry of such a block: its folded place, and its sign there, which is 0 for a second copy. */
  row: Int32Array;
  column: Int32Array;
  sign: Int8Array;
}

/**
 * Finds the blocks in which every matrix is exactly [R, −S; S, R], with some S that is not zero.
 * `orders` has the order of R, or 0 for a block that is not to be tried. The entries may be in any order.
 */
export function findRealForms(
  orders: readonly number[],
  entries: Entries,
  exactValue?: (entry: number) => Decimal,
): Folding | undefined {
  const isFolded = looksFolded(orders, entries);
  if (!isFolded.includes(true)) return undefined;
  const { matrix, block, value } = entries;
  const folding = foldPlaces(orders, entries, isFolded);
  const { row, column, sign } = folding;

  // The two copies of each number meet in a hash table.
  const mask = 2 ** Math.ceil(Math.log2(value.length + 1)) - 1;
  const table = new Int32Array(mask + 1);
  const waiting = new Int32Array(orders.length);
  for (let e = 0; e < value.length; e++) {
    const k = block[e];
    if (!isFolded[k]) continue;
    let slot = hash(matrix[e] + k * 65599, row[e], column[e]) & mask;
    let twin = table[slot] - 1;
    for (; twin >= 0; twin = table[(slot = (slot + 1) & mask)] - 1)
      if (
        matrix[twin] === matrix[e] &&
        row[twin] === row[e] &&
        column[twin] === column[e] &&
        block[twin] === k
      )
        break;
    if (twin < 0) {
      table[slot] = e + 1;
      waiting[k]++;
      continue;
    }
    waiting[k]--;
    isFolded[k] = sign[e] * value[e] === sign[twin] * value[twin];
    if (exactValue && isFolded[k]) {
      const [own, other] = [exactValue(e), exactValue(twin)];
      isFolded[k] = (sign[e] === sign[twin] ? own.minus(other) : own.plus(other)).sign === 0;
    }
    sign[e] = 0;
  }
  waiting.forEach((unmatched, k) => (isFolded[k] &&= unmatched === 0));
  return isFolded.includes(true) ? folding : undefined;
}

/** A quick test, which nearly all other blocks fail: the places of the two copies have equal hashes. */
function looksFolded(
  orders: readonly number[],
  { matrix, block, row, column }: Entries,
): boolean[] {
  const [balance, hasImaginary] = [new Int32Array(orders.length), new Uint8Array(orders.length)];
  for (let e = 0; e < block.length; e++) {
    const k = block[e];
    const n = orders[k];
    if (n === 0) continue;
    const i = row[e];
    const j = column[e] - n;
    if (j < 0) balance[k] += hash(matrix[e], i, j + n);
    else if (i >= n) balance[k] -= hash(matrix[e], i - n, j);
    else {
      hasImaginary[k] = 1;
      balance[k] += i <= j ? hash(matrix[e], j, i) : -hash(matrix[e], i, j);
    }
  }
  return orders.map((_, k) => balance[k] === 0 && hasImaginary[k] === 1);
}

/** The reverse of `forEachCopy`. The diagonal of S has no place, so it rules its block out. */
function foldPlaces(orders: readonly number[], entries: Entries, isFolded: boolean[]): Folding {
  const [row, column] = [entries.row.slice(), entries.column.slice()];
  const sign = new Int8Array(row.length).fill(1);
  for (let e = 0; e < row.length; e++) {
    const k = entries.block[e];
    const i = row[e];
    const j = column[e] - orders[k];
    if (!isFolded[k] || j < 0) continue;
    column[e] = j;
    if (i >= orders[k]) row[e] -= orders[k];
    else if (i === j) isFolded[k] = false;
    else if (i < j) {
      row[e] = j;
      column[e] = i;
      sign[e] = -1;
    }
  }
  return { isFolded, row, column, sign };
}

function hash(a: number, b: number, c: number): number {
  const mixed = Math.imul(Math.imul(Math.imul(a + 1, 0x9e3779b1) ^ b, 0x85ebca6b) ^ c, 0xc2b2ae35);
  return mixed ^ (mixed >>> 15);
}
