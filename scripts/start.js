import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join, parse } from "node:path";
import { buildWindowBundles } from "./lib/build-bundles.js";
import { electronBinary, fetchElectron, hasDisplay } from "./lib/electron.js";
import { setUp } from "./lib/set-up.js";
import { ROOT } from "./lib/shell.js";

await setUp({ strict: false });

// npm runs scripts in the project's folder, but paths are relative to where the user is.
process.chdir(process.env.INIT_CWD ?? ".");
const args = process.argv.slice(2);
const commands = readdirSync(join(ROOT, "src/cli/commands")).map((file) => parse(file).name);
// A mistyped file is still a file, and gets the message for one.
const isFile = (/** @type {string} */ arg) => existsSync(arg) || /^[^-].*[./\\]/.test(arg);
const wantsWindow = !commands.includes(args[0]) && args.every(isFile);

if (wantsWindow || args[0] === "ui") await buildWindowBundles();
if (wantsWindow) {
  const obstacle = openDesktopWindow();
  if (!obstacle) process.exit();
  console.error(`${obstacle}, so the window is served to a browser instead.`);
  process.argv.splice(2, 0, "ui");
}
await import(new URL("../out/node/cli.cjs", import.meta.url).href);

/** Returns when the window closes, or at once with the reason why it cannot open. */
function openDesktopWindow() {
  if (!hasDisplay()) return "There is no display";
  fetchElectron();
  const binary = electronBinary();
  if (!binary) return 'Electron could not be downloaded ("npx install-electron" tries again)';

  const began = Date.now();
  // An editor's terminal may have set this, and it would make Electron a plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const { status, signal } = spawnSync(binary, [ROOT, ...args], { stdio: "inherit", env });
  const wasClosed = status === 0 || signal === "SIGINT" || signal === "SIGTERM";
  // A missing library, or a sandbox that cannot be set up, ends it within moments.
  if (!wasClosed && Date.now() - began < 5000) return "Electron could not start";
  process.exitCode = wasClosed ? 0 : 1;
  return undefined;
}
