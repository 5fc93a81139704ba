import { buildAddon, HAS_PREBUILT } from "./lib/build-addon.js";
import { IS_CHECKOUT } from "./lib/shell.js";

// npm hides what install scripts print. So a failure there is left for the first run to explain.
const isInstalling = process.argv.includes("--installing");
if (isInstalling) process.on("exit", () => (process.exitCode = 0));

// A checkout builds when it is first run, and the one that npm makes of a git URL never is.
if (!isInstalling || !(IS_CHECKOUT || HAS_PREBUILT)) await buildAddon({ strict: false });
