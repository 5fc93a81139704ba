import { buildWindowBundles } from "./lib/build-bundles.js";
import { runChosen } from "./lib/checks.js";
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
    const typed = ["python/src", "python/app", "check_certificate.py"];
    run(python, ["-m", "mypy", "bench", ...typed.map((path) => `bindings/${path}`)]);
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
await runChosen(CHECKS);
