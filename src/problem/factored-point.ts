import type { Pattern } from "./pattern.ts";
import { Packing, type Point } from "./point.ts";
import type { Block } from "./problem.ts";

/** A point that takes no more room than its data and its rank do. The rows of all blocks are in one sequence. */
export interface FactoredPoint {
  /** By rows, of `rank` numbers each. Within each block, X = R Rᵀ. */
  R: Float64Array;
  rank: number;
  y: Float64Array;
  /** C − Aᵀy */
  Y: Pick<Pattern, "starts" | "columns"> & { values: Float64Array };
}

export type AnyPoint = Point | FactoredPoint;

export function isFactored(point: AnyPoint): point is FactoredPoint {
  return "R" in point;
}

/** Entry (i, j) of R Rᵀ. */
export function entryOfX({ R, rank }: FactoredPoint, i: number, j: number): number {
  let sum = 0;
  for (let k = 0, a = i * rank, b = j * rank; k < rank; k++) sum += R[a + k] * R[b + k];
  return sum;
}

/** Up to this order, which has a matrix of 400 MB, answers are handed over in full, whatever found them. */
export const LARGEST_DENSE_ANSWER = 7000;

/** Each block's part of the point. */
export function partsOf(
  blocks: readonly Block[],
  { R, rank, y, Y }: FactoredPoint,
): FactoredPoint[] {
  let end = 0;
  return blocks.map(({ order }) => {
    const first = end;
    end += order;
    const [from, to] = [Y.starts[first], Y.starts[end]];
    const own = {
      starts: Y.starts.subarray(first, end + 1).map((slot) => slot - from),
      columns: Y.columns.subarray(from, to).map((column) => column - first),
      values: Y.values.subarray(from, to),
    };
    return { R: R.subarray(first * rank, end * rank), rank, y, Y: own };
  });
}

/** The point with its matrices in full, for whatever needs them so. */
export function densePoint(blocks: readonly Block[], point: AnyPoint): Point {
  if (!isFactored(point)) return point;
  const packing = new Packing(blocks);
  const [X, Y] = [new Float64Array(packing.length), new Float64Array(packing.length)];
  const { starts, columns, values } = point.Y;
  const firstRows = [0];
  blocks.forEach(({ order }, k) => {
    const first = firstRows[k];
    firstRows.push(first + order);
    for (let i = first; i < first + order; i++)
      for (let s = starts[i]; s < starts[i + 1]; s++)
        if (columns[s] >= i) Y[packing.index(k, i - first, columns[s] - first)] = values[s];
  });
  packing.forEach((index, k, row, column) => {
    X[index] = entryOfX(point, firstRows[k] + row, firstRows[k] + column);
  });
  return { X, y: point.y, Y };
}
