#!/usr/bin/env node
const { existsSync, statSync } = require("node:fs");
const { join } = require("node:path");
const { runCached } = require("./code-cache.js");

const [bundle, addon, cache] = [
  "out/node/cli.cjs",
  "build/Release/conewalk.node",
  "build/cli.cache",
].map((path) => join(__dirname, "..", path));
const args = process.argv.slice(2);
// The cache holds the functions that ran, so it is taken from a solve.
const run = () => runCached(bundle, cache, args[0] === "solve" && !args.includes("--help"));

// In a clone, the window may not have been built, or may be older than the command line.
const builtAt = (/** @type {string} */ part) =>
  statSync(join(__dirname, "../out", part, ".stamp"), { throwIfNoEntry: false })?.mtimeMs ?? 0;
const needsMore =
  args.includes("--distributed") || (args[0] === "ui" && builtAt("host") < builtAt("node"));

// Both are made on installation, unless npm was told to run no scripts.
if (existsSync(bundle) && existsSync(addon) && !needsMore) run();
else
  import("../scripts/lib/first-run.js")
    .then(({ completeInstallation }) => completeInstallation(args))
    .then(run);
