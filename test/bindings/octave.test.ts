import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/paths.ts";
import { CLI, conewalk } from "../support/run.ts";

const { YALMIP } = process.env;
const folders = JSON.parse(conewalk("bindings", "--json").stdout);

/** A command that ends as a cancelled one does. */
function interruptedCommand() {
  const path = join(scratchFolder(), "interrupted.js");
  writeFileSync(path, "process.exit(130)");
  return path;
}

/** Runs a script of this folder, whose checks are Octave's `assert`. */
function runScript(name, path, env = {}) {
  const program = `addpath(getenv('BINDING')); source(getenv('SCRIPT')); disp('passed')`;
  const { stdout, stderr } = spawnSync("octave-cli", ["--norc", "--quiet", "--eval", program], {
    ...{ encoding: "utf8", timeout: 100_000, killSignal: "SIGKILL" },
    env: {
      ...process.env,
      CONEWALK: CLI,
      INTERRUPTED: interruptedCommand(),
      BINDING: path,
      SCRIPT: join(import.meta.dirname, name),
      ...env,
    },
  });
  expect(stdout, stderr).toMatch(/passed\n$/);
  return stdout;
}

test("conewalk has SeDuMi's arguments and results, in folders with odd names", () => {
  const odd = join(scratchFolder(), `it's a "folder" $(echo) [1]; &`);
  mkdirSync(odd);
  symlinkSync(CLI, join(odd, "conewalk.js"));
  runScript("arguments.m", folders.matlab, {
    CONEWALK: join(odd, "conewalk.js"),
    TMPDIR: odd,
    TMP: odd,
  });
  expect(readdirSync(odd)).toEqual(["conewalk.js"]);
});

test("as SeDuMi, it gives YALMIP no error to hide", () => {
  runScript("failures.m", folders.asSedumi);
});

test.skipIf(!YALMIP)("YALMIP, in the folder that $YALMIP names, takes it for SeDuMi", () => {
  const printed = runScript("with_yalmip.m", folders.asSedumi);
  expect(printed.match(/standing in/g)).toHaveLength(1);
});
