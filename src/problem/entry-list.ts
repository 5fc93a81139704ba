import type { Entries } from "./problem.ts";

/** Entries in the order of their arrival, from which a `Problem`'s sorted ones are drawn. */
export class EntryList {
  length = 0;
  matrix = new Int32Array(0);
  block = new Int32Array(0);
  row = new Int32Array(0);
  column = new Int32Array(0);
  value = new Float64Array(0);
  /** Whatever lets the caller trace an entry to its source, such as an offset in a file. */
  origin = new Int32Array(0);

  /** After `toEntries`: for each of its entries, the index at which it arrived. */
  kept: Int32Array = new Int32Array(0);

  constructor(capacity = 64) {
    this.reserve(capacity);
  }

  /** The entry may lie in either triangle of a symmetric matrix. */
  add(matrix: number, block: number, i: number, j: number, value: number, origin = 0): void {
    this.addAsIs(matrix, block, i < j ? i : j, i < j ? j : i, value, origin);
  }

  /** For an entry that may be a Hermitian block's, whose two triangles differ. */
  addAsIs(matrix: number, block: number, i: number, j: number, value: number, origin = 0): void {
    if (this.length === this.value.length) this.reserve(2 * this.length + 1);
    const k = this.length++;
    this.matrix[k] = matrix;
    this.block[k] = block;
    this.row[k] = i;
    this.column[k] = j;
    this.value[k] = value;
    this.origin[k] = origin;
  }

  /**
   * Sorts the entries and drops zeros. When several share a position, `merge` is given the first
   * and each later one, by index, and may change the first's value. By default they add up.
   */
  toEntries(
    merge = (first: number, later: number): void => void (this.value[first] += this.value[later]),
  ): Entries {
    const order = new Int32Array(this.length);
    if (this.isCanonical(order)) return this.asArrived(order);
    this.sort(order);
    let kept = 0;
    for (let k = 0; k < order.length;) {
      const first = order[k++];
      while (k < order.length && this.compare(first, order[k]) === 0) merge(first, order[k++]);
      if (this.value[first] !== 0) order[kept++] = first;
    }
    this.kept = order.subarray(0, kept);
    const { matrix, block, row, column, value } = this;
    const indices = () => new Int32Array(kept);
    const entries = {
      matrix: indices(),
      block: indices(),
      row: indices(),
      column: indices(),
      value: new Float64Array(kept),
    };
    for (let e = 0; e < kept; e++) {
      const k = order[e];
      entries.matrix[e] = matrix[k];
      entries.block[e] = block[k];
      entries.row[e] = row[k];
      entries.column[e] = column[k];
      entries.value[e] = value[k];
    }
    return entries;
  }

  /** Whether the entries are sorted, distinct and nonzero, as most files have them. Fills `order` with 0, 1, 2… */
  private isCanonical(order: Int32Array): boolean {
    let isCanonical = true;
    for (let k = 0; k < order.length; k++) {
      order[k] = k;
      isCanonical &&= this.value[k] !== 0 && (k === 0 || this.compare(k - 1, k) < 0);
    }
    return isCanonical;
  }

  private asArrived(order: Int32Array): Entries {
    const { matrix, block, row, column, value, length } = this;
    this.kept = order;
    return {
      matrix: matrix.slice(0, length),
      block: block.slice(0, length),
      row: row.slice(0, length),
      column: column.slice(0, length),
      value: value.slice(0, length),
    };
  }

  private compare(a: number, b: number): number {
    return (
      this.matrix[a] - this.matrix[b] ||
      this.block[a] - this.block[b] ||
      this.row[a] - this.row[b] ||
      this.column[a] - this.column[b]
    );
  }

  /** Takes linear time. Each matrix is sorted by itself, since that stays within the cache. */
  private sort(order: Int32Array): void {
    const { matrix, length } = this;
    const sorter = new RadixSorter(order);
    sorter.sort(0, length, matrix);
    for (let from = 0, to = 1; from < length; from = to++) {
      let isSorted = true;
      for (; to < length && matrix[order[to]] === matrix[order[from]]; to++)
        isSorted &&= this.compare(order[to - 1], order[to]) <= 0;
      if (!isSorted)
        for (const keys of [this.column, this.row, this.block]) sorter.sort(from, to, keys);
    }
  }

  private reserve(capacity: number): void {
    for (const key of ["matrix", "block", "row", "column", "origin"] as const) {
      const larger = new Int32Array(capacity);
      larger.set(this[key]);
      this[key] = larger;
    }
    const values = new Float64Array(capacity);
    values.set(this.value);
    this.value = values;
  }
}

/** Sorts stretches of a list of indices, stably, by keys that are not negative. */
class RadixSorter {
  private spare = new Int32Array(0);
  private readonly next = new Int32Array(2 ** 16 + 1);

  constructor(private readonly order: Int32Array) {}

  sort(from: number, to: number, keys: Int32Array): void {
    const { order, next } = this;
    let largest = 0;
    let isSorted = true;
    for (let k = from; k < to; k++) {
      if (keys[order[k]] < largest) isSorted = false;
      else largest = keys[order[k]];
    }
    if (isSorted) return;
    if (this.spare.length < to - from)
      this.spare = new Int32Array(Math.min(2 * (to - from), order.length));
    const { spare } = this;

    // About as many buckets as there are indices.
    const bits = Math.min(16, Math.max(4, 32 - Math.clz32(to - from)));
    const mask = (1 << bits) - 1;
    for (let shift = 0; shift < 32 && largest >> shift > 0; shift += bits) {
      const buckets = Math.min(largest >> shift, mask) + 1;
      next.fill(0, 0, buckets + 1);
      for (let k = from; k < to; k++) next[((keys[order[k]] >> shift) & mask) + 1]++;
      for (let digit = 1; digit < buckets; digit++) next[digit] += next[digit - 1];
      for (let k = from; k < to; k++) spare[next[(keys[order[k]] >> shift) & mask]++] = order[k];
      for (let k = from; k < to; k++) order[k] = spare[k - from];
    }
  }
}
