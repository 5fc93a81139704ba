// Packs the npm package into dist/, with the addons of the targets named, or of this machine's.
import { cpSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { prebuild, prebuiltFolder } from "./lib/prebuild.js";
import { installNpmPackages } from "./lib/set-up.js";
import { outputOf, ROOT } from "./lib/shell.js";
import { targetsNamed } from "./lib/targets.js";

const targets = targetsNamed(process.argv.slice(2));
await installNpmPackages();
for (const target of targets) await prebuild(target);

// A clone has this folder only now, so that it never runs or packs an addon of older sources.
const packed = join(ROOT, "prebuilds");
process.on("exit", () => rmSync(packed, { recursive: true, force: true }));
for (const target of targets)
  cpSync(join(ROOT, prebuiltFolder(target)), join(packed, target.name), { recursive: true });
mkdirSync(join(ROOT, "dist"), { recursive: true });
const name = outputOf("npm", ["pack", "--silent", "--pack-destination=dist"]).split("\n").at(-1);
console.log(join(ROOT, "dist", `${name}`));
