import { addon, nativeBlocks } from "../../../src/native/addon.ts";
import { type Block, eigenvalueCount } from "../../../src/cones/kinds.ts";

/** For each block, largest first. */
export function blockEigenvalues(blocks: readonly Block[], matrix: Float64Array): number[][] {
  const all = addon().eigenvalues(nativeBlocks(blocks), matrix);
  let end = 0;
  return blocks.map((block) =>
    [...all.subarray(end, (end += eigenvalueCount(block)))].sort((a, b) => b - a),
  );
}

/** At most so many of the values, evenly spaced, with the first and the last. */
export function sampled(values: number[], most: number): number[] {
  if (values.length <= most) return values;
  const stride = (values.length - 1) / (most - 1);
  return Array.from({ length: most }, (_, k) => values[Math.round(k * stride)]);
}
