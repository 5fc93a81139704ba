#!/usr/bin/env node
const { existsSync, mkdirSync, statSync } = require("node:fs");
const { join } = require("node:path");
const { runCached } = require("./code-cache.js");

const [bundle, addon, prebuilt] = [
  "out/node/cli.cjs",
  "build/Release/conewalk.node",
  `prebuilds/${process.platform}-${process.arch}`,
].map((path) => join(__dirname, "..", path));
const args = process.argv.slice(2);

/** A package that came with its addon is never written to. */
function cachePath() {
  if (existsSync(addon) || !existsSync(prebuilt)) return join(__dirname, "../build/cli.cache");
  const { LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  try {
    const caches = LOCALAPPDATA || XDG_CACHE_HOME || join(require("node:os").homedir(), ".cache");
    mkdirSync(join(caches, "conewalk"), { recursive: true });
    return join(caches, "conewalk/cli.cache");
  } catch {
    // A user with no home folder only starts a little later.
    return undefined;
  }
}

// The cache holds the functions that ran, so it is taken from a solve.
function run() {
  const cache = cachePath();
  if (cache) runCached(bundle, cache, args[0] === "solve" && !args.includes("--help"));
  else require(bundle);
}

// In a clone, the window may not have been built, or may be older than the command line.
const builtAt = (/** @type {string} */ part) =>
  statSync(join(__dirname, "../out", part, ".stamp"), { throwIfNoEntry: false })?.mtimeMs ?? 0;
const needsMore =
  args.includes("--distributed") || (args[0] === "ui" && builtAt("host") < builtAt("node"));
// The Python wheel has no sources, and no scripts to build them with.
const canBuild = () => existsSync(join(__dirname, "../scripts"));

// Both are made on installation, unless npm was told to run no scripts.
const isReady = existsSync(bundle) && [addon, prebuilt].some(existsSync) && !needsMore;
if (isReady || !canBuild()) run();
else
  import("../scripts/lib/first-run.js")
    .then(({ completeInstallation }) => completeInstallation(args))
    .then(run);
