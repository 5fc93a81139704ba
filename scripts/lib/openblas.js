// The OpenBLAS that NumPy and SciPy ship: recent, with kernels for every processor, and with no
// libraries of its own to carry.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { whenStale } from "./freshness.js";
import { fail, ROOT, run } from "./shell.js";

/** For Windows, the later build overruns the stack in dgemm on processors with AVX-512. */
const VERSIONS = { Linux: "0.3.34.481.6", Darwin: "0.3.34.481.6", Windows: "0.3.34.106.0" };
const LIBRARY = /\.(so|dll|dylib)$/;

/**
 * Gives the paths of the library, of what the linker reads, of its licence, and of a header that
 * renames routines to what this build calls them.
 * @param {import("./targets.js").Target} target @param {string} python
 */
export async function fetchOpenBlas(target, python) {
  const place = `out/prebuild/${target.name}/openblas`;
  const folder = join(ROOT, place);
  const step = { stamp: `${place}/.stamp`, inputs: ["scripts/lib/openblas.js"], products: [] };
  /** @param {string} parent @param {RegExp} pattern */
  const find = (parent, pattern) =>
    join(
      parent,
      readdirSync(parent).find((name) => pattern.test(name)) ?? fail(`${parent} lacks ${pattern}`),
    );
  const libraries = join(folder, "scipy_openblas32/lib");
  const names = join(folder, "names.h");

  await whenStale(step, () => {
    rmSync(folder, { recursive: true, force: true });
    const flags = ["--quiet", "--no-deps", "--only-binary=:all:"];
    run(python, [
      "-m",
      "pip",
      "install",
      ...flags,
      `--platform=${target.tag}`,
      `--target=${folder}`,
      `scipy-openblas32==${VERSIONS[target.system]}`,
    ]);
    writeFileSync(names, renamings(find(libraries, LIBRARY)));
  });
  return {
    library: find(libraries, LIBRARY),
    linked: find(libraries, /\.(so|lib|dylib)$/),
    licence: join(find(folder, /\.dist-info$/), "licenses/LICENSE.txt"),
    names,
  };
}

/** Every routine has the prefix scipy_. All are renamed, so the addon may come to use any. @param {string} library */
function renamings(library) {
  const symbols = readFileSync(library, "latin1").matchAll(/scipy_([a-z0-9_]+_|openblas_\w+)\0/g);
  const routines = new Set(Array.from(symbols, ([, routine]) => routine));
  return [...routines].map((routine) => `#define ${routine} scipy_${routine}\n`).join("");
}
