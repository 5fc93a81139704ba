import { filesIn } from "./lib/freshness.js";
import { installNpmPackages } from "./lib/set-up.js";
import { run, runTool } from "./lib/shell.js";
import { installSystemPackages, TO_FORMAT } from "./lib/system-packages.js";

await installSystemPackages(TO_FORMAT);
await installNpmPackages();
runTool("prettier", ["prettier", "--write", "--log-level=warn", "."]);
run("clang-format", ["-i", ...filesIn("native")]);
