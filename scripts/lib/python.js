import { join } from "node:path";
import { whenStale } from "./freshness.js";
import { ROOT, run } from "./shell.js";
import { installSystemPackages, TO_RUN_PYTHON } from "./system-packages.js";

/**
 * Makes a virtual environment with the packages of a requirements file, and returns its Python.
 * @param {string} name @param {string} requirements
 */
export async function pythonWith(name, requirements) {
  const folder = `out/python/${name}`;
  const python = join(
    ROOT,
    folder,
    process.platform === "win32" ? "Scripts/python.exe" : "bin/python",
  );
  await whenStale({ stamp: `${folder}/.stamp`, inputs: [requirements], products: [] }, async () => {
    await installSystemPackages(TO_RUN_PYTHON);
    console.error("Installing Python packages…");
    run(process.platform === "win32" ? "python" : "python3", ["-m", "venv", "--clear", folder]);
    run(python, [
      "-m",
      "pip",
      "install",
      "--quiet",
      "--disable-pip-version-check",
      "-r",
      requirements,
    ]);
  });
  return python;
}
