import { spend } from "../limits.ts";
import { Mistake } from "../mistake.ts";
import {
  checkedCount,
  countOf,
  type Grid,
  isScalar,
  type Numeric,
  numeric,
  sizeText,
  trimmed,
} from "./array.ts";

export class Misfit extends Mistake {}

/** Joins along a dimension, counted from 0. As in MATLAB, empty parts that do not fit drop out. */
export function join<T>(along: number, all: Grid<T>[]): Grid<T> {
  const filled = all.filter((part) => part.items.length > 0);
  const parts = filled.length > 0 ? filled : all.filter(({ dims }) => dims[0] + dims[1] > 0);
  if (parts.length === 0) return { dims: [0, 0], items: [] };
  const rank = parts.reduce((most, part) => Math.max(most, part.dims.length), along + 1);
  const dims = [...parts[0].dims];
  while (dims.length < rank) dims.push(1);
  const misfit = parts.find((part) =>
    dims.some((size, d) => d !== along && size !== (part.dims[d] ?? 1)),
  );
  if (misfit && filled.length === 0) return { dims: [0, 0], items: [] };
  if (misfit) {
    const sizes = `${sizeText(parts[0].dims)} and ${sizeText(misfit.dims)}`;
    const reasons = [
      `rows of sizes ${sizes} cannot be stacked; give them the same number of columns`,
      `blocks of sizes ${sizes} cannot stand side by side; give them the same number of rows`,
    ];
    throw new Misfit(reasons[along] ?? `pages of sizes ${sizes} cannot be joined; make them equal`);
  }
  dims[along] = parts.reduce((sum, part) => sum + (part.dims[along] ?? 1), 0);
  spend(2 * checkedCount(dims));
  const items: T[] = [];
  const slabs = countOf(dims.slice(along + 1));
  for (let slab = 0; slab < slabs; slab++)
    for (const part of parts) {
      const length = part.items.length / slabs;
      for (let k = slab * length; k < (slab + 1) * length; k++) items.push(part.items[k]);
    }
  return { dims: trimmed(dims), items };
}

export function joinArrays(along: number, arrays: Numeric[]): Numeric {
  const logical = arrays.length > 0 && arrays.every((array) => array.logical);
  return { kind: "numeric", logical, ...join(along, arrays) };
}

/** `[A B; C D]` */
export function fromBlocks(rows: Numeric[][]): Numeric {
  return joinArrays(
    0,
    rows.map((blocks) => joinArrays(1, blocks)),
  );
}

const isZero = (block: Numeric) => isScalar(block) && block.items[0] === 0;

const isMatrix = ({ items }: Numeric) => items.length > 1;

/**
 * Sizes each scalar 0 by its neighbours, as people write block matrices on paper. A 0 stretches only
 * where it lines up with a matrix. Among plain numbers it stays a number, so that a short row is an error.
 */
export function withZerosSized(rows: Numeric[][]): Numeric[][] {
  const sized = (blocks: Numeric[]) => blocks.find((b) => !isZero(b) && b.items.length > 0)?.dims;
  const heights = rows.map((row) => sized(row)?.[0]);
  const isGrid = rows.every((row) => row.length === rows[0].length);
  const widths = isGrid ? rows[0].map((_, j) => sized(rows.map((row) => row[j]))?.[1]) : [];
  // A block row of zeros alone takes its size from the block column that mirrors it.
  const mirrors = widths.length === heights.length;
  const widthOf = (row: Numeric[]) => row.reduce((sum, block) => sum + block.dims[1], 0);
  const full = rows.find((row) => !row.some(isZero));

  return rows.map((row, i) => {
    const height = heights[i] ?? (mirrors ? widths[i] : undefined) ?? 1;
    const isOfBlocks = (row.length === 1 ? rows.flat() : row).some(isMatrix);
    const fillsRow = full && isOfBlocks && row.filter(isZero).length === 1;
    return row.map((block, j) => {
      if (!isZero(block)) return block;
      const width = fillsRow
        ? Math.max(1, widthOf(full) - widthOf(row) + 1)
        : (widths[j] ?? (mirrors ? heights[j] : undefined) ?? 1);
      return numeric([height, width], () => 0);
    });
  });
}
