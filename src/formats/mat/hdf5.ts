// MAT-files of version 7.3, which are HDF5 with MATLAB's attributes.
import type * as H5 from "h5wasm";
import { Allowance, LONGEST_TEXT, sparseCount } from "./allowance.ts";
import { damaged, MatFault } from "./elements.ts";
import { elementCount, type MatValue } from "./values.ts";

interface MemoryFiles {
  writeFile(name: string, bytes: Uint8Array): void;
  unlink(name: string): void;
}

let loaded: { h5: typeof H5; files: MemoryFiles } | undefined;

/** The library takes a fifth of a second to load. It sees only files in its own memory. */
export async function loadHdf5(): Promise<void> {
  const h5 = await import("h5wasm");
  const module = await h5.ready;
  // Otherwise it prints its errors, and goes on.
  module.activate_throwing_error_handler();
  loaded = { h5, files: module.FS };
}

class NotLoaded extends Error {}

/** Loading is asynchronous and reading is not, so `work` is done again if it turns out to need the library. */
export async function withHdf5IfNeeded<T>(work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof NotLoaded)) throw error;
    await loadHdf5();
    return work();
  }
}

export function readHdf5(bytes: Buffer): Map<string, MatValue> {
  if (!loaded) throw new NotLoaded("the HDF5 library has not been loaded");
  const { h5, files } = loaded;
  let file: H5.File | undefined;
  files.writeFile("file.mat", bytes);
  try {
    const root = (file = new h5.File("file.mat", "r"));
    const reader = new Reader(h5);
    // Names such as #refs# hold the contents of cells and objects.
    const names = root.keys().filter((name) => !name.startsWith("#"));
    return new Map(names.map((name) => [name, reader.read(root.get(name), 0)]));
  } catch (error) {
    throw error instanceof MatFault ? error : damaged("its HDF5 structure cannot be read");
  } finally {
    file?.close();
    files.unlink("file.mat");
  }
}

const NUMERIC_CLASS = /^(double|single|logical|u?int\d+|canonical empty)$/;
const OPAQUE: MatValue = { kind: "opaque", dimensions: [1, 1] };

const attribute = ({ attrs }: H5.Group | H5.Dataset, name: string) =>
  (attrs[name]?.value as string | number | bigint | undefined)?.toString();

/** HDF5 lists the fastest index last. */
function dimensionsOf({ shape }: H5.Dataset): number[] {
  const sizes = shape?.toReversed() ?? [0, 0];
  return sizes.length > 1 ? sizes : [sizes[0] ?? 1, 1];
}

class Reader {
  private readonly allowance = new Allowance();

  constructor(private readonly h5: typeof H5) {}

  read(node: unknown, depth: number): MatValue {
    this.allowance.checkDepth(depth);
    this.allowance.countArrays(1);
    if (!(node instanceof this.h5.Group || node instanceof this.h5.Dataset)) return OPAQUE;
    const className = attribute(node, "MATLAB_class") ?? "double";
    const value =
      node instanceof this.h5.Group
        ? this.group(node, className, depth)
        : this.dataset(node, className, depth);
    return className === "logical" ? { ...value, isLogical: true } : value;
  }

  private dataset(node: H5.Dataset, className: string, depth: number): MatValue {
    // An empty array holds its sizes in place of its data.
    const isEmpty = Number(attribute(node, "MATLAB_empty")) > 0 || className === "canonical empty";
    const dimensions = isEmpty ? [...this.numbers(node).real.subarray(0, 64)] : dimensionsOf(node);
    if (isEmpty && (dimensions.length < 2 || !dimensions.includes(0)))
      throw damaged("the size of an empty array makes no sense");
    const count = elementCount({ dimensions });
    if (className === "cell")
      return { kind: "cell", dimensions, cells: count > 0 ? this.referents(node, depth) : [] };
    if (className === "struct" && count === 0)
      return { kind: "struct", dimensions, fields: new Map() };
    const isText = className === "char" && count <= LONGEST_TEXT;
    if (!isText && !NUMERIC_CLASS.test(className)) return OPAQUE;
    const parts = this.numbers(count > 0 ? node : null);
    if (!isText) return { kind: "dense", dimensions, ...parts };
    return {
      kind: "text",
      dimensions,
      text: Array.from(parts.real, (code) => String.fromCharCode(code)).join(""),
    };
  }

  private group(node: H5.Group, className: string, depth: number): MatValue {
    const height = attribute(node, "MATLAB_sparse");
    if (height !== undefined) return this.sparse(node, Number(height));
    if (className !== "struct") return OPAQUE;
    let dimensions = [1, 1];
    const fields = node.keys().map((name): [string, MatValue[]] => {
      const field = node.get(name);
      // In an array of structs, each field is a list of references, without a class of its own.
      if (
        !(field instanceof this.h5.Dataset) ||
        attribute(field, "MATLAB_class") ||
        field.dtype !== "Reference"
      )
        return [name, [this.read(field, depth + 1)]];
      dimensions = dimensionsOf(field);
      return [name, this.referents(field, depth)];
    });
    if (fields.some(([, values]) => values.length !== elementCount({ dimensions })))
      throw damaged("the fields of a struct differ in size");
    return { kind: "struct", dimensions, fields: new Map(fields) };
  }

  private sparse(node: H5.Group, height: number): MatValue {
    const part = (name: string) =>
      this.numbers(node.keys().includes(name) ? (node.get(name) as H5.Dataset) : null);
    const [rows, columnStarts] = ["ir", "jc"].map((name) => Int32Array.from(part(name).real));
    const dimensions = [height, columnStarts.length - 1];
    const count = sparseCount(dimensions, rows, columnStarts);
    const { real, imaginary } = part("data");
    if (real.length < count) throw damaged("an array has fewer numbers than its size says");
    return {
      kind: "sparse",
      dimensions,
      columnStarts,
      rows: rows.subarray(0, count),
      real: real.subarray(0, count),
      imaginary: imaginary?.subarray(0, count),
    };
  }

  private referents(node: H5.Dataset, depth: number): MatValue[] {
    // A reference is as large as a number.
    this.allowance.countNumbers(elementCount({ dimensions: dimensionsOf(node) }));
    const references = ([] as unknown[]).concat(node.value) as H5.Reference[];
    return references.map((reference) => this.read(node.dereference(reference), depth + 1));
  }

  private numbers(node: H5.Dataset | null): { real: Float64Array; imaginary?: Float64Array } {
    if (!node?.shape) return { real: new Float64Array() };
    const isComplex = node.metadata.compound_type !== undefined;
    this.allowance.countNumbers(elementCount({ dimensions: node.shape }) * (isComplex ? 2 : 1));
    const { value } = node;
    if (value instanceof Float64Array) return { real: value };
    const items = (typeof value === "object" ? value : [value]) as ArrayLike<number[]>;
    if (!isComplex) return { real: Float64Array.from(items, Number) };
    const [real, imaginary] = [0, 1].map((part) =>
      Float64Array.from(items, (pair) => Number(pair[part])),
    );
    return { real, imaginary };
  }
}
