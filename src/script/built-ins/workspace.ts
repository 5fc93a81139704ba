import { scalar } from "../../modelling/arrays/array.ts";
import { Unsupported } from "../../modelling/mistake.ts";
import { ANY, type Call, type Library, type Surroundings } from "../interpreter/call.ts";
import type { Value } from "../values/value.ts";

/** 1 for a variable, and 2 for a function or a file beside the model. */
function exist(call: Call): Value {
  const { scope, sources } = call.around;
  const [name, kind] = [
    call.requiredText(0),
    call.option(1, "var", "file", "builtin", "dir", "class"),
  ];
  if (kind !== "file" && (kind ?? "var") !== "var")
    throw new Unsupported("exist can only ask about a variable or a file, with 'var' or 'file'");
  if (kind !== "file" && scope.get(name)) return scalar(1);
  if (kind === "var") return scalar(0);
  if (/[/\\:\0]|^\.*$/.test(name))
    throw new Unsupported("exist can only ask about files in the model's own folder");
  const isThere =
    call.around.isBuiltIn(name) || sources.hasFile(name) || sources.routine(name, call.site.from);
  return scalar(isThere ? 2 : 0);
}

const timers = new WeakMap<Surroundings, number>();

function tic({ site, around }: Call): Value[] {
  if (site.outputs > 0) return [scalar(performance.now())];
  timers.set(around, performance.now());
  return [];
}

function toc(call: Call): Value[] {
  const began = call.has(0) ? call.number(0) : (timers.get(call.around) ?? 0);
  return call.site.outputs > 0 ? [scalar((performance.now() - began) / 1000)] : [];
}

const wordsOf = (call: Call) => call.operands.map((_, k) => call.requiredText(k));

function clear(call: Call): Value[] {
  const words = wordsOf(call);
  const exceptAt = words.includes("-except") ? words.indexOf("-except") : words.length;
  const matches = (name: string) => (word: string) =>
    word.endsWith("*") ? name.startsWith(word.slice(0, -1)) : word === name;
  const isEverything = exceptAt === 0 || words.includes("all") || words.includes("variables");
  call.around.scope.clear(
    (name) =>
      (isEverything || words.slice(0, exceptAt).some(matches(name))) &&
      !words.slice(exceptAt + 1).some(matches(name)),
  );
  return [];
}

function declareGlobal(call: Call): Value[] {
  for (const name of wordsOf(call)) call.around.scope.makeGlobal(name);
  return [];
}

export const WORKSPACE: Library = {
  clear: [0, ANY, clear],
  clearvars: [0, ANY, clear],
  global: [1, ANY, declareGlobal],
  exist: [1, 2, exist],
  feval: [
    1,
    ANY,
    ({ operands, site, around }) => around.invoke(operands[0], operands.slice(1), site),
  ],
  tic: [0, 0, tic],
  toc: [0, 1, toc],
};
