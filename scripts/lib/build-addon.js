import { accessSync, constants, copyFileSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { whenStale } from "./freshness.js";
import { exclusively } from "./lock.js";
import { fail, findOnPath, IS_CHECKOUT, ROOT, runTool } from "./shell.js";
import { BUILD_ADVICE, installSystemPackages, TO_BUILD, TO_DISTRIBUTE } from "./system-packages.js";

export const ADDON = "build/Release/conewalk.node";
/** Whether this package came with an addon for this system. */
export const HAS_PREBUILT = existsSync(
  join(ROOT, "prebuilds", `${process.platform}-${process.arch}`),
);

/** @param {{ strict: boolean }} options Strict makes warnings errors, which is for development. */
export async function buildAddon({ strict }) {
  const cache = join(ROOT, "build/CMakeCache.txt");
  const wasStrict =
    existsSync(cache) && readFileSync(cache, "utf8").includes("CONEWALK_STRICT:BOOL=ON");
  const step = {
    stamp: "build/.stamp",
    inputs: ["native", "CMakeLists.txt"],
    products: [ADDON],
    force: strict && !wasStrict,
  };
  requireWritable();
  const prebuilt = IS_CHECKOUT ? undefined : process.env.CONEWALK_PREBUILT_ADDON;
  await exclusively(join(ROOT, ".build-lock"), () =>
    whenStale(step, () => (prebuilt ? adopt(prebuilt) : compile(strict))),
  );
}

/** The optional MPI module. Every rank asks for it, and one builds it. */
export async function buildCluster() {
  const module = "build/cluster/Release/cluster.node";
  const inputs = ["native/cluster/cluster.h", "native/cluster/mpi", "CMakeLists.txt"];
  const step = { stamp: "build/cluster/.stamp", inputs, products: [module] };
  await whenStale(step, async () => {
    requireWritable();
    await exclusively(join(ROOT, ".build-lock"), () =>
      whenStale(step, async () => {
        await installSystemPackages([...TO_BUILD, ...TO_DISTRIBUTE]);
        console.error("Building the module for MPI and ScaLAPACK…");
        const flags = ["--out=build/cluster", "--CDCONEWALK_CLUSTER=ON"];
        runTool("cmake-js", ["cmake-js", "rebuild", ...flags], { stdio: "pipe", encoding: "utf8" });
      }),
    );
  });
}

/** @param {boolean} strict */
async function compile(strict) {
  await installSystemPackages(TO_BUILD);
  console.error("Building the native addon, which takes a minute or two…");
  const advise = () => findOnPath("apt-get") ?? console.error(BUILD_ADVICE);
  process.once("exit", advise);
  const quiet = /** @type {const} */ ({ stdio: "pipe", encoding: "utf8" });
  runTool(
    "cmake-js",
    ["cmake-js", "configure", `--CDCONEWALK_STRICT=${strict ? "ON" : "OFF"}`],
    quiet,
  );
  runTool("cmake-js", [
    "cmake-js",
    "build",
    "--log-level=error",
    `--parallel=${availableParallelism()}`,
  ]);
  process.off("exit", advise);
}

/** Takes the addon that the same version built on a like machine. @param {string} path */
function adopt(path) {
  if (!existsSync(path)) fail(`CONEWALK_PREBUILT_ADDON names ${path}, which does not exist.`);
  mkdirSync(dirname(join(ROOT, ADDON)), { recursive: true });
  copyFileSync(path, join(ROOT, ADDON));
}

function requireWritable() {
  try {
    accessSync(ROOT, constants.W_OK);
  } catch {
    fail(
      `Conewalk's native addon has yet to be built, but you may not write to ${ROOT}\n` +
        `Run this once as that folder's owner:\n\n  node "${join(ROOT, "scripts/build-addon.js")}"`,
    );
  }
}
