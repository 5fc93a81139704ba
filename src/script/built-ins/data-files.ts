import { readMatFile } from "../../formats/mat/read.ts";
import { type MatValue, toDense } from "../../formats/mat/values.ts";
import { decodeText } from "../../formats/text/decode.ts";
import { checkedCount, empty, generate, numeric } from "../../modelling/arrays/array.ts";
import { complex } from "../../modelling/arrays/scalar.ts";
import { Mistake, nearest } from "../../modelling/mistake.ts";
import { InputError } from "../../problem/input-error.ts";
import { ANY, type Call, type Library } from "../interpreter/call.ts";
import { fromItems } from "../values/items.ts";
import { Instance, struct, type Struct, text, type Value } from "../values/value.ts";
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

/** An object in a MAT-file, such as a system. It keeps its name, so that no older value is used in its place. */
class Unread extends Instance {
  readonly className = "unread";
  readonly description = "an object from a MAT-file";
  readonly remedy = "save it as plain matrices";

  override get dims(): number[] {
    return this.refuse("this");
  }
}

function fromMat(value: MatValue): Value {
  const { dimensions } = value;
  switch (value.kind) {
    case "dense":
    case "sparse": {
      checkedCount(dimensions);
      const { real, imaginary } = toDense(value);
      const array = numeric(dimensions, (k) => complex(real[k], imaginary?.[k] ?? 0));
      return { ...array, logical: value.isLogical };
    }
    case "text":
      return dimensions[0] > 1 ? { ...text(value.text), dims: dimensions } : text(value.text);
    case "cell":
      return { kind: "cell", ...generate(dimensions, (k) => fromMat(value.cells[k])) };
    case "struct": {
      const fields = [...value.fields];
      const item = (k: number) => structOf(fields.map(([name, all]) => [name, all[k]]));
      const blank = struct(Object.fromEntries(fields.map(([name]) => [name, empty()])));
      return fromItems(blank, generate(dimensions, item));
    }
    default:
      return new Unread();
  }
}

function structOf(saved: [string, MatValue][]): Struct {
  return {
    kind: "struct",
    fields: new Map(saved.map(([name, content]) => [name, fromMat(content)])),
  };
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
    throw new Mistake(
      `${name} holds nothing named ${missing}${near ? `; did you mean ${near}?` : ""}`,
    );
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
