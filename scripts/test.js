import { buildWindowBundles } from "./lib/build-bundles.js";
import { filesIn } from "./lib/freshness.js";
import { pythonWith } from "./lib/python.js";
import { setUp } from "./lib/set-up.js";
import { run, runTool } from "./lib/shell.js";
import { installSystemPackages, TO_BUILD, TO_TEST } from "./lib/system-packages.js";

const shown = /** @type {const} */ ({ stdio: "inherit" });
const pythonForChecks = () => pythonWith("checks", "scripts/requirements.txt");

/** @type {Record<string, () => void | Promise<void>>} */
const CHECKS = {
  format() {
    runTool("prettier", ["prettier", "--check", "--log-level=warn", "."]);
    run("clang-format", ["--dry-run", "--Werror", ...filesIn("native")]);
  },
  lint: () => runTool("eslint", ["eslint", "--max-warnings=0", "."]),
  types() {
    runTool("typescript", ["tsc"]);
    runTool("svelte-check", [
      "svelte-check",
      "--tsconfig=app/renderer/tsconfig.json",
      "--fail-on-warnings",
    ]);
  },
  async python() {
    const python = await pythonForChecks();
    const folders = ["bench", "bindings"];
    run(python, ["-m", "ruff", "format", "--check", "--quiet", "--no-cache", ...folders]);
    run(python, ["-m", "ruff", "check", "--quiet", "--no-cache", ...folders]);
    run(python, ["-m", "mypy", "bench", "bindings/python/src", "bindings/check_certificate.py"]);
    run(python, ["-m", "pytest", "--quiet", "-p", "no:cacheprovider", "bindings/python"], shown);
  },
  async unit() {
    await buildWindowBundles();
    runTool("vitest", ["vitest", "run"], shown);
  },
  async window() {
    await pythonForChecks();
    await buildWindowBundles();
    runTool("@playwright/test", ["playwright", "test"], shown);
  },
};

await installSystemPackages([...TO_BUILD, ...TO_TEST]);
await setUp({ strict: true });

// `npm test -- lint unit` runs only those.
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CHECKS);
for (const name of chosen) {
  if (!(name in CHECKS)) throw new Error(`The checks are: ${Object.keys(CHECKS).join(", ")}`);
  console.log(`\n== ${name}`);
  await CHECKS[name]();
}
