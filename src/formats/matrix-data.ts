import { InputError } from "../problem/input-error.ts";
import type { Block } from "../problem/problem.ts";

// Matrices as a program or a JSON file gives them. Each `label` says where, for messages.

/**
 * The rows of a symmetric matrix; the diagonal of a diagonal or free block; the nonzeros of either
 * triangle, counted from 0; or null for zeros.
 */
export type MatrixData =
  | readonly ArrayLike<number>[]
  | ArrayLike<number>
  | { entries: readonly (readonly [row: number, column: number, value: number])[] }
  | null;

/** How far, relative to a matrix's largest entry, rounding may have moved a mirror image. */
const ROUNDING = 1e-12;

type Add = (row: number, column: number, value: number) => void;

export function readMatrix(label: string, data: MatrixData, block: Block, add: Add): void {
  if (data === null) return;
  if (!isList(data)) return readEntries(label, data?.entries, block, add);
  if (block.kind === "semidefinite") return readRows(label, data, block.order, add);
  vectorOf(label, data, block.order).forEach((value, i) => value !== 0 && add(i, i, value));
}

function readRows(label: string, data: ArrayLike<unknown>, order: number, add: Add): void {
  if (data.length !== order)
    throw new InputError(`${label} must have ${order} rows, but has ${data.length}`);
  const rows = Array.from(data, (row, i) => vectorOf(`${label}[${i}]`, row, order));
  const largest = rows.reduce(
    (most, row) => row.reduce((m, value) => Math.max(m, Math.abs(value)), most),
    0,
  );
  for (let i = 0; i < order; i++)
    for (let j = i; j < order; j++) {
      if (Math.abs(rows[i][j] - rows[j][i]) > ROUNDING * largest)
        throw new InputError(
          `${label} must be symmetric, but [${i}][${j}] is ${rows[i][j]} and [${j}][${i}] is ${rows[j][i]}`,
        );
      if (rows[i][j] !== 0) add(i, j, rows[i][j]);
    }
}

function readEntries(label: string, entries: unknown, { kind, order }: Block, add: Add): void {
  if (!isList(entries)) throw new InputError(`${label} must be an array, { entries } or null`);
  for (let e = 0; e < entries.length; e++) {
    const [i, j, value] = vectorOf(`${label}.entries[${e}]`, entries[e], 3);
    const isInside = [i, j].every(
      (index) => Number.isInteger(index) && index >= 0 && index < order,
    );
    if (!isInside || (kind !== "semidefinite" && i !== j))
      throw new InputError(
        `${label} has the entry (${i}, ${j}), which lies outside a ${kind} block of order ${order}`,
      );
    add(i, j, value);
  }
}

export function vectorOf(label: string, data: unknown, length?: number): Float64Array {
  if (!isList(data) || data.length !== (length ?? data.length))
    throw new InputError(
      `${label} must be an array of ${length === undefined ? "" : `${length} `}numbers`,
    );
  const vector = new Float64Array(data.length);
  for (let k = 0; k < vector.length; k++) {
    const value = data[k];
    if (typeof value !== "number" || !Number.isFinite(value))
      throw new InputError(`${label}[${k}] must be a finite number`);
    vector[k] = value;
  }
  return vector;
}

export function isList(data: unknown): data is ArrayLike<unknown> {
  return Array.isArray(data) || (ArrayBuffer.isView(data) && "length" in data);
}
