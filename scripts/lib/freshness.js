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

/**
 * Calls `make` unless all its products exist and were made from inputs with the same content.
 * @param {{ stamp: string, inputs: string[], products: string[], force?: boolean }} step
 * @param {() => void | Promise<void>} make
 */
export async function whenStale({ stamp, inputs, products, force = false }, make) {
  const hash = createHash("sha1");
  for (const file of inputs.flatMap(filesIn))
    hash.update(file).update(readFileSync(join(ROOT, file)));
  const fingerprint = hash.digest("hex");
  const made = [stamp, ...products].every((path) => existsSync(join(ROOT, path)));
  if (!force && made && readFileSync(join(ROOT, stamp), "utf8") === fingerprint) return;
  await make();
  writeFileSync(join(ROOT, stamp), fingerprint);
}
