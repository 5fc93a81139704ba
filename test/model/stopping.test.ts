// A script's own code ends at the time limit and on Ctrl-C, and an error loses no finished solve.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { open } from "../../src/open.ts";
import { completeOptions } from "../../src/problem/check-options.ts";
import { scratchFolder } from "../support/paths.ts";
import { CLI } from "../support/run.ts";
import { solveModel } from "./support.ts";

const SOLVE = "sdpvar x; optimize(x >= 2, x);";
/** Each would go on until the limit on work, which is another message. */
const ENDLESS = {
  eig: "A = hilb(60); while 1, eig(A); end",
  recursion:
    "f = @(f, n) cellfun(@(k) f(f, n - 1), cell(1, 2*(n > 0)), 'UniformOutput', false); f(f, 30);",
  isequal: "c = {1}; for k = 1:60, c = {c, c}; end, isequal(c, c);",
};

test.each(Object.entries(ENDLESS))("%s ends at the time limit, between solves", async (_, code) => {
  const result = await solveModel(`${SOLVE}\n${code}\n${SOLVE}`, { timeLimit: 0.5 });
  expect(result).toMatchObject({
    status: "limit_reached",
    verdict: expect.stringContaining("stopped on line 2, as it reached the time limit"),
    solves: [{ status: "solved" }],
    variables: { x: expect.closeTo(2, 5) },
  });
});

test("the time limit also holds before the first solve", async () => {
  const bytes = Buffer.from(`disp(1); ${ENDLESS.eig}\n${SOLVE}`);
  const file = await open({ name: "script.m", bytes }, { timeLimit: 0.05 });
  const { result } = await file.driver(completeOptions({}), {});
  expect(result).toMatchObject({
    status: "limit_reached",
    objective: null,
    solves: [],
    output: "   1\n",
  });
});

test("after the very last solve, the time limit leaves its answer standing", async () => {
  const { status, warnings } = await solveModel(`${SOLVE}\n${ENDLESS.eig}`, { timeLimit: 0.5 });
  expect([status, warnings]).toEqual(["solved", [expect.stringContaining("time limit")]]);
});

test("output is heard while the code runs, which a signal then ends", async () => {
  const stop = new AbortController();
  const controls = { signal: stop.signal, onOutput: () => setTimeout(() => stop.abort()) };
  const result = await solveModel(`${SOLVE} disp('on'); ${ENDLESS.eig}`, {}, controls);
  expect(result).toMatchObject({
    status: "cancelled",
    output: "on\n",
    objective: expect.closeTo(2, 5),
  });
});

test.each([
  ["before", ""],
  ["after", SOLVE],
])("Ctrl-C ends one long call %s the first solve", async (_, first) => {
  const path = join(scratchFolder(), "script.m");
  writeFileSync(path, `${first} disp('going'); ${ENDLESS.isequal} ${SOLVE}`);
  const child = spawn(process.execPath, [CLI, "solve", path]);
  let printed = "";
  child.stdout.on("data", (chunk) => {
    const wasGoing = printed.includes("going");
    if ((printed += chunk).includes("going") && !wasGoing) child.kill("SIGINT");
  });
  expect((await once(child, "close"))[0]).toBe(130);
  expect(printed).toContain("stopped on line 1");
});

test("an error after a solve has its place, and keeps that solve and the output", async () => {
  const bytes = Buffer.from(`${SOLVE} disp('kept');\noptimize(x >= [1 2]*[1 2], x);`);
  const file = await open({ name: "script.m", bytes });
  const { result, fault } = await file.driver(completeOptions({}), {});
  expect(fault.place).toMatchObject({ line: 2, column: 20 });
  expect(result).toMatchObject({ solves: [{ status: "solved" }], output: "kept\n" });
});
