import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./shell.js";

/** The files at or below a path, relative to the project. @param {string} path @returns {string[]} */
export function filesIn(path) {
  const stats = statSync(join(ROOT, path), { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats ? [path] : [];
  return readdirSync(join(ROOT, path))
    .sort()
    .flatMap((name) => filesIn(`${path}/${name}`));
}

/** @typedef {{ stamp: string, inputs: string[], products: string[], force?: boolean }} Step */

/** @param {string[]} inputs */
function fingerprintOf(inputs) {
  const hash = createHash("sha1");
  for (const file of inputs.flatMap(filesIn))
    hash.update(file).update(readFileSync(join(ROOT, file)));
  return hash.digest("hex");
}

/** Whether all its products exist, and were made from inputs with the same content. @param {Step} step */
export function isFresh(
  { stamp, inputs, products, force = false },
  fingerprint = fingerprintOf(inputs),
) {
  const made = [stamp, ...products].every((path) => existsSync(join(ROOT, path)));
  return !force && made && readFileSync(join(ROOT, stamp), "utf8") === fingerprint;
}

/** Calls `make` unless the step is fresh. @param {Step} step @param {() => void | Promise<void>} make */
export async function whenStale(step, make) {
  const fingerprint = fingerprintOf(step.inputs);
  if (isFresh(step, fingerprint)) return;
  await make();
  writeFileSync(join(ROOT, step.stamp), fingerprint);
}
