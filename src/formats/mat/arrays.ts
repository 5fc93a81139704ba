import { LIMITS } from "../../problem/limits.ts";
import { Allowance, LONGEST_TEXT, sparseCount } from "./allowance.ts";
import { CLASS, COMPLEX_FLAG, LOGICAL_FLAG, TYPE } from "./codes.ts";
import { damaged, type Element, Elements } from "./elements.ts";
import { elementCount, type MatValue, type SparseMatrix } from "./values.ts";

const MOST_DIMENSIONS = 64;

/** Reads the arrays of one file. */
export class ArrayReader {
  private readonly allowance = new Allowance();

  constructor(private readonly bigEndian: boolean) {}

  read({ type, data }: Element, depth = 0): { name: string; value: MatValue } {
    if (type !== TYPE.matrix) throw damaged(`an element of type ${type} stands for an array`);
    this.allowance.checkDepth(depth);
    if (data.length === 0)
      return { name: "", value: { kind: "dense", dimensions: [0, 0], real: new Float64Array() } };

    const parts = new Elements(data, this.bigEndian);
    const flags = parts.numbers(parts.next())[0];
    const arrayClass = flags & 0xff;
    const dimensions = arrayClass === CLASS.opaque ? [1, 1] : readDimensions(parts);
    const name = nameIn(parts.next().data);
    const isComplex = (flags & COMPLEX_FLAG) !== 0;
    const value = this.content(parts, arrayClass, dimensions, isComplex, depth);
    return { name, value: flags & LOGICAL_FLAG ? { ...value, isLogical: true } : value };
  }

  private content(
    parts: Elements,
    arrayClass: number,
    dimensions: number[],
    isComplex: boolean,
    depth: number,
  ): MatValue {
    const count = elementCount({ dimensions });
    if (arrayClass >= CLASS.double && arrayClass <= CLASS.uint64)
      return { kind: "dense", dimensions, ...this.values(parts, count, isComplex) };
    switch (arrayClass) {
      case CLASS.sparse:
        return this.sparse(parts, dimensions, isComplex);
      case CLASS.char:
        if (count > LONGEST_TEXT) break;
        return { kind: "text", dimensions, text: count > 0 ? readText(parts) : "" };
      case CLASS.cell:
        return { kind: "cell", dimensions, cells: this.children(parts, count, depth) };
      case CLASS.struct:
        return { kind: "struct", dimensions, fields: this.fields(parts, count, depth) };
    }
    return { kind: "opaque", dimensions };
  }

  private values(parts: Elements, count: number, isComplex: boolean) {
    this.allowance.countNumbers(isComplex ? 2 * count : count);
    const read = () => {
      if (count === 0) return new Float64Array();
      const element = parts.next();
      // MATLAB tags the bytes of a sparse logical matrix as doubles.
      const stored =
        element.data.length === count ? { ...element, type: byteType(element) } : element;
      const numbers = parts.numbers(stored);
      if (numbers.length < count) throw damaged("an array has fewer numbers than its size says");
      return (numbers instanceof Float64Array ? numbers : new Float64Array(numbers)).subarray(
        0,
        count,
      );
    };
    return { real: read(), imaginary: isComplex ? read() : undefined };
  }

  private sparse(parts: Elements, dimensions: number[], isComplex: boolean): SparseMatrix {
    const indices = () => {
      const numbers = parts.numbers(parts.next());
      this.allowance.countNumbers(numbers.length / 2);
      return new Int32Array(numbers);
    };
    const [rows, columnStarts] = [indices(), indices()];
    const count = sparseCount(dimensions, rows, columnStarts);
    const values = this.values(parts, count, isComplex);
    return { kind: "sparse", dimensions, columnStarts, rows: rows.subarray(0, count), ...values };
  }

  private children(parts: Elements, count: number, depth: number): MatValue[] {
    if (8 * count > parts.remaining && count > 0) throw damaged("it is cut short");
    this.allowance.countArrays(count);
    return Array.from({ length: count }, () => this.read(parts.next(), depth + 1).value);
  }

  private fields(parts: Elements, count: number, depth: number): Map<string, MatValue[]> {
    const nameLength = parts.numbers(parts.next())[0];
    const names = parts.next().data;
    const fieldCount = names.length === 0 ? 0 : names.length / nameLength;
    if (!Number.isInteger(nameLength) || !Number.isInteger(fieldCount) || fieldCount < 0)
      throw damaged("the field names of a struct make no sense");
    if (fieldCount > LIMITS.matArrays) throw damaged(`a struct has ${fieldCount} fields`);
    const fields = new Map<string, MatValue[]>();
    if (fieldCount === 0) return fields;
    const values = this.children(parts, count * fieldCount, depth);
    for (let f = 0; f < fieldCount; f++)
      fields.set(
        nameIn(names.subarray(f * nameLength, (f + 1) * nameLength)),
        Array.from({ length: count }, (_, k) => values[k * fieldCount + f]),
      );
    return fields;
  }
}

function byteType({ type }: Element): number {
  return type === TYPE.int8 ? type : TYPE.uint8;
}

function readDimensions(parts: Elements): number[] {
  const sizes = parts.numbers(parts.next());
  if (sizes.length >= 2 && sizes.length <= MOST_DIMENSIONS) {
    const dimensions = Array.from(sizes);
    if (dimensions.every((size) => Number.isInteger(size) && size >= 0)) return dimensions;
  }
  throw damaged("the size of an array makes no sense");
}

function nameIn(data: Buffer): string {
  return data.toString("utf8", 0, 2048).split("\0", 1)[0];
}

function readText(parts: Elements): string {
  const element = parts.next();
  if (element.data.length > 4 * LONGEST_TEXT) throw damaged("a text is longer than its size says");
  if (element.type === TYPE.utf8) return element.data.toString("utf8");
  return Array.from(parts.numbers(element), (code) => String.fromCharCode(code)).join("");
}
