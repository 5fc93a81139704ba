import { InputError } from "../../problem/input-error.ts";
import { decodeKeepingUtf8, decodeText } from "./decode.ts";

/** The keys and indices that lead to a value. */
export type JsonPath = (string | number)[];

/** JSON that a person wrote, whose faults can be shown at their place. */
export interface WrittenJson {
  value: unknown;
  /** At the path's last key, or else at the nearest thing around it. */
  error(path: JsonPath, reason: string): InputError;
}

const DEEPEST = 20;
const BLANK = /\s*/y;
const STRING = /"(?:[^"\\\p{Cc}]|[\x7f-\x9f]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*"/uy;
const SCALAR = /(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)(?![\w.])/y;

/** Quotes and minus signs that an editor has curled are straightened, if the text needs that. */
export function readWrittenJson(name: string, bytes: Buffer): WrittenJson {
  try {
    return parse(name, decodeKeepingUtf8(bytes));
  } catch {
    return parse(name, decodeText(bytes).replace(/\x1a$/, "")); // eslint-disable-line no-control-regex
  }
}

function parse(name: string, text: string): WrittenJson {
  const offsets = new Map<string, number>();
  let at = 0;
  const errorAt = (offset: number, reason: string) => {
    const lines = text.slice(0, offset).split("\n");
    const before = lines[lines.length - 1];
    const excerpt = (before + text.slice(offset).split("\n", 1)[0]).slice(0, 200);
    return new InputError(reason, name, { line: lines.length, column: before.length + 1, excerpt });
  };
  const take = (pattern: RegExp) => {
    pattern.lastIndex = at;
    const [match] = pattern.exec(text) ?? [];
    at += match?.length ?? 0;
    return match;
  };
  const skips = (mark: string) => (take(BLANK), text[at] === mark && ++at > 0);
  const unexpected = (wanted: string) => {
    const [found] = /^\S{1,20}/.exec(text.slice(at, at + 20)) ?? [];
    const hint = found?.[0] === '"' && wanted === "a value" ? "; in a text, write \\ as \\\\" : "";
    return errorAt(at, `expected ${wanted}, but found ${found ?? "the end of the file"}${hint}`);
  };
  const members = (close: string, readOne: () => unknown) => {
    if (skips(close)) return;
    do {
      take(BLANK);
      readOne();
    } while (skips(","));
    if (!skips(close)) throw unexpected(`a comma or ${close}`);
  };
  const readValue = (path: JsonPath): unknown => {
    take(BLANK);
    if (path.length > DEEPEST) throw errorAt(at, "this is nested too deeply");
    if (!offsets.has(JSON.stringify(path))) offsets.set(JSON.stringify(path), at);
    if (skips("[")) {
      const items: unknown[] = [];
      members("]", () => items.push(readValue([...path, items.length])));
      return items;
    }
    if (skips("{")) {
      const fields = new Map<string, unknown>();
      members("}", () => {
        const [start, quoted] = [at, take(STRING)];
        if (!quoted) throw unexpected("a key in double quotes");
        const key = JSON.parse(quoted) as string;
        if (fields.has(key)) throw errorAt(start, `the key ${quoted} is given twice`);
        if (!skips(":")) throw unexpected("a colon");
        offsets.set(JSON.stringify([...path, key]), start);
        fields.set(key, readValue([...path, key]));
      });
      return Object.fromEntries(fields);
    }
    const scalar = take(STRING) ?? take(SCALAR);
    if (scalar === undefined) throw unexpected("a value");
    return JSON.parse(scalar);
  };
  const value = readValue([]);
  take(BLANK);
  if (at < text.length) throw unexpected("the end of the file");
  const offsetOf = (path: JsonPath): number =>
    offsets.get(JSON.stringify(path)) ?? offsetOf(path.slice(0, -1));
  return { value, error: (path, reason) => errorAt(offsetOf(path), reason) };
}
