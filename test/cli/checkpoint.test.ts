import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { maxCut, theta } from "../../bench/families.ts";
import { sdpaSparseText } from "../../src/formats/sdpa/write.ts";
import { fixture, scratchFile, scratchFolder } from "../support/paths.ts";
import { CLI, conewalk } from "../support/run.ts";

const fileOf = (problem) => scratchFile("problem.dat-s", sdpaSparseText(problem));
const solved = (...args) => JSON.parse(conewalk("solve", ...args, "--json").stdout);
const RESUMED = /resumed from a checkpoint/;

test.each([
  ["long steps", () => fileOf(theta(60, 20)), 5, []],
  ["the finish", () => fileOf(theta(60, 20)), 13, ["--tolerance", "1e-30"]],
  ["the paper's method", () => fixture("paper/face.dat-s"), 3, ["--method", "superlinear"]],
  ["a ray", () => fixture("paper/empty.dat-s"), 2, []],
])("a run stopped in %s resumes to the same answer", (_, makeFile, stop, flags) => {
  const path = makeFile();
  const keeping = [path, ...flags, "--checkpoint", join(scratchFolder(), "run.checkpoint")];
  const whole = solved(path, ...flags);
  const first = solved(...keeping, "--max-iterations", `${stop}`);
  const second = solved(...keeping);
  expect(first.iterations).toHaveLength(stop + 1);
  expect(second.iterations.slice(0, stop + 1)).toEqual(first.iterations);
  expect(second.iterations[stop + 1].event).toMatch(RESUMED);
  expect(second).toMatchObject({ status: whole.status, warnings: whole.warnings });
  expect(second.objective ?? 0).toBeCloseTo(whole.objective ?? 0, 6);
  expect(second.iterations.length).toBeLessThanOrEqual(whole.iterations.length + 3);
});

test.skipIf(process.platform === "win32")("SIGTERM saves the run", async () => {
  const path = fileOf(maxCut(700));
  const args = [path, "--direction", "nt", "--checkpoint", `${path}.checkpoint`];
  const child = spawn(process.execPath, [CLI, "solve", ...args]);
  child.stdout.once("data", () => child.kill("SIGTERM")).resume();
  expect((await once(child, "close"))[0]).toBe(130);
  const result = solved(...args);
  expect(result.status).toBe("solved");
  expect(result.iterations.map(({ event }) => event).join()).toMatch(RESUMED);
});

const OLD = ["problem.dat-s", "run.checkpoint"].map((name) => fixture("checkpoint-v1", name));

test("a checkpoint of version 1 resumes", () => {
  const copy = join(scratchFolder(), "run.checkpoint");
  copyFileSync(OLD[1], copy);
  const result = solved(OLD[0], "--checkpoint", copy);
  expect(result.iterations[4].event).toMatch(RESUMED);
  expect(result.objective).toBeCloseTo(Math.sqrt(5), 6);
});

test.each([
  ["is damaged", (bytes) => bytes.fill(1, bytes.length - 20)],
  ["is damaged", (bytes) => bytes.subarray(0, 400)],
  ["is damaged", (bytes) => bytes.subarray(0, 50)],
  ["has format 7", (bytes) => bytes.fill("7", 20, 21)],
  ["is of another problem", (bytes) => bytes.fill("0", 22, 30)],
  ["is not a checkpoint", () => Buffer.from("my notes")],
])("a file that %s is refused and left alone", (words, change) => {
  const path = join(scratchFolder(), "run.checkpoint");
  const bytes = change(readFileSync(OLD[1]));
  writeFileSync(path, bytes);
  expect(conewalk("solve", OLD[0], "--checkpoint", path)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(words),
  });
  expect(readFileSync(path)).toEqual(bytes);
});
