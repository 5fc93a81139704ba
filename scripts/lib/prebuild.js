// Builds an addon for other people's machines: one folder, with its OpenBLAS and their licences.
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, dirname, join } from "node:path";
import { whenStale } from "./freshness.js";
import { fetchOpenBlas } from "./openblas.js";
import { pythonWith } from "./python.js";
import { fail, outputOf, packageFolder, ROOT, run } from "./shell.js";
import { installSystemPackages, TO_PREBUILD } from "./system-packages.js";
import { HOST } from "./targets.js";

/** @typedef {import("./targets.js").Target} Target */

export const releaseTools = () => pythonWith("release", "scripts/release-requirements.txt");

/** @param {Target} target */
export const prebuiltFolder = (target) => `out/prebuilds/${target.name}`;

/** @param {Target} target */
const stepFor = (target) => ({
  stamp: `${prebuiltFolder(target)}/.stamp`,
  inputs: [
    ...["native", "CMakeLists.txt", "scripts/release-requirements.txt"],
    ...["openblas", "prebuild", "targets"].map((name) => `scripts/lib/${name}.js`),
  ],
  products: [`${prebuiltFolder(target)}/conewalk.node`],
});

/** @param {Target} target */
export async function prebuild(target) {
  await whenStale(stepFor(target), async () => {
    if (!target.zig && target.name !== HOST)
      fail(`${target.name} is built only on such a machine.`);
    await installSystemPackages(TO_PREBUILD);
    const python = await releaseTools();
    const openblas = await fetchOpenBlas(target, python);
    const folder = join(ROOT, prebuiltFolder(target));
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });

    const zig =
      target.zig &&
      join(outputOf(python, ["-c", "import ziglang; print(*ziglang.__path__)"]), "zig");
    const ninja = join(dirname(python), process.platform === "win32" ? "ninja.exe" : "ninja");
    const variants = { conewalk: "", ...(target.hasTwin && { "conewalk-avx2": AVX2 }) };
    for (const [name, flags] of Object.entries(variants)) {
      console.error(`Building ${name}.node for ${target.name}, which takes a minute or two…`);
      const work = join(ROOT, "out/prebuild", target.name, name);
      configure(work, {
        ...{ CMAKE_MAKE_PROGRAM: ninja, CMAKE_BUILD_TYPE: "Release", CMAKE_SKIP_RPATH: "ON" },
        ...{ CONEWALK_BASELINE: "ON", OPENBLAS: openblas.linked },
        ...nodeApi(target, work),
        ...(zig && crossCompiler(target, zig)),
        CMAKE_CXX_FLAGS: `-g0 -include "${openblas.names}" ${flags}`,
        CMAKE_SHARED_LINKER_FLAGS: `-s ${LINKER_FLAGS[target.system]}`,
      });
      if (target.name === "linux-x64") requireClones(work);
      run("cmake", ["--build", work, "--parallel", String(availableParallelism())]);
      copyFileSync(join(work, "conewalk.node"), join(folder, `${name}.node`));
    }

    copyFileSync(openblas.library, join(folder, basename(openblas.library)));
    const licences = [openblas.licence, join(folderOf("node-addon-api"), "LICENSE.md")];
    if (zig) licences.push(...RUNTIME_LICENCES.map((path) => join(dirname(zig), path)));
    const texts = licences.map((path) => readFileSync(path, "utf8"));
    writeFileSync(join(folder, "licences.txt"), texts.join("\n\n"));
  });
}

/** Eigen 3.4's own AVX code has assembly that clang cannot compile for Windows. */
const AVX2 = "-mavx2 -mfma -DEIGEN_DONT_VECTORIZE";

/** OpenBLAS is found beside the addon. On Linux, a routine that it lacks fails the loading and not a run. */
const LINKER_FLAGS = {
  Linux:
    "-static-libstdc++ -Wl,--gc-sections,--exclude-libs,ALL,-z,now,--disable-new-dtags '-Wl,-rpath,$ORIGIN'",
  Darwin: "-Wl,-rpath,@loader_path -undefined dynamic_lookup",
  Windows: "",
};

/** Of what Zig links in: its own routines, LLVM's C++ library, and MinGW-w64's start-up code. */
const RUNTIME_LICENCES = ["LICENSE", "lib/libcxx/LICENSE.TXT", "lib/libc/mingw/COPYING"];

/** @param {string} name */
const folderOf = (name) => packageFolder(name) ?? fail(`The npm package ${name} is missing.`);

/** @param {string} work @param {object} settings */
function configure(work, settings) {
  const definitions = Object.entries(settings).map(
    ([name, value]) => `-D${name}=${String(value).replaceAll("\\", "/")}`,
  );
  run("cmake", ["-G", "Ninja", "-S", ".", "-B", work, ...definitions], {
    stdio: "pipe",
    encoding: "utf8",
  });
}

/** @param {Target} target @param {string} zig */
function crossCompiler(target, zig) {
  return {
    CMAKE_SYSTEM_NAME: target.system,
    CMAKE_CXX_COMPILER: `${zig};c++;-target;${target.zig}`,
    // Zig keeps a cache of its own.
    CMAKE_CXX_COMPILER_LAUNCHER: "",
    // Eigen is only headers, so this machine's copy serves.
    CMAKE_PREFIX_PATH: "/usr;/usr/local",
  };
}

/**
 * On Windows an import names the program that provides it, which is node.exe or the desktop app.
 * So the addon imports nothing of Node-API, and fills in those addresses itself as it loads.
 * @param {Target} target @param {string} work
 */
function nodeApi(target, work) {
  const headers = folderOf("node-api-headers");
  const CMAKE_JS_INC = `${join(headers, "include")};${folderOf("node-addon-api")}`;
  if (target.system !== "Windows") return { CMAKE_JS_INC };
  const names = readFileSync(join(headers, "def/node_api.def"), "utf8").match(/^n\w+/gm) ?? [];
  const addresses = names.map(
    (name) => `FARPROC __imp_${name} = GetProcAddress(GetModuleHandleW(nullptr), "${name}");\n`,
  );
  const [path, source] = [
    join(work, "node_api.cpp"),
    `#include <windows.h>\n${addresses.join("")}`,
  ];
  mkdirSync(work, { recursive: true });
  if (!existsSync(path) || readFileSync(path, "utf8") !== source) writeFileSync(path, source);
  return { CMAKE_JS_INC, CMAKE_JS_SRC: path };
}

/** @param {string} work */
function requireClones(work) {
  if (
    !readFileSync(join(work, "CMakeCache.txt"), "utf8").includes("CONEWALK_HAS_CLONES:INTERNAL=1")
  )
    fail(`Kernels for each processor need GCC 12 or later. Name it in CXX, and delete ${work}`);
}
