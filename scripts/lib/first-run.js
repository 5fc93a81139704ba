import { existsSync } from "node:fs";
import { join } from "node:path";
import { ADDON, buildAddon, buildCluster } from "./build-addon.js";
import { fail, IS_CHECKOUT, ROOT } from "./shell.js";

const WITHOUT_ADDON = ["convert", "bindings", "help", "--help", "-h", "--version", "-V"];

/** Does what blocked install scripts left undone, as far as this command needs. @param {string[]} args */
export async function completeInstallation(args) {
  if (!existsSync(join(ROOT, "out/node/cli.cjs")))
    fail(
      IS_CHECKOUT
        ? `Conewalk has not been built yet. Run "npm start" in ${ROOT}`
        : "Conewalk was installed from git with its prepare script blocked, so its JavaScript is missing.\n" +
            'Install it again with scripts allowed; or run "npm pack" in a clone, and install that tarball.',
    );
  if (args.length === 0 || args.some((arg) => WITHOUT_ADDON.includes(arg))) return;
  if (!existsSync(join(ROOT, ADDON))) await buildAddon({ strict: false });
  if (args.includes("--distributed")) await buildCluster();
}
