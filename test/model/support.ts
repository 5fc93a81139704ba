import { Model } from "../../src/model/model.ts";
import { ModelText } from "../../src/model/model-text.ts";
import { open } from "../../src/open.ts";
import { completeOptions } from "../../src/problem/check-options.ts";
import { InputError } from "../../src/problem/input-error.ts";
import { run } from "../../src/run.ts";

/** `files` maps the names of the files beside the model to their content. */
export function openModel(text, files = {}) {
  const readSibling = (name) => {
    if (name in files) return Buffer.from(files[name]);
    throw new InputError("cannot read: no such file or folder", name);
  };
  return open({ name: "model.lmi", bytes: Buffer.from(text), readSibling });
}

export async function solveModel(text, options = {}, controls = {}) {
  const file = await openModel(text);
  const outcome = await run(file, completeOptions(options), controls);
  return { ...outcome.result, point: outcome.point, problem: file.problem };
}

/** The rows of `x` after a script of data alone. */
export function rowsOf(script, files = {}) {
  const source = new ModelText("script.lmi", script);
  const { scope } = source.locating(() =>
    new Model(source, (name) => Buffer.from(files[name])).instantiate(),
  );
  const { dims, items } = scope.values.get("x");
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
