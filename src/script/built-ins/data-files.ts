import { readMatFile } from "../../formats/mat/read.ts";
import { type MatValue, toDense } from "../../formats/mat/values.ts";
import { decodeText } from "../../formats/text/decode.ts";
import { checkedCount, generate, numeric } from "../../modelling/arrays/array.ts";
import { complex } from "../../modelling/arrays/scalar.ts";
import { Mistake, nearest } from "../../modelling/mistake.ts";
import { InputError } from "../../problem/input-error.ts";
import { ANY, type Call, type Library } from "../interpreter/call.ts";
import type { Value } from "../values/value.ts";
import { readTable } from "./table.ts";

/** Reads the file that the call names, and puts any fault in it down to the call. */
function readNamed<T>(call: Call, extension: string, read: (name: string, bytes: Buffer) => T): T {
  const given = call.text(0)?.replace(/^\.[/\\]/, "");
  if (!given) throw new Mistake(`${call.name} needs the name of a file, in quotes`);
  if (/[/\\:\0]/.test(given) || /^\.+$/.test(given))
    throw new Mistake(
      `a model reads files from its own folder only; put ${given} there, and give its bare name`,
    );
  const name = given.includes(".") ? given : given + extension;
  try {
    return read(name, call.around.sources.readFile(name));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new Mistake(`${name}${error.place ? `, line ${error.place.line}` : ""}: ${error.reason}`);
  }
}

const table = (name: string, bytes: Buffer) => readTable(name, decodeText(bytes));

/** Undefined for what a model has no use for, such as an object. */
function fromMat(value: MatValue): Value | undefined {
  switch (value.kind) {
    case "dense":
    case "sparse": {
      checkedCount(value.dimensions);
      const { real, imaginary } = toDense(value);
      const array = numeric(value.dimensions, (k) => complex(real[k], imaginary?.[k] ?? 0));
      return { ...array, logical: value.isLogical };
    }
    case "text":
      return { kind: "text", text: value.text };
    case "cell": {
      const { dims, items } = generate(value.dimensions, (k) => fromMat(value.cells[k]));
      return items.every((item) => item !== undefined) ? { kind: "cell", dims, items } : undefined;
    }
    case "struct":
      if (value.dimensions.some((size) => size !== 1)) return undefined;
      return structOf([...value.fields].map(([name, [only]]) => [name, only]));
    default:
      return undefined;
  }
}

function structOf(saved: [string, MatValue][]): Value & { kind: "struct" } {
  const fields = new Map<string, Value>();
  for (const [name, content] of saved) {
    const value = fromMat(content);
    if (value) fields.set(name, value);
  }
  return { kind: "struct", fields };
}

/** A struct of a MAT-file's variables, or the matrix of a text file. */
function load(call: Call): Value {
  return readNamed(call, ".mat", (name, bytes) => {
    if (/\.(txt|dat|csv)$/i.test(name)) return table(name, bytes);
    const saved = readMatFile(name, bytes);
    const wanted = call.operands.slice(1).map((_, k) => call.text(k + 1) ?? "");
    const loaded = structOf([...saved].filter(([key]) => !wanted.length || wanted.includes(key)));
    const missing = wanted.find((key) => !loaded.fields.has(key));
    if (missing === undefined) return loaded;
    const near = nearest(missing, saved.keys());
    const remedy = near && near !== missing ? `did you mean ${near}?` : "save it as a plain matrix";
    throw new Mistake(`${name} holds no matrix named ${missing}; ${remedy}`);
  });
}

/** As a statement, a MAT-file's variables keep their names, and a text file's matrix takes the file's. */
function loadOrAssign(call: Call): Value[] {
  const loaded = load(call);
  if (call.site.outputs > 0) return [loaded];
  const stem = call.requiredText(0).replace(/^\.[/\\]|\.\w+$/g, "");
  for (const [name, value] of loaded.kind === "struct" ? loaded.fields : [[stem, loaded] as const])
    call.around.scope.set(name, value);
  return [];
}

export const DATA_FILES: Library = {
  load: [1, ANY, loadOrAssign],
  readmatrix: [1, 1, (call) => readNamed(call, ".csv", table)],
  csvread: [1, 1, (call) => readNamed(call, ".csv", table)],
};
