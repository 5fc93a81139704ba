import { endianness } from "node:os";
import { deflateSync } from "node:zlib";
import { requireWithin } from "../../problem/limits.ts";
import { CLASS, COMPLEX_FLAG, HEADER_BYTES, LEVEL_5, TYPE } from "./codes.ts";
import { elementCount, type MatValue, type NumericArray } from "./values.ts";

const LARGEST_VARIABLE = 2 ** 31 - 1;
const FIELD_NAME_BYTES = 64;
const SAMPLE_BYTES = 1 << 15;

type Chunks = Uint8Array[];

/** A MAT-file of version 7, in pieces and in this machine's byte order. */
export function* matFileBytes(variables: Record<string, MatValue>): Generator<Uint8Array> {
  const header = Buffer.alloc(HEADER_BYTES);
  header.write("MATLAB 5.0 MAT-file, written by Conewalk".padEnd(116));
  header.set(bytesOf(Uint16Array.of(LEVEL_5)), HEADER_BYTES - 4);
  header.write(endianness() === "LE" ? "IM" : "MI", HEADER_BYTES - 2);
  yield header;
  for (const [name, value] of Object.entries(variables)) {
    const chunks = array(value, name);
    requireWithin(
      `the number of bytes of ${name} in a MAT-file`,
      lengthOf(chunks),
      LARGEST_VARIABLE,
    );
    if (!isWorthPacking(chunks)) {
      yield* chunks;
      continue;
    }
    const packed = deflateSync(Buffer.concat(chunks), { level: 3 });
    yield bytesOf(Uint32Array.of(TYPE.compressed, packed.length));
    yield packed;
  }
}

/** Computed doubles hardly shrink, and packing many of them takes longer than finding them did. */
function isWorthPacking(chunks: Chunks): boolean {
  const largest = chunks.reduce((most, chunk) => (chunk.length > most.length ? chunk : most));
  if (largest.length < 16 * SAMPLE_BYTES) return true;
  const sample = largest.subarray(largest.length >>> 1).subarray(0, SAMPLE_BYTES);
  return deflateSync(sample, { level: 1 }).length < 0.8 * SAMPLE_BYTES;
}

function array(value: MatValue, name = ""): Chunks {
  const { flags, content } = contentOf(value);
  // MATLAB wants room for at least one entry in a sparse matrix.
  const capacity = value.kind === "sparse" ? Math.max(1, value.real.length) : 0;
  return element(TYPE.matrix, [
    ...element(TYPE.uint32, [bytesOf(Uint32Array.of(flags, capacity))]),
    ...integers(value.dimensions),
    ...element(TYPE.int8, [Buffer.from(name)]),
    ...content,
  ]);
}

function contentOf(value: MatValue): { flags: number; content: Chunks } {
  switch (value.kind) {
    case "dense":
      return numeric(CLASS.double, [], value);
    case "sparse":
      return numeric(
        CLASS.sparse,
        [...integers(value.rows), ...integers(value.columnStarts)],
        value,
      );
    case "text": {
      const units = Uint16Array.from(value.text.split(""), (unit) => unit.charCodeAt(0));
      return { flags: CLASS.char, content: element(TYPE.utf16, [bytesOf(units)]) };
    }
    case "cell":
      return { flags: CLASS.cell, content: value.cells.flatMap((cell) => array(cell)) };
    case "struct": {
      const names = [...value.fields.keys()].map((name) => name.padEnd(FIELD_NAME_BYTES, "\0"));
      const values = Array.from({ length: elementCount(value) }, (_, k) =>
        [...value.fields.values()].flatMap((field) => array(field[k])),
      );
      const nameList = element(TYPE.int8, [Buffer.from(names.join(""))]);
      return {
        flags: CLASS.struct,
        content: [...integers([FIELD_NAME_BYTES]), ...nameList, ...values.flat()],
      };
    }
    case "opaque":
      throw new TypeError("a value that was not read cannot be written");
  }
}

function numeric(arrayClass: number, indices: Chunks, { real, imaginary }: NumericArray) {
  const parts = imaginary ? [real, imaginary] : [real];
  return {
    flags: arrayClass | (imaginary ? COMPLEX_FLAG : 0),
    content: [...indices, ...parts.flatMap((part) => element(TYPE.double, [bytesOf(part)]))],
  };
}

function integers(values: ArrayLike<number>): Chunks {
  return element(TYPE.int32, [bytesOf(new Int32Array(values))]);
}

/** Short data takes the small form, which MATLAB insists on for the length of field names. */
function element(type: number, data: Chunks): Chunks {
  const length = lengthOf(data);
  const tag = length > 0 && length <= 4 ? [(length << 16) | type] : [type, length];
  const padding = (8 - ((4 * tag.length + length) % 8)) % 8;
  return [bytesOf(new Uint32Array(tag)), ...data, new Uint8Array(padding)];
}

function lengthOf(chunks: Chunks): number {
  return chunks.reduce((sum, chunk) => sum + chunk.length, 0);
}

function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}
