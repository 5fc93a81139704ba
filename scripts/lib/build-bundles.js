import { whenStale } from "./freshness.js";
import { runTool } from "./shell.js";

const SOURCES = ["src", "native", "package-lock.json", "package.json"];

/** The command line. */
export async function buildNodeBundles() {
  const config = "vite.node.config.ts";
  const step = {
    stamp: "out/node/.stamp",
    inputs: [...SOURCES, config],
    products: ["out/node/cli.cjs"],
  };
  await whenStale(step, () => runTool("vite", ["vite", "build", "--config", config]));
}

/** The page, both of its hosts, and the worker that they start for each run. */
export async function buildWindowBundles() {
  const step = {
    stamp: "out/host/.stamp",
    inputs: [...SOURCES, "app", "vite.node.config.ts", "electron.vite.config.ts"],
    products: [
      ...["out/host/server.js", "out/host/worker.js", "out/renderer/index.html"],
      ...["out/main/index.js", "out/preload/index.cjs"],
    ],
  };
  await whenStale(step, () => {
    console.error("Building the window…");
    runTool("vite", ["vite", "build", "--config", "vite.node.config.ts", "--mode", "host"]);
    runTool("electron-vite", ["electron-vite", "build", "--logLevel", "warn"]);
  });
}
