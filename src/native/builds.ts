import type * as ChildProcess from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { packagePath } from "../package-root.ts";

const load = createRequire(import.meta.url);

/** The addon that was compiled here, or else the one that came with the package. */
export function loadBuild(): unknown {
  // The variable names another build, such as one with sanitizers.
  if (process.env.CONEWALK_ADDON) return load(process.env.CONEWALK_ADDON);
  const compiled = packagePath("build/Release/conewalk.node");
  const prebuilt = packagePath("prebuilds", `${process.platform}-${process.arch}`);
  if (existsSync(compiled) || !existsSync(prebuilt)) return load(compiled);
  try {
    return loadPrebuilt(prebuilt);
  } catch (error) {
    compileAfter(error as Error);
    return load(compiled);
  }
}

/** Where a compiler cannot put the kernels for several processors in one file, there are two. */
function loadPrebuilt(folder: string): unknown {
  const plain = load(join(folder, "conewalk.node")) as { hasAvx2: boolean };
  const twin = join(folder, "conewalk-avx2.node");
  return plain.hasAvx2 && existsSync(twin) ? load(twin) : plain;
}

/** As with an older C library, or with musl. Of the packages, only npm's has the sources. */
function compileAfter(failure: Error): void {
  const script = packagePath("scripts/build-addon.js");
  if (!existsSync(script)) throw failure;
  console.error(`The prebuilt addon does not suit this system: ${failure.message}`);
  const { spawnSync } = load("node:child_process") as typeof ChildProcess;
  if (spawnSync(process.execPath, [script], { stdio: ["ignore", 2, 2] }).status !== 0)
    throw new Error("the native addon could not be built");
}
