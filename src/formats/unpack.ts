import { createRequire } from "node:module";
import type * as Zlib from "node:zlib";
import { InputError } from "../problem/input-error.ts";
import { LIMITS } from "../problem/limits.ts";
import { checkDeadline } from "./deadline.ts";

/** Deflate cannot do better than this. */
const BEST_RATIO = 1032;
/** Far above what problem files reach. */
const LIKELY_RATIO = 40;
const MOST_LAYERS = 3;

const OTHER_ARCHIVES: [signature: string, name: string][] = [
  ["PK\x03\x04", "zip"],
  ["BZh", "bzip2"],
  ["\xfd7zXZ", "xz"],
  ["\x28\xb5\x2f\xfd", "Zstandard"],
  ["7z\xbc\xaf", "7-Zip"],
  ["Rar!", "RAR"],
];

/** The content of a gzip file; any other file as it is. `name` is for messages only. */
export function unpack(name: string, bytes: Buffer): Buffer {
  // A browser's download is sometimes packed a second time.
  for (let layer = 0; bytes[0] === 0x1f && bytes[1] === 0x8b; layer++) {
    if (layer === MOST_LAYERS)
      throw new InputError(`gzip is nested deeper than the limit of ${MOST_LAYERS}`, name);
    bytes = gunzip(name, bytes);
    checkDeadline(name);
  }
  const head = bytes.toString("latin1", 0, 263);
  const archive = head.startsWith("ustar", 257) && head.includes("\0") ? "tar" : archiveOf(head);
  if (archive) throw new InputError(`this is a ${archive} archive; unpack it first`, name);
  return bytes;
}

function archiveOf(head: string): string | undefined {
  return OTHER_ARCHIVES.find(([signature]) => head.startsWith(signature))?.[1];
}

function gunzip(name: string, bytes: Buffer): Buffer {
  // The trailer has the size of the last member, modulo 2³², unless the file was cut short.
  const trailer = bytes.length < 18 ? 0 : bytes.readUInt32LE(bytes.length - 4);
  const declared = trailer <= BEST_RATIO * bytes.length ? trailer : 0;
  if (declared > LIMITS.unpackedBytes)
    throw new InputError(
      `the gzip data is cut short, or unpacks to ${declared} bytes; the limit is ${LIMITS.unpackedBytes}`,
      name,
    );
  const allowed = Math.min(
    LIMITS.unpackedBytes,
    Math.max(declared, LIKELY_RATIO * bytes.length, 2 ** 27),
  );
  // Loading zlib only here keeps it out of an ordinary start.
  const { gunzipSync } = createRequire(import.meta.url)("node:zlib") as typeof Zlib;
  try {
    // In one chunk, the output need not be copied together.
    const chunkSize = Math.max(declared + 1, 1 << 20);
    return gunzipSync(bytes, { maxOutputLength: allowed, chunkSize });
  } catch (error) {
    throw new InputError(
      error instanceof RangeError
        ? `the gzip data unpacks to more than ${allowed} bytes, the limit for this file`
        : `the gzip data is damaged or cut short (${(error as Error).message})`,
      name,
    );
  }
}
