import { Script } from "../../src/script/script.ts";
import { Sources } from "../../src/script/syntax/sources.ts";
import { open } from "../../src/open.ts";
import { completeOptions } from "../../src/problem/check-options.ts";
import { InputError } from "../../src/problem/input-error.ts";
import { run } from "../../src/run/answer.ts";

/** `files` maps the names of the files beside the model to their content. */
const siblings = (files) => (name) => {
  if (name in files) return Buffer.from(files[name]);
  throw new InputError("cannot read: no such file or folder", name);
};

export function openModel(text, files = {}, name = "model.lmi") {
  return open({ name, bytes: Buffer.from(text), readSibling: siblings(files) });
}

async function solveOpened(file, options, controls) {
  const outcome = await run(file, completeOptions(options), controls);
  if (outcome.fault) throw outcome.fault;
  return { ...outcome.result, point: outcome.point, problem: file.problem };
}

export async function solveModel(text, options = {}, controls = {}) {
  return solveOpened(await openModel(text), options, controls);
}

/** The same for a .m file. */
export async function solveScript(text, files = {}, options = {}) {
  return solveOpened(await openModel(text, files, "script.m"), options);
}

/** The value of `x` after a script of data alone. */
export const valueAfter = (text, files, given) => scopeAfter(text, files, given).get("x");

/** `given` is a scope whose names the script starts with. */
export function scopeAfter(text, files = {}, given = undefined) {
  const stopped = `${text}\nvariable last; last >= 0`;
  const sources = new Sources("script.lmi", Buffer.from(stopped), siblings(files));
  return sources.locating(() => {
    const script = new Script(sources);
    for (const name of given?.names() ?? [])
      if (name !== "last") script.scope.set(name, given.get(name));
    script.startAtOnce();
    // A line that was skipped throws its mistake here.
    script.scope.get("x");
    return script.scope;
  });
}

export function rowsOf(script, files = {}) {
  const { dims, items } = valueAfter(script, files);
  const columns = items.length / dims[0];
  return Array.from({ length: dims[0] }, (_, i) =>
    Array.from({ length: columns }, (_, j) => items[i + j * dims[0]]),
  );
}

export const literal = (rows) => `[${rows.map((row) => row.join(", ")).join("; ")}]`;

export const lyapunov = (A, [above, below] = [">", "<"]) => `A = ${A};
variable P(size(A)) symmetric
P ${above} 0
A'*P + P*A ${below} 0`;
