// Messages as bytes: two lengths, JSON, and the arrays that the JSON points to. See docs/protocol.md.
import { InputError } from "../problem/input-error.ts";

const HEAD_BYTES = 8;
const LONGEST_FRAME = 2 ** 31 - 1;
const LONG_BYTES = 1 << 20;
const ARRAYS = { float64: Float64Array, int32: Int32Array, bytes: Uint8Array };

/** A frame with nothing in it. */
export const CANCELLATION = Buffer.alloc(HEAD_BYTES);

function mapParts(value: object, map: (part: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map(map);
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, map(part)]));
}

/** In pieces, so that large arrays are not copied. */
export function encodeFrame(message: object): Uint8Array[] {
  const arrays: Uint8Array[] = [];
  let at = 0;
  const flat = (value: unknown): unknown => {
    if (typeof value === "number") return Number.isFinite(value) ? value : { $: String(value) };
    if (typeof value !== "object" || value === null) return value;
    if (!ArrayBuffer.isView(value)) return mapParts(value, flat);
    const [$] = Object.entries(ARRAYS).find(([, Type]) => value instanceof Type) ?? [];
    arrays.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    at += value.byteLength;
    return { $, at: at - value.byteLength, bytes: value.byteLength };
  };
  const head = Buffer.from(" ".repeat(HEAD_BYTES) + JSON.stringify(flat(message)));
  checkLength(head.length + at);
  head.writeUInt32LE(head.length - HEAD_BYTES, 0);
  head.writeUInt32LE(at, 4);
  // Each write costs about as much as copying this much.
  return at < 1 << 16 ? [Buffer.concat([head, ...arrays])] : [head, ...arrays];
}

/** Undefined for a cancellation. */
export function decodeFrame(frame: Buffer): unknown {
  if (frame.length === HEAD_BYTES) return undefined;
  const arrays = frame.subarray(HEAD_BYTES + frame.readUInt32LE(0));
  const whole = (value: unknown): unknown => {
    if (typeof value !== "object" || value === null) return value;
    if (!("$" in value)) return mapParts(value, whole);
    const { $, at, bytes } = value as { $: keyof typeof ARRAYS; at: number; bytes: number };
    if (!Object.hasOwn(ARRAYS, $)) return Number($);
    if (!(
      at >= 0 &&
      bytes >= 0 &&
      at + bytes <= arrays.length &&
      bytes % ARRAYS[$].BYTES_PER_ELEMENT === 0
    ))
      throw new InputError(`an array of ${$} does not fit its frame`);
    const [Type, offset] = [ARRAYS[$], arrays.byteOffset + at];
    // A long array is left in its frame, if it is aligned there.
    if (bytes >= LONG_BYTES && offset % Type.BYTES_PER_ELEMENT === 0)
      return new Type(arrays.buffer as ArrayBuffer, offset, bytes / Type.BYTES_PER_ELEMENT);
    return new Type(new Uint8Array(arrays.subarray(at, at + bytes)).buffer);
  };
  try {
    const message = whole(
      JSON.parse(frame.toString("utf8", HEAD_BYTES, frame.length - arrays.length)),
    );
    if (Object.getPrototypeOf(message ?? 0) === Object.prototype) return message;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  throw new InputError("a frame must hold one JSON object");
}

function checkLength(bytes: number): void {
  if (bytes > LONGEST_FRAME)
    throw new InputError(`a message has ${bytes} bytes; the limit is ${LONGEST_FRAME}`);
}

/** Gives what takes a stream's chunks, and calls back with each message in them. */
export function frameReader(onMessage: (message: unknown) => void): (chunk: Buffer) => void {
  let chunks: Buffer[] = [];
  let [held, needed] = [0, HEAD_BYTES];
  return (chunk) => {
    chunks.push(chunk);
    for (held += chunk.length; held >= needed;) {
      const bytes = chunks.length > 1 ? Buffer.concat(chunks) : chunks[0];
      const length = HEAD_BYTES + bytes.readUInt32LE(0) + bytes.readUInt32LE(4);
      checkLength(length);
      [chunks, needed] = [[bytes], length];
      if (held < length) return;
      [chunks, held, needed] = [
        held > length ? [bytes.subarray(length)] : [],
        held - length,
        HEAD_BYTES,
      ];
      onMessage(decodeFrame(bytes.subarray(0, length)));
    }
  };
}
