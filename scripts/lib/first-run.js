import { existsSync } from "node:fs";
import { join } from "node:path";
import { ADDON, buildAddon, buildCluster, HAS_PREBUILT } from "./build-addon.js";
import { exclusively } from "./lock.js";
import { fail, IS_CHECKOUT, ROOT } from "./shell.js";

const WITHOUT_ADDON = ["convert", "bindings", "help", "--help", "-h", "--version", "-V"];

/** Does what blocked install scripts left undone, as far as this command needs. @param {string[]} args */
export async function completeInstallation(args) {
  const isBuilt = existsSync(join(ROOT, "out/node/cli.cjs"));
  if (!isBuilt && !IS_CHECKOUT)
    fail(
      "Conewalk was installed from git with its prepare script blocked, so its JavaScript is missing.\n" +
        'Install it again with scripts allowed; or run "npm pack" in a clone, and install that tarball.',
    );
  if (IS_CHECKOUT && (!isBuilt || args[0] === "ui"))
    await exclusively(join(ROOT, ".build-lock"), () => buildInClone(isBuilt, args[0] === "ui"));
  if (args.length === 0 || args.some((arg) => WITHOUT_ADDON.includes(arg))) return;
  if (!HAS_PREBUILT && !existsSync(join(ROOT, ADDON))) await buildAddon({ strict: false });
  if (args.includes("--distributed")) await buildCluster();
}

/** An installed package has neither of these scripts. @param {boolean} isBuilt @param {boolean} needsWindow */
async function buildInClone(isBuilt, needsWindow) {
  const { buildJavaScript, installNpmPackages } = await import("./set-up.js");
  if (!isBuilt) await installNpmPackages().then(buildJavaScript);
  if (needsWindow) await (await import("./build-bundles.js")).buildWindowBundles();
}
