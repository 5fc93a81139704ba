import { LIMITS } from "../../problem/limits.ts";
import { damaged, MatFault } from "./elements.ts";

export const LONGEST_TEXT = 2 ** 20;

/** Holds the arrays of one file together to its limits. */
export class Allowance {
  private arrays = 0;
  private numbers = 0;

  checkDepth(depth: number): void {
    if (depth > LIMITS.matNesting)
      throw new MatFault(`cells and structs nest deeper than the limit of ${LIMITS.matNesting}`);
  }

  countArrays(count: number): void {
    if ((this.arrays += count) > LIMITS.matArrays)
      throw new MatFault(`there are more cells and fields than the limit of ${LIMITS.matArrays}`);
  }

  countNumbers(count: number): void {
    if ((this.numbers += count) > LIMITS.matNumbers)
      throw new MatFault(`there are more numbers than the limit of ${LIMITS.matNumbers}`);
  }
}

/** Checks the indices of a sparse matrix, and gives the number of its entries. */
export function sparseCount(
  dimensions: number[],
  rows: Int32Array,
  columnStarts: Int32Array,
): number {
  const [height, width] = dimensions;
  const count = columnStarts[width];
  const isSound =
    dimensions.length === 2 &&
    columnStarts.length === width + 1 &&
    columnStarts.every((start, j) => (j === 0 ? start === 0 : start >= columnStarts[j - 1])) &&
    count <= rows.length &&
    rows.subarray(0, count).every((row) => row >= 0 && row < height);
  if (!isSound) throw damaged("the indices of a sparse matrix do not fit its size");
  return count;
}
