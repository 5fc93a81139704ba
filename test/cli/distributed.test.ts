import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { theta } from "../../bench/families.ts";
import { sdpaSparseText } from "../../src/formats/sdpa/write.ts";
import { fixture, scratchFile } from "../support/paths.ts";
import { withLinearRows } from "../support/problems.ts";
import { CLI, conewalk } from "../support/run.ts";

const hasOpenMpi = /Open MPI/.test(spawnSync("mpirun", ["--version"]).stdout);
const ON_THIS_HOST =
  "--oversubscribe --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo";

const job = (ranks, args) => [
  ...(process.getuid?.() === 0 ? ["--allow-run-as-root"] : []),
  ...ON_THIS_HOST.split(" "),
  ...["-n", `${ranks}`, process.execPath, CLI, "solve", ...args, "--distributed"],
];
const onRanks = (ranks, ...args) =>
  spawnSync("mpirun", job(ranks, args), { encoding: "utf8", timeout: 100_000 });
const fileOf = (problem) => scratchFile("problem.dat-s", sdpaSparseText(problem));

function solveBothWays(ranks, direction, problem) {
  const args = [fileOf(problem), "--direction", direction, "--json"];
  const [plain, shared] = [conewalk("solve", ...args), onRanks(ranks, ...args)].map(({ stdout }) =>
    JSON.parse(stdout),
  );
  expect(shared).toMatchObject({ status: "solved", warnings: [] });
  expect(shared.objective).toBeCloseTo(plain.objective, 5);
  expect(Math.abs(shared.iterations.length - plain.iterations.length)).toBeLessThanOrEqual(2);
  return [plain, shared];
}

describe.skipIf(!hasOpenMpi)("under mpirun", () => {
  // Eight ranks make a grid of two rows.
  test.each([
    [2, "hkm", theta(400, 45)],
    [2, "nt", withLinearRows(theta(400, 40))],
    [8, "hkm", withLinearRows(theta(300, 35))],
  ])("%i ranks with %s take the steps of a plain run", (ranks, direction, problem) => {
    const [plain, shared] = solveBothWays(ranks, direction, problem);
    expect(shared.iterations[4].mu / plain.iterations[4].mu).toBeCloseTo(1, 2);
  });

  test("ranks factor where one process begins without a factor, and end in the same place", () => {
    solveBothWays(2, "hkm", theta(500, 45));
  });

  test("ranks take exponential and power cones and a quadratic objective", () => {
    const args = [fixture("models/every-cone.m"), "--json"];
    const [plain, shared] = [conewalk("solve", ...args), onRanks(2, ...args)].map(({ stdout }) =>
      JSON.parse(stdout),
    );
    expect(shared).toMatchObject({ status: "solved", warnings: [] });
    expect(shared.objective).toBeCloseTo(plain.objective, 6);
  });

  test("an infeasible problem gets its certificate, though some ranks hold nothing", () => {
    const { status, stdout } = onRanks(2, fixture("paper/empty.dat-s"), "--json");
    expect(status).toBe(0);
    expect(JSON.parse(stdout).status).toMatch(/infeasible/);
    expect(JSON.parse(stdout).certificateError).toBeLessThan(1e-7);
  });

  test("what is not supported is refused by name, once", () => {
    const { status, stderr } = onRanks(2, fixture("paper/empty.dat-s"), "--direction", "aho");
    expect(status).toBe(2);
    expect(stderr.match(/--direction aho is not supported/g)).toHaveLength(1);
  });

  test("a killed rank ends the job, which one process then resumes", async () => {
    const path = fileOf(theta(4000, 120));
    const args = [path, "--checkpoint", `${path}.checkpoint`];
    const launcher = spawn("mpirun", job(2, args), { stdio: "ignore" });
    await vi.waitUntil(() => existsSync(args[2]), { timeout: 60_000, interval: 10 });
    const ranks = execFileSync("pgrep", ["-P", `${launcher.pid}`], { encoding: "utf8" });
    process.kill(Number(ranks.trim().split("\n").at(-1)), "SIGKILL");
    expect((await once(launcher, "close"))[0]).not.toBe(0);
    const result = JSON.parse(conewalk("solve", ...args, "--json").stdout);
    expect(result.status).toBe("solved");
    expect(result.iterations.map(({ event }) => event).join()).toMatch(/resumed/);
  });
});
