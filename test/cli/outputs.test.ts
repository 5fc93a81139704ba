import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  copyFileSync,
  existsSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../../src/package-root.ts";
import { scratchFolder } from "../support/paths.ts";
import { CLI, conewalk } from "../support/run.ts";

const example = (name) => packagePath(`examples/${name}.dat-s`);
const CORNER = example("corner");
const isLinux = process.platform === "linux";

/** A folder of these files, and the command line in it. */
function folderWith(files = {}) {
  const cwd = scratchFolder();
  const at = (name) => join(cwd, name);
  for (const [name, text] of Object.entries(files)) writeFileSync(at(name), text);
  const run = (args, more) =>
    spawnSync(process.execPath, [CLI, ...args], { cwd, encoding: "utf8", ...more });
  return { cwd, at, run, read: (name) => readFileSync(at(name), "utf8") };
}

const SOLVE = "x = sdpvar(1); optimize(x >= low, x);\n";
const PLANT = { "plant.m": `low = readmatrix('plant.csv');\n${SOLVE}`, "plant.csv": "3\n" };

test.each([
  "solve plant.m --solution plant.csv",
  "solve plant.m --report ./plant.csv",
  "compare plant.m --summary plant.csv",
  "convert plant.m plant.csv --format cbf",
  "solve plant.lmi later.m --report {name}.csv",
])("%s spares the script's data", (command) => {
  const others = { "plant.lmi": "variable x\nx >= 1", "later.m": PLANT["plant.m"] };
  const { run, read } = folderWith({ ...PLANT, ...others });
  const { status, stderr } = run(command.split(" "));
  expect([read("plant.csv"), status]).toEqual(["3\n", 2]);
  expect(stderr).toContain("plant.csv: this would overwrite the input");
});

test("data that is loaded after the solve is spared, and the answer goes beside it", () => {
  const script = `low = 1;\n${SOLVE}more = readmatrix('plant.csv');`;
  const { run, read } = folderWith({ ...PLANT, "plant.m": script });
  expect(run(["solve", "plant.m", "--report", "plant.csv"]).stderr).toContain("plant-2.csv");
  expect([read("plant.csv"), read("plant-2.csv")]).toEqual(["3\n", expect.stringMatching(/^run,/)]);
});

// Wine makes no links.
test.skipIf(process.env.WINEPREFIX)("two outputs may not name one file", () => {
  const { cwd, at, run } = folderWith();
  symlinkSync(cwd, at("link"), "junction");
  const { status, stderr } = run(["solve", CORNER, "--report", "a.csv", "--summary", "link/a.csv"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("clash")]);
});

test("each repeated output is written, and a replaced file keeps its mode", () => {
  const { cwd, at, run } = folderWith({ "a.sol": "private" });
  chmodSync(at("a.sol"), 0o600);
  const { mode } = statSync(at("a.sol"));
  const outputs = "--summary a.csv --summary a.tex --solution a.mat --solution a.sol".split(" ");
  expect(run(["solve", CORNER, ...outputs]).status).toBe(0);
  expect.soft(readdirSync(cwd).sort()).toEqual(["a.csv", "a.mat", "a.sol", "a.tex"]);
  expect(statSync(at("a.sol")).mode).toBe(mode);
});

test.runIf(isLinux)("standard output on a full disk costs no file", () => {
  const { at, run } = folderWith();
  const stdio = ["ignore", openSync("/dev/full", "w"), "pipe"];
  expect(run(["solve", CORNER, "--solution", "a.sol"], { stdio })).toMatchObject({
    status: 2,
    stderr: "conewalk: cannot write to standard output: the disk is full\n",
  });
  expect(existsSync(at("a.sol"))).toBe(true);
});

test.runIf(isLinux)("one output that fails does not stop the others", () => {
  const { cwd, run } = folderWith();
  const outputs = "--solution /dev/full --report a.csv --summary b.csv".split(" ");
  expect(run(["solve", CORNER, ...outputs]).status).toBe(2);
  expect(readdirSync(cwd).sort()).toEqual(["a.csv", "b.csv"]);
});

test.runIf(isLinux)("a hang-up saves the checkpoint", async () => {
  const path = folderWith().at("run.checkpoint");
  const args = [CLI, "solve", example("spin-glass"), "--tolerance", "1e-45", "--checkpoint", path];
  const child = spawn(process.execPath, args);
  child.stdout.once("data", () => child.kill("SIGHUP")).resume();
  expect([(await once(child, "close"))[0], existsSync(path)]).toEqual([130, true]);
});

test.runIf(isLinux)("what a killed save has left is removed by the next", () => {
  const dying = `require("fs").renameSync = () => process.kill(process.pid, "SIGKILL");`;
  const { cwd, run } = folderWith({ "dying.cjs": dying });
  const env = { ...process.env, NODE_OPTIONS: "--require ./dying.cjs" };
  run(["solve", CORNER, "--solution", "a.sol"], { env });
  expect(readdirSync(cwd).filter((name) => name.endsWith(".part"))).toHaveLength(1);
  run(["solve", CORNER, "--solution", "b.sol"]);
  expect(readdirSync(cwd).sort()).toEqual(["b.sol", "dying.cjs"]);
});

test("options that a method or a checkpoint ignores are named", () => {
  const { at } = folderWith();
  copyFileSync(CORNER, at("p.dat-s"));
  const warnings = (flags) =>
    JSON.parse(conewalk("solve", at("p.dat-s"), "--json", ...flags).stdout).warnings;
  const keeping = ["--checkpoint", at("p.checkpoint"), "--method", "mehrotra"];
  expect
    .soft(warnings([...keeping, "--beta1", "0.3", "--step", "safe", "--max-iterations", "2"]))
    .toContain(
      "The options step and beta1 had no effect, since the superlinear method did not run.",
    );
  expect
    .soft(warnings([...keeping, "--precision", "quad-double", "--no-presolve"]))
    .toEqual([expect.stringMatching(/^The options precision and presolve had no effect/)]);
  expect(warnings(["--method", "superlinear", "--beta1", "0.3"])).toEqual([]);
});
