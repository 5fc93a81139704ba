// Runs each example, and draws its card's picture into examples/pictures.json.
import { setUp } from "./lib/set-up.js";
import { runTool } from "./lib/shell.js";

await setUp({ strict: false });
runTool("vite", ["vite", "build", "--config", "vite.node.config.ts", "--mode", "pictures"]);
await import(new URL("../out/pictures/pictures.js", import.meta.url).href);
