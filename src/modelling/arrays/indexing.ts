import { spend } from "../limits.ts";
import { DataMistake, Mistake } from "../mistake.ts";
import {
  checkedCount,
  countOf,
  generate,
  type Grid,
  isScalar,
  isVector,
  type Numeric,
  row,
  sameDims,
  sizeText,
  trimmed,
} from "./array.ts";

export type Subscript = Numeric<number> | "all";

/** How an array looks to `count` subscripts: the last runs over all remaining dimensions. */
export function extents(dims: readonly number[], count: number): number[] {
  const sizes: number[] = [];
  for (let d = 0; d < count; d++)
    sizes.push(d < count - 1 ? (dims[d] ?? 1) : countOf(dims.slice(d)));
  return sizes;
}

/** Counted from 0. */
function positions(subscript: Subscript, extent: number): number[] {
  if (subscript === "all") return generate([extent, 1], (k) => k).items;
  if (subscript.logical) return subscript.items.flatMap((chosen, k) => (chosen ? k : []));
  return subscript.items.map((index) => {
    if (Number.isInteger(index) && index >= 1) return index - 1;
    throw new DataMistake(`an index must be a whole number from 1 up, but this is ${index}`);
  });
}

function positionsWithin(dims: number[], subscripts: Subscript[]): number[][] {
  return extents(dims, subscripts.length).map((extent, d) => {
    const chosen = positions(subscripts[d], extent);
    const beyond = chosen.find((position) => position >= extent);
    if (beyond === undefined) return chosen;
    throw new Mistake(
      `the index ${beyond + 1} is past the end of this ${sizeText(dims)} array; the largest is ${extent}`,
    );
  });
}

export function countSelected(dims: number[], subscripts: Subscript[]): number {
  const sizes = extents(dims, subscripts.length);
  return countOf(subscripts.map((subscript, d) => positions(subscript, sizes[d]).length));
}

export function isWithin(dims: number[], subscripts: Subscript[]): boolean {
  return extents(dims, subscripts.length).every((extent, d) =>
    positions(subscripts[d], extent).every((position) => position < extent),
  );
}

/** Where each combination of positions lies among the items. */
function offsets(chosen: number[][], sizes: number[]): number[] {
  return generate([...chosen.map((list) => list.length), 1], (k) => {
    let [offset, stride] = [0, 1];
    for (let d = 0; d < chosen.length; d++) {
      offset += chosen[d][k % chosen[d].length] * stride;
      k = Math.floor(k / chosen[d].length);
      stride *= sizes[d];
    }
    return offset;
  }).items;
}

export function select<T>(source: Grid<T>, subscripts: Subscript[]): Grid<T> {
  if (subscripts.length === 0) return generate(source.dims, (k) => source.items[k]);
  const chosen = positionsWithin(source.dims, subscripts);
  const from = offsets(chosen, extents(source.dims, chosen.length));
  const dims =
    chosen.length > 1
      ? chosen.map((list) => list.length)
      : linearShape(source, subscripts[0], from.length);
  return generate(dims, (k) => source.items[from[k]]);
}

/** A vector indexed by a vector keeps its own direction, along any dimension. Otherwise the index gives the shape. */
function linearShape(source: Grid<unknown>, subscript: Subscript, count: number): number[] {
  if (subscript === "all") return [count, 1];
  if (subscript.logical && isScalar(subscript)) return [count, count];
  const runsOneWay = ({ dims }: Grid<unknown>) => withoutOnes(dims).length === 1;
  const like = ({ dims }: Grid<unknown>) => dims.map((size) => (size === 1 ? 1 : count));
  if (runsOneWay(source) && (subscript.logical || runsOneWay(subscript))) return like(source);
  if (!subscript.logical) return subscript.dims;
  return runsOneWay(subscript) ? like(subscript) : [count, 1];
}

/** Changes `target` in place, and grows it with `filler` where an index lies past its end. */
export function store<T>(
  target: Grid<T>,
  subscripts: Subscript[],
  source: Grid<T>,
  filler: T,
): void {
  if (subscripts.length === 0) throw new Mistake("an index is missing between the brackets");
  const sizes = extents(target.dims, subscripts.length);
  if (sameDims(target.dims, [0, 0]) && subscripts.length > 1) adoptSizes(sizes, subscripts, source);
  const chosen = subscripts.map((subscript, d) => positions(subscript, sizes[d]));
  const counts = chosen.map((list) => list.length);
  const fits =
    counts.length === 1
      ? counts[0] === source.items.length
      : sameDims(withoutOnes(counts), withoutOnes(source.dims));
  if (!fits && !isScalar(source))
    throw new Mistake(
      `the place is ${sizeText(counts.length > 1 ? trimmed(counts) : [1, counts[0]])}, but the value is ${sizeText(source.dims)}; make them equal`,
    );

  const needed = chosen.map((list, d) => list.reduce((most, k) => Math.max(most, k + 1), sizes[d]));
  if (!sameDims(needed, extents(target.dims, needed.length))) grow(target, needed, filler);
  const single = isScalar(source);
  offsets(chosen, needed).forEach((to, k) => (target.items[to] = source.items[single ? 0 : k]));
}

const withoutOnes = (dims: number[]) => dims.filter((size) => size !== 1);

/** In `A(:,:,1) = M` with A still empty, the colons take their sizes from M. */
function adoptSizes(sizes: number[], subscripts: Subscript[], source: Grid<unknown>): void {
  const open = subscripts.flatMap((s, d) => (s === "all" || !isScalar(s) ? d : []));
  const offered = open.length >= source.dims.length ? source.dims : withoutOnes(source.dims);
  sizes.fill(0);
  open.forEach((d, k) => (sizes[d] = subscripts[d] === "all" ? (offered[k] ?? 1) : 0));
}

function grow<T>(target: Grid<T>, needed: number[], filler: T): void {
  const { dims: old, items } = target;
  if (needed.length === 1 && old.length === 2 && old[0] <= 1) needed = [1, needed[0]];
  else if (needed.length === 1 && isVector(target)) needed = [needed[0], 1];
  else if (needed.length < old.length)
    throw new Mistake(`this ${sizeText(old)} array can grow only with ${old.length} indices`);
  const count = checkedCount(needed);
  const last = needed.findLastIndex((size) => size !== 1);
  if (needed.every((size, d) => d >= last || size === (old[d] ?? 1))) {
    spend(count - items.length);
    while (items.length < count) items.push(filler);
  } else {
    target.items = generate(needed, () => filler).items;
    const everything = old.map((size) => positions("all", size));
    offsets(everything, needed).forEach((to, k) => (target.items[to] = items[k]));
  }
  target.dims = trimmed(needed);
}

/** `A(i,:) = []` */
export function remove<T>(source: Grid<T>, subscripts: Subscript[]): Grid<T> {
  const chosen = positionsWithin(source.dims, subscripts).map((list) => new Set(list));
  if (chosen.some(({ size }, d) => size === 0 && subscripts[d] !== "all"))
    return select(source, []);
  if (subscripts.length > 1 && subscripts.length < source.dims.length)
    throw new Mistake(
      `a part of this ${sizeText(source.dims)} array is deleted with ${source.dims.length} indices`,
    );
  if (subscripts.length === 1 && subscripts[0] === "all") return { dims: [0, 0], items: [] };
  const sizes = extents(source.dims, subscripts.length);
  const partial = sizes.flatMap((size, d) => (chosen[d].size < size ? d : []));
  if (partial.length > 1 || subscripts.length === 0)
    throw new Mistake("only whole rows or columns can be deleted, as in A(2,:) = []");
  const listed = subscripts.findIndex((subscript) => subscript !== "all");
  const along = partial[0] ?? Math.max(listed, 0);
  const kept = row(
    positions("all", sizes[along]).flatMap((k) => (chosen[along].has(k) ? [] : k + 1)),
  );
  return select(
    source,
    subscripts.map((_, d) => (d === along ? kept : "all")),
  );
}
