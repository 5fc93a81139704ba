import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
/** Otherwise this is an installed package, which has no sources. */
export const IS_CHECKOUT = existsSync(join(ROOT, "src"));

/** @param {string} message @returns {never} */
export function fail(message) {
  console.error(message);
  process.exit(1);
}

/**
 * Runs a command in the project's folder, and ends this process if it fails. Output goes to
 * standard error unless told otherwise, so that set-up never mixes with a command's result.
 * @param {string} command
 * @param {string[]} args
 * @param {import("node:child_process").SpawnSyncOptions} [options]
 */
export function run(command, args, options) {
  const { status, error, stdout, stderr } = spawnSync(command, args, {
    cwd: ROOT,
    stdio: ["inherit", 2, 2],
    ...options,
  });
  if (status === 0) return stdout;
  fail(
    `${stdout ?? ""}${stderr ?? ""}Failed: ${command} ${args.join(" ")} ${error?.message ?? ""}`,
  );
}

/** What a command prints. @param {string} command @param {string[]} args */
export function outputOf(command, args) {
  return String(run(command, args, { stdio: "pipe" })).trim();
}

/**
 * Runs a command that an npm package provides.
 * @param {string} packageName
 * @param {string[]} args The command's name, then its arguments.
 * @param {import("node:child_process").SpawnSyncOptions} [options]
 */
export function runTool(packageName, [name, ...args], options) {
  const folder = packageFolder(packageName);
  if (!folder) fail(`The npm package ${packageName} is missing. Run "npm install".`);
  const { bin } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  run(
    process.execPath,
    [join(folder, typeof bin === "string" ? bin : bin[name]), ...args],
    options,
  );
}

/** Looks where Node would, since an installed copy shares a parent's packages. @param {string} name */
export function packageFolder(name) {
  for (let folder = join(ROOT, "."); ; folder = join(folder, "..")) {
    const candidate = join(folder, "node_modules", name);
    if (existsSync(candidate)) return candidate;
    if (folder === join(folder, "..")) return undefined;
  }
}

/** @param {string} command */
export function findOnPath(command) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const names = process.platform === "win32" ? [`${command}.exe`] : [command];
  return folders.flatMap((folder) => names.map((name) => join(folder, name))).find(existsSync);
}
