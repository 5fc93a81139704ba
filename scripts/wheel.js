// Builds Python wheels into dist/, for the targets named, or for this machine's.
import { targetsNamed } from "./lib/targets.js";
import { buildWheel } from "./lib/wheel.js";

for (const target of targetsNamed(process.argv.slice(2))) console.log(await buildWheel(target));
