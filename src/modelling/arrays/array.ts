import { grouped, MODEL_LIMITS, spend } from "../limits.ts";
import { DataMistake, Mistake } from "../mistake.ts";
import { type Constant, type Entry, isConstant } from "./scalar.ts";

/** As in MATLAB: at least two dimensions, and the first index runs fastest. */
export interface Grid<T> {
  dims: number[];
  items: T[];
}

/** Numbers, or affine expressions in the variables, or a mixture. */
export interface Numeric<T extends Entry = Entry> extends Grid<T> {
  kind: "numeric";
  /** The result of a comparison, which indexes as a mask. */
  logical?: boolean;
}

export const countOf = (dims: readonly number[]): number => dims.reduce((a, b) => a * b, 1);

export const sizeText = (dims: readonly number[]): string => dims.join("×");

export const sameDims = (a: readonly number[], b: readonly number[]): boolean =>
  a.length === b.length && a.every((size, k) => size === b[k]);

export const isVector = ({ dims }: Grid<unknown>): boolean => dims.length === 2 && dims.includes(1);

export const isScalar = ({ items }: Grid<unknown>): boolean => items.length === 1;

export const isSquare = ({ dims }: Grid<unknown>): boolean =>
  dims.length === 2 && dims[0] === dims[1];

export const hasVariables = ({ items }: Numeric): boolean => !items.every(isConstant);

/** Without trailing dimensions of size 1. */
export function trimmed(dims: readonly number[]): number[] {
  const kept = [...dims];
  while (kept.length > 2 && kept.at(-1) === 1) kept.pop();
  return kept;
}

/** The number of entries, which must be within the limit. */
export function checkedCount(dims: readonly number[]): number {
  const count = countOf(dims);
  if (
    !((count || countOf(dims.map((size) => size || 1))) <= MODEL_LIMITS.entries) ||
    Number.isNaN(count)
  )
    throw new DataMistake(
      `this array would be ${sizeText(dims)}; the limit is ${grouped(MODEL_LIMITS.entries)} entries`,
    );
  return count;
}

export function generate<T>(dims: readonly number[], item: (index: number) => T): Grid<T> {
  const count = checkedCount(dims);
  spend(2 * count + 10);
  const items: T[] = [];
  for (let k = 0; k < count; k++) items.push(item(k));
  return { dims: trimmed(dims), items };
}

export function numeric<T extends Entry>(
  dims: readonly number[],
  item: (index: number) => T,
): Numeric<T> {
  const grid = generate(dims, item);
  return { kind: "numeric", dims: grid.dims, items: grid.items };
}

export function matrix<T extends Entry>(
  rows: number,
  columns: number,
  entry: (i: number, j: number) => T,
): Numeric<T> {
  return numeric([rows, columns], (k) => entry(k % rows, Math.floor(k / rows)));
}

export function mapEntries<From extends Entry, To extends Entry>(
  { dims, items }: Numeric<From>,
  map: (entry: From) => To,
): Numeric<To> {
  return numeric(dims, (k) => map(items[k]));
}

export function scalar<T extends Entry>(entry: T): Numeric<T> {
  return { kind: "numeric", dims: [1, 1], items: [entry] };
}

export const truth = (holds: boolean): Numeric => ({ ...scalar(Number(holds)), logical: true });

export const row = <T extends Entry>(items: readonly T[]): Numeric<T> =>
  numeric([1, items.length], (k) => items[k]);

export const empty = (): Numeric => ({ kind: "numeric", dims: [0, 0], items: [] });

export const identity = (n: number): Numeric<number> => matrix(n, n, (i, j) => Number(i === j));

export const column = <T extends Entry>(items: readonly T[]): Numeric<T> =>
  numeric([items.length, 1], (k) => items[k]);

export const at = <T>({ dims, items }: Grid<T>, i: number, j: number): T => items[i + j * dims[0]];

/** `user` names whatever needs the numbers, for the message. */
export function withoutVariables(array: Numeric, user: string): Numeric<Constant> {
  if (hasVariables(array))
    throw new Mistake(
      `${user} needs numbers, but this depends on a variable, which has no value until after cvx_end, or until value(...) gives it`,
    );
  return array as Numeric<Constant>;
}

export function realData(given: Numeric, user: string): Numeric<number> {
  const array = withoutVariables(given, user);
  if (array.items.some((entry) => typeof entry !== "number"))
    throw new DataMistake(`${user} needs real numbers; take real(...) or abs(...) first`);
  return array as Numeric<number>;
}

export function asSize(size: number, user: string): number {
  if (!Number.isInteger(size))
    throw new DataMistake(`${user} needs a whole number, but this is ${size}`);
  return Math.max(size, 0);
}

export function asMatrix<T extends Grid<unknown>>(array: T, user: string): T {
  if (array.dims.length > 2)
    throw new Mistake(
      `${user} needs a matrix, but this is ${sizeText(array.dims)}; take one page, as in A(:,:,1)`,
    );
  return array;
}

export function asSquare<T extends Grid<unknown>>(array: T, user: string): T {
  if (!isSquare(asMatrix(array, user)))
    throw new Mistake(`${user} needs a square matrix, but this is ${sizeText(array.dims)}`);
  return array;
}

export function pagesOf<T extends Entry>({ dims, items }: Numeric<T>): Numeric<T>[] {
  const [rows, columns] = dims;
  return Array.from({ length: countOf(dims.slice(2)) }, (_, page) =>
    matrix(rows, columns, (i, j) => items[i + (j + page * columns) * rows]),
  );
}
