import { spend } from "../limits.ts";
import { DataMistake, Mistake } from "../mistake.ts";
import {
  asNumeric,
  asReal,
  cellRow,
  type Constraints,
  text,
  checkedCount,
  countOf,
  type Grid,
  isScalar,
  numeric,
  type Numeric,
  sizeText,
  trimmed,
  type Value,
} from "./value.ts";

class Misfit extends Mistake {}

/** Joins along a dimension, counted from 0. As in MATLAB, empty parts that do not fit drop out. */
function join<T>(along: number, all: Grid<T>[]): Grid<T> {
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

export function concatenate(along: number, parts: Value[]): Value {
  if (parts.some((part) => part.kind === "constraints")) return joinConstraints(parts);
  const filled = parts.filter((part) => part.kind !== "numeric" || part.items.length > 0);
  const isItem = (part: Value) =>
    part.kind === "struct" || part.kind === "function" || (part.kind === "text" && part.isString);
  if (filled.length === 1 && isItem(filled[0])) return filled[0];
  if (filled.some((part) => part.kind === "cell" || isItem(part))) {
    const cells = filled.map((part) => (part.kind === "cell" ? part : cellRow([part])));
    const isArray = filled.every((part) => part.kind !== "cell" || part.isArray);
    return { kind: "cell", isArray, ...join(along, cells) };
  }
  if (filled.some((part) => part.kind === "text")) return joinText(along, filled);
  const arrays = parts.map(asNumeric);
  const logical = arrays.length > 0 && arrays.every((array) => array.logical);
  return { kind: "numeric", logical, ...join(along, arrays) };
}

/** Rows of text become its lines, and numbers its letters. */
function joinText(along: number, parts: Value[]): Value {
  const texts = parts.map((part) =>
    part.kind === "text"
      ? part.text
      : asReal(part, "text")
          .items.map((code) => String.fromCharCode(code))
          .join(""),
  );
  spend(checkedCount([1, texts.reduce((sum, part) => sum + part.length, 0)]) / 4);
  return text(texts.join(along === 0 ? "\n" : ""));
}

/** A comparison in which the variables have cancelled is a number, and says nothing if it is true. */
export function joinConstraints(parts: Value[]): Constraints {
  const items = parts.flatMap((part) => {
    if (part.kind === "constraints") return part.items;
    const isTest = part.kind === "numeric" && (part.logical || part.items.length === 0);
    if (!isTest)
      throw new Mistake("a list of constraints holds something else; compare it with <=, >= or ==");
    if (part.items.includes(0))
      throw new DataMistake("one of these constraints holds no variable, and is false");
    return [];
  });
  spend(items.length / 20);
  return { kind: "constraints", dims: [items.length, 1], items };
}

/**
 * `[A B; C D]`. Where MATLAB would refuse it, each scalar 0 is sized by its neighbours.
 * `placeOf` gives a row's offset in the text.
 */
export function blockMatrix(rows: Value[][], placeOf?: (row: number) => number): Value {
  if (rows.some((row) => row.some((part) => part.kind === "constraints")))
    return joinConstraints(rows.flat());
  const stack = (blocks: Value[][]) => {
    const strips = blocks.map((row, i) => {
      try {
        return concatenate(1, row);
      } catch (error) {
        if (error instanceof Mistake) error.offset ??= placeOf?.(i);
        throw error;
      }
    });
    return concatenate(0, strips);
  };
  try {
    return stack(rows);
  } catch (error) {
    if (!(error instanceof Misfit) || !rows.flat().some(isZero)) throw error;
    return stack(sizeZeros(rows.map((row) => row.map(asNumeric))));
  }
}

const isZero = (block: Value) =>
  block.kind === "numeric" && isScalar(block) && block.items[0] === 0;

function sizeZeros(rows: Numeric[][]): Numeric[][] {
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
    const lone = full && row.filter(isZero).length === 1;
    return row.map((block, j) => {
      if (!isZero(block)) return block;
      const width = lone
        ? Math.max(1, widthOf(full) - widthOf(row) + 1)
        : (widths[j] ?? (mirrors ? heights[j] : undefined) ?? 1);
      return numeric([height, width], () => 0);
    });
  });
}
