import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { maxCut, theta } from "../../bench/families.ts";
import { writeAtomically } from "../../src/formats/files.ts";
import { sdpaSparseText } from "../../src/formats/sdpa/write.ts";
import { addon, nativeProblem } from "../../src/native/addon.ts";
import { openWorkspace } from "../../src/native/open-workspace.ts";
import { packagePath } from "../../src/package-root.ts";
import { defaultStart } from "../../src/engines/interior/default-start.ts";
import { many, network } from "../support/networks.ts";
import { scratchFolder } from "../support/paths.ts";
import { solveProblem } from "../support/problems.ts";
import { CLI } from "../support/run.ts";

const TIME_UP = expect.objectContaining({ code: "TIME_UP" });
const SPARSE = network(1, many(60, "semidefinite", 14), 3000).problem;

test.each([
  ["dense", theta(1500), "aho", "double"],
  ["dense", theta(400, 60), "hkm", "quad-double"],
  ["sparse", SPARSE, "hkm", "double-double"],
])(
  "a %s factorisation gives way to the limit, and the iterate survives (%#)",
  (_, problem, direction, precision) => {
    const workspace = openWorkspace({
      problem,
      direction,
      precision,
      model: "fixed-tau",
      start: defaultStart({ problem }),
    });
    onTestFinished(() => workspace.dispose());
    workspace.keep();
    const before = workspace.measure();
    addon().watchLimits(-1);
    try {
      expect(() => workspace.factor()).toThrow(TIME_UP);
      expect(() => addon().analyse(nativeProblem(SPARSE), "hkm", "double", 1e9)).toThrow(TIME_UP);
    } finally {
      addon().ignoreLimits();
    }
    workspace.restore();
    expect(workspace.measure()).toEqual(before);
  },
);

test("a limit that passes during presolve leaves the start as the answer", async () => {
  const { result, point } = await solveProblem(maxCut(50), { timeLimit: 1e-9, verify: true });
  expect(result).toMatchObject({
    status: "limit_reached",
    methodReason: expect.stringMatching(/before it began/),
  });
  expect([result.iterations.length, point.y.length]).toEqual([1, 50]);
});

test("nor is the Newton system then ordered, which can take far longer than the limit", async () => {
  const analyse = vi.spyOn(addon(), "analyse");
  onTestFinished(() => analyse.mockRestore());
  await solveProblem({ ...SPARSE }, { timeLimit: 1e-9, method: "interior-point" });
  const made = analyse.mock.results.filter(({ type }) => type === "return");
  expect(made.map(({ value }) => value.isSparse)).toEqual([false]);
});

// One iteration of this takes a minute or more, so a run that ends with row 0 alone was stopped inside it.
const SLOW = { problem: theta(6000), options: { precision: "quad-double" } };

test("the time limit ends an iteration part-way", async () => {
  const { result } = await solveProblem(SLOW.problem, { ...SLOW.options, timeLimit: 2 });
  expect([result.status, result.iterations.length]).toEqual(["limit_reached", 1]);
});

test("a long iteration says what it is doing, and how long it should take", async () => {
  const texts = [];
  const onProgress = (text) => {
    texts.push(text);
    addon().watchLimits(-1);
  };
  await solveProblem(SLOW.problem, SLOW.options, { onProgress });
  expect(texts[0]).toMatch(/^Iteration 1, \d+ s of about \d+: \w+/);
});

function slowFile() {
  const path = join(scratchFolder(), "slow.dat-s");
  writeAtomically(path, sdpaSparseText(SLOW.problem));
  return path;
}

test.skipIf(process.platform === "win32")("so does Ctrl-C", async () => {
  const child = spawn(process.execPath, [CLI, "solve", slowFile(), "--precision", "quad-double"]);
  onTestFinished(() => child.kill("SIGKILL"));
  let output = "";
  child.stdout
    .on("data", (chunk) => (output += chunk))
    .once("data", () => setTimeout(() => child.kill("SIGINT"), 500));
  expect((await once(child, "close"))[0]).toBe(130);
  expect(output).toMatch(/^Iterations +0 /m);
});

test("so does the library's signal", async () => {
  const { readProblem, solve } = await import(packagePath("out/library/index.js"));
  const controller = new AbortController();
  const answer = await solve(await readProblem(slowFile()), {
    ...SLOW.options,
    signal: controller.signal,
    onIteration: () => void setTimeout(() => controller.abort(), 500),
  });
  expect([answer.status, answer.iterations.length]).toEqual(["cancelled", 1]);
});
