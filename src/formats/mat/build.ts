import type {
  CellArray,
  CharacterArray,
  DenseArray,
  MatValue,
  SparseMatrix,
  StructArray,
} from "./values.ts";

export function column(real: ArrayLike<number>, imaginary?: ArrayLike<number>): DenseArray {
  const parts = {
    real: new Float64Array(real),
    imaginary: imaginary && new Float64Array(imaginary),
  };
  return { kind: "dense", dimensions: [real.length, 1], isVector: true, ...parts };
}

export function rowVector(values: ArrayLike<number>): DenseArray {
  return { ...column(values), dimensions: [values.length > 0 ? 1 : 0, values.length] };
}

export function matrixOfRows(rows: readonly number[][]): DenseArray {
  const [height, width] = [rows.length, rows[0]?.length ?? 0];
  const real = new Float64Array(height * width).map(
    (_, k) => rows[k % height][Math.floor(k / height)],
  );
  return { kind: "dense", dimensions: [height, width], real };
}

/** From its upper triangle, row by row. */
export function symmetricMatrix(order: number, upper: ArrayLike<number>): DenseArray {
  const real = new Float64Array(order ** 2);
  for (let i = 0, k = 0; i < order; i++)
    for (let j = i; j < order; j++) real[i + j * order] = real[j + i * order] = upper[k++];
  return { kind: "dense", dimensions: [order, order], real };
}

/** From a folded square, which has the upper triangle's imaginary part below its diagonal. */
export function hermitianMatrix(order: number, folded: ArrayLike<number>): DenseArray {
  const [real, imaginary] = [new Float64Array(order ** 2), new Float64Array(order ** 2)];
  for (let i = 0; i < order; i++)
    for (let j = i; j < order; j++) {
      real[i + j * order] = real[j + i * order] = folded[i * order + j];
      if (i < j) imaginary[j + i * order] = 0 - (imaginary[i + j * order] = folded[j * order + i]);
    }
  return { kind: "dense", dimensions: [order, order], real, imaginary };
}

/** From entries in ascending order of (column, row). */
export function sparseMatrix(
  dimensions: [height: number, width: number],
  rows: Int32Array,
  columns: Int32Array,
  real: Float64Array,
): SparseMatrix {
  const columnStarts = new Int32Array(dimensions[1] + 1);
  for (const j of columns) columnStarts[j + 1]++;
  for (let j = 0; j < dimensions[1]; j++) columnStarts[j + 1] += columnStarts[j];
  return { kind: "sparse", dimensions, columnStarts, rows, real };
}

export function text(characters: string): CharacterArray {
  return { kind: "text", dimensions: [1, characters.length], text: characters };
}

export function cellColumn(cells: MatValue[]): CellArray {
  return { kind: "cell", dimensions: [cells.length, 1], cells };
}

export function struct(fields: Record<string, MatValue>): StructArray {
  const entries = Object.entries(fields).map(
    ([name, value]) => [name, [value]] as [string, MatValue[]],
  );
  return { kind: "struct", dimensions: [1, 1], fields: new Map(entries) };
}
