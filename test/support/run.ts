import { spawnSync } from "node:child_process";
import { inputAt, open } from "../../src/open.ts";
import { packagePath } from "../../src/package-root.ts";
import { completeOptions } from "../../src/problem/check-options.ts";
import { run } from "../../src/run/answer.ts";

export const CLI = packagePath("bin/conewalk.js");

/** Runs the built command line. */
export function conewalk(...args) {
  return spawnSync(process.execPath, [CLI, ...args], { encoding: "utf8", maxBuffer: 1 << 28 });
}

export async function solvePath(path, options = {}, controls = {}) {
  const file = await open(inputAt(path));
  return { file, ...(await run(file, completeOptions(options), controls)) };
}
