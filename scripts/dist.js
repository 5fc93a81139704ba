// Builds the desktop app for this system into dist/. Arguments go to electron-builder.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildWindowBundles } from "./lib/build-bundles.js";
import { notices } from "./lib/notices.js";
import { prebuild } from "./lib/prebuild.js";
import { installNpmPackages } from "./lib/set-up.js";
import { ROOT, runTool } from "./lib/shell.js";
import { targetsNamed } from "./lib/targets.js";

await installNpmPackages();
for (const target of targetsNamed([])) await prebuild(target);
await buildWindowBundles();
writeFileSync(join(ROOT, "out/THIRD-PARTY-NOTICES.md"), notices(["renderer", "host"]));

runTool("electron-builder", ["electron-builder", "--publish=never", ...process.argv.slice(2)]);
