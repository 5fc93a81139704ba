// Runs lines of MATLAB here and in GNU Octave. Each line is an expression, or sets x.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { im, re } from "../../../src/modelling/arrays/scalar.ts";
import { InputError } from "../../../src/problem/input-error.ts";
import { codesOf } from "../../../src/script/values/letters.ts";
import { asItems, fieldNamesOf } from "../../../src/script/values/items.ts";
import { cellRow, classOf, dimsOf } from "../../../src/script/values/value.ts";
import { scratchFolder } from "../../support/paths.ts";
import { valueAfter } from "../support.ts";

export const words = (text) => text.trim().split(/\s+/);
export const lines = (text) => text.trim().split(/\n| ¦ /);
export const asScript = (line) =>
  /(^|[ ,[])x(, \w+)*\]? = /.test(line) ? `${line};` : `x = ${line};`;

export function describe(value) {
  return { class: classOf(value), dims: dimsOf(value), items: itemsOf(value) };
}

function itemsOf(value) {
  if (value.kind === "cell") return value.items.map(describe);
  const names = fieldNamesOf(value)?.sort();
  const fieldsOf = ({ fields }) => describe(cellRow(names.map((name) => fields.get(name))));
  if (names) return [...names, ...asItems(value).items.map(fieldsOf)];
  const { items = [] } = value.kind === "text" ? codesOf(value) : value;
  return [...items.map(re), ...items.map(im)];
}

/** Undefined for a refusal. `data` is the scope that the line starts from. */
export function ours(line, data) {
  try {
    return describe(valueAfter(asScript(line), {}, data));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw new Error(`${line} crashed`, { cause: error });
  }
}

/** The x of each line, or undefined where it fails. `setUp` runs once, and `reset` after each line. */
export function octaves(all, setUp, { reset = "", env = {} } = {}) {
  const folder = scratchFolder();
  writeFileSync(join(folder, "lines.txt"), all.map(asScript).join("\n"));
  const program = `warning off; addpath(getenv('HERE')); ${setUp}
    for line_ = strsplit(fileread('lines.txt'), "\\n")
      try, eval(line_{1}); printf('\\n=%s\\n', describe(x)); catch, printf('\\n=\\n'); end
      clear x; fflush(stdout); ${reset}
    end`;
  const { stdout, stderr } = spawnSync("octave-cli", ["--norc", "--quiet", "--eval", program], {
    ...{ cwd: folder, maxBuffer: 2 ** 30, stdio: "pipe", encoding: "utf8" },
    env: { ...process.env, HERE: import.meta.dirname, ...env },
  });
  const printed = stdout.match(/^=.*/gm) ?? [];
  const values = printed.map((line) =>
    line === "=" ? undefined : parseDescription(line.slice(1)),
  );
  if (values.length === all.length) return values;
  if (!/caught signal/.test(stderr)) throw new Error(stderr);
  // A few odd operands crash Octave.
  const rest = all.slice(values.length + 1);
  return [...values, undefined, ...(rest.length > 0 ? octaves(rest, setUp, { reset, env }) : [])];
}

const SPECIAL = { Inf: Infinity, "-Inf": -Infinity, NaN: NaN, NA: NaN };
export const parseDescription = (text) =>
  JSON.parse(text, (_, item) =>
    typeof item === "string" && item in SPECIAL ? SPECIAL[item] : item,
  );

export function agree(a, b, tolerance = 1e-10) {
  if (typeof a === "number" && typeof b === "number")
    return (
      a === b ||
      Math.abs(a - b) <= tolerance * (1 + Math.min(Math.abs(a), Math.abs(b))) ||
      (a !== a && b !== b)
    );
  if (typeof a !== "object" || typeof b !== "object") return a !== undefined && a === b;
  return (
    a.class === b.class &&
    `${a.dims}` === `${b.dims}` &&
    a.items.length === b.items.length &&
    a.items.every((item, k) => agree(item, b.items[k], tolerance))
  );
}
