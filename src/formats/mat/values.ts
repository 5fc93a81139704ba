/** Dimensions are MATLAB's, at least two; elements run with the first index fastest. */
interface Shaped {
  dimensions: number[];
  /** Whether it was saved as a mask. */
  isLogical?: true;
}

/** Any numeric or logical class, as doubles. */
export interface DenseArray extends Shaped {
  kind: "dense";
  /** Set on what was built as a vector, to tell one of length 1 from a 1×1 matrix. */
  isVector?: true;
  real: Float64Array;
  imaginary?: Float64Array;
}

/** Compressed columns: column j holds the entries from columnStarts[j] up to columnStarts[j + 1]. */
export interface SparseMatrix extends Shaped {
  kind: "sparse";
  columnStarts: Int32Array;
  rows: Int32Array;
  real: Float64Array;
  imaginary?: Float64Array;
}

export interface CharacterArray extends Shaped {
  kind: "text";
  text: string;
}

export interface CellArray extends Shaped {
  kind: "cell";
  cells: MatValue[];
}

export interface StructArray extends Shaped {
  kind: "struct";
  /** Each field has one value for each element of the array. */
  fields: Map<string, MatValue[]>;
}

/** An object, a function handle or the like, whose content is not read. */
export interface OpaqueValue extends Shaped {
  kind: "opaque";
}

export type NumericArray = DenseArray | SparseMatrix;
export type MatValue = NumericArray | CharacterArray | CellArray | StructArray | OpaqueValue;

export function isNumeric(value: MatValue): value is NumericArray {
  return value.kind === "dense" || value.kind === "sparse";
}

export function elementCount({ dimensions }: Shaped): number {
  return dimensions.includes(0) ? 0 : dimensions.reduce((count, size) => count * size, 1);
}

/** Visits the nonzeros by columns. The pages of an array of more dimensions are further columns. */
export function forEachNonzero(
  array: NumericArray,
  visit: (row: number, column: number, real: number, imaginary: number) => void,
): void {
  const { real, imaginary, dimensions } = array;
  const at = (k: number, row: number, column: number) => {
    const part = imaginary ? imaginary[k] : 0;
    if (real[k] !== 0 || part !== 0) visit(row, column, real[k], part);
  };
  if (array.kind === "sparse") {
    const { columnStarts, rows } = array;
    for (let column = 0; column < dimensions[1]; column++)
      for (let k = columnStarts[column]; k < columnStarts[column + 1]; k++) at(k, rows[k], column);
  } else {
    for (let k = 0, column = 0; k < real.length; column++)
      for (let row = 0; row < dimensions[0]; row++) at(k++, row, column);
  }
}

/** Check `elementCount` first: a small file can hold a vast sparse matrix. */
export function toDense(array: NumericArray): DenseArray {
  if (array.kind === "dense") return array;
  const { dimensions } = array;
  const real = new Float64Array(elementCount(array));
  const imaginary = array.imaginary && new Float64Array(real.length);
  forEachNonzero(array, (row, column, re, im) => {
    real[row + column * dimensions[0]] += re;
    if (imaginary) imaginary[row + column * dimensions[0]] += im;
  });
  return { kind: "dense", dimensions, real, imaginary };
}

/** A row (i, j, value) for each nonzero, counted from 0. */
export function tripletsOf(array: NumericArray): DenseArray {
  const parts: number[][] = [[], [], []];
  forEachNonzero(array, (...entry) => parts.forEach((part, k) => part.push(entry[k])));
  return { kind: "dense", dimensions: [parts[0].length, 3], real: Float64Array.from(parts.flat()) };
}
