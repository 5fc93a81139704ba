import { constants, inflateSync } from "node:zlib";
import { InputError } from "../../problem/input-error.ts";
import { LIMITS } from "../../problem/limits.ts";
import { unpack } from "../unpack.ts";
import { ArrayReader } from "./arrays.ts";
import { HDF5_BASED, HEADER_BYTES, LEVEL_5, TYPE } from "./codes.ts";
import { damaged, type Element, Elements, MatFault } from "./elements.ts";
import { readHdf5 } from "./hdf5.ts";
import { isForeign } from "./signature.ts";
import type { MatValue } from "./values.ts";

const SAVE_AS_V7 = "load it in MATLAB or Octave and save it again with save('name.mat', '-v7')";

/** The variables of a MAT-file of version 5 to 7.3, by name. Call it through `withHdf5IfNeeded`. */
export function readMatFile(name: string, packed: Buffer): Map<string, MatValue> {
  const bytes = unpack(name, packed);
  const { version, bigEndian } = headerOf(name, bytes);
  if (version === LEVEL_5) return readLevel5(name, new Elements(bytes, bigEndian));
  try {
    return readHdf5(bytes);
  } catch (error) {
    throw error instanceof MatFault ? new InputError(error.message, name) : error;
  }
}

function readLevel5(name: string, elements: Elements): Map<string, MatValue> {
  const reader = new ArrayReader(elements.bigEndian);
  const variables = new Map<string, MatValue>();
  let allowance = LIMITS.unpackedBytes;
  for (elements.offset = HEADER_BYTES; elements.remaining > 0;) {
    const start = elements.offset;
    try {
      let element = elements.next();
      if (element.type === TYPE.compressed) {
        element = inflateElement(element.data, elements.bigEndian, allowance);
        allowance -= element.data.length;
      }
      const variable = reader.read(element);
      // MATLAB keeps the insides of its objects in a last variable without a name.
      if (variable.name) variables.set(variable.name, variable.value);
    } catch (error) {
      if (!(error instanceof MatFault)) throw error;
      throw new InputError(`${error.message} (in the variable at byte ${start})`, name);
    }
  }
  return variables;
}

function headerOf(name: string, bytes: Buffer) {
  if (isForeign(bytes))
    throw new InputError(`this is in Octave's own format or HDF5; ${SAVE_AS_V7}`, name);
  const mark = bytes.toString("latin1", HEADER_BYTES - 2, HEADER_BYTES);
  if (mark !== "IM" && mark !== "MI")
    throw new InputError("this is not a MAT-file of version 5 to 7.3, or it is cut short", name);
  const version = bytes[mark === "MI" ? "readUInt16BE" : "readUInt16LE"](HEADER_BYTES - 4);
  if (version !== LEVEL_5 && version !== HDF5_BASED)
    throw new InputError(`unknown MAT-file version; ${SAVE_AS_V7}`, name);
  return { version, bigEndian: mark === "MI" };
}

/** The tag inside tells the size, so that a variable past the limit is never unpacked. */
function inflateElement(data: Buffer, bigEndian: boolean, allowance: number): Element {
  const inflate = (part: Buffer, options: object) => {
    try {
      return new Elements(inflateSync(part, options), bigEndian);
    } catch (error) {
      throw damaged(`its compressed data cannot be unpacked: ${(error as Error).message}`);
    }
  };
  const size = inflate(data.subarray(0, 1024), { finishFlush: constants.Z_SYNC_FLUSH }).word(4);
  if (size > allowance)
    throw new MatFault(
      `the variables unpack to more than the limit of ${LIMITS.unpackedBytes} bytes`,
    );
  const chunkSize = Math.min(size + 64, 1 << 20);
  return inflate(data, { maxOutputLength: size + 64, chunkSize }).next();
}
