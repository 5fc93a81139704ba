#!/usr/bin/env node
const { existsSync } = require("node:fs");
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

// Both are made on installation, unless npm was told to run no scripts.
if (existsSync(bundle) && existsSync(addon) && !args.includes("--distributed")) run();
else
  import("../scripts/lib/first-run.js")
    .then(({ completeInstallation }) => completeInstallation(args))
    .then(run);
