import { isList, type MatrixData, readMatrix, vectorOf } from "../formats/matrix-data.ts";
import { InputError } from "../problem/input-error.ts";
import { requireWithin } from "../problem/limits.ts";
import { LARGEST_SDLCP_ORDER, type Sdlcp, squarePacking } from "../problem/sdlcp.ts";

/** Copies and checks what a program or a JSON file gives, taking nothing on trust. */
export function sdlcpFromArrays(arrays: Partial<Record<keyof Sdlcp, unknown>>): Sdlcp {
  const q = vectorOf("q", arrays?.q);
  const order = arrays.order ?? Math.max(1, Math.floor(Math.sqrt(2 * q.length)));
  if (typeof order !== "number" || !Number.isInteger(order) || order < 1)
    throw new InputError("order must be a whole number, at least 1");
  requireWithin("the order of the SDLCP", order, LARGEST_SDLCP_ORDER);
  const packing = squarePacking(order);
  if (q.length !== packing.length)
    throw new InputError(
      `q must have n(n + 1)/2 numbers, which is ${packing.length} for order ${order}, but has ${q.length}`,
    );

  const packed = (label: string, data: unknown) => {
    const matrix = new Float64Array(packing.length);
    const seen = new Set<number>();
    readMatrix(label, data as MatrixData, packing.blocks[0], (i, j, value) => {
      const index = packing.symmetricIndex(0, i, j);
      if (seen.has(index))
        throw new InputError(`${label} has the entry (${i}, ${j}) twice; give one triangle only`);
      seen.add(index);
      matrix[index] = value;
    });
    return matrix;
  };
  const [A, B] = (["A", "B"] as const).map((name) => {
    const list = arrays[name];
    if (!isList(list) || list.length !== q.length)
      throw new InputError(
        `${name} must be a list of ${q.length} matrices, one for each element of q`,
      );
    return Array.from(list, (data, i) => packed(`${name}[${i}]`, data));
  });
  return { order, A, B, q };
}
