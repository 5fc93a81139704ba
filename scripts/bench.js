import { buildWindowBundles } from "./lib/build-bundles.js";
import { pythonWith } from "./lib/python.js";
import { setUp } from "./lib/set-up.js";
import { runTool } from "./lib/shell.js";
import { installSystemPackages, TO_BENCHMARK } from "./lib/system-packages.js";

await installSystemPackages(TO_BENCHMARK);
await setUp({ strict: false });
if (process.argv.some((word) => /^--(applications|sparse|digits)/.test(word)))
  await pythonWith("bench", "bench/requirements.txt");
if (process.argv.some((word) => /^--(calls|large|cvxpy)/.test(word)))
  await pythonWith("checks", "scripts/requirements.txt");
if (process.argv.includes("--fairness")) await buildWindowBundles();
runTool("vite", ["vite", "build", "--config", "vite.node.config.ts", "--mode", "bench"]);

process.chdir(process.env.INIT_CWD ?? ".");
await import(new URL("../out/bench/bench.js", import.meta.url).href);
