import { readFileSync, rmSync } from "node:fs";
import { join, posix } from "node:path";
import { filesIn, whenStale } from "./freshness.js";
import { ROOT, runTool } from "./shell.js";

const TYPES = "out/library/types";

/** The bundle that `import "conewalk"` loads, and its type declarations. */
export async function buildLibrary() {
  const [bundling, typing] = ["vite.library.config.ts", "tsconfig.library.json"];
  const step = {
    stamp: "out/library/.stamp",
    inputs: ["src", "native", "package-lock.json", bundling, typing],
    products: ["out/library/index.js", `${TYPES}/index.d.ts`],
  };
  await whenStale(step, () => {
    runTool("vite", ["vite", "build", "--config", bundling]);
    runTool("typescript", ["tsc", "--project", typing]);
    removeInternalDeclarations();
  });
}

/** The compiler declares every module, but only those that index.d.ts leads to are public. */
function removeInternalDeclarations() {
  const reached = new Set([`${TYPES}/index.d.ts`]);
  for (const file of reached)
    for (const [, path] of readFileSync(join(ROOT, file), "utf8").matchAll(/"(\.[^"]*)\.ts"/g))
      reached.add(posix.join(file, "..", `${path}.d.ts`));
  for (const file of filesIn(TYPES)) if (!reached.has(file)) rmSync(join(ROOT, file));
}
