import { expect, onTestFinished, test, vi } from "vitest";
import { Backend } from "../../app/backend/backend.ts";
import { offerOf } from "../../app/backend/offers.ts";
import { compare, readProblem } from "../../src/index.ts";
import { completeOptions } from "../../src/problem/check-options.ts";
import { Pool } from "../../src/worker/pool.ts";
import { scratchFile, scratchFolder } from "../support/paths.ts";
import { CLI } from "../support/run.ts";

const SCRIPT = `x = sdpvar(1);
for low = 1:2
  fprintf('at least %d\\n', low);
  optimize([x, low; low, 1] >= 0, x);
end`;
const directions = ["nt", "aho"];

/** Without what the clock decides, and what a door adds from the solver's process for itself. */
const VARYING = [
  "seconds",
  "times",
  "solution",
  "glimpse",
  "problem",
  "hasSolution",
  "memoryLimit",
];
const gistOf = (events) =>
  JSON.parse(JSON.stringify(events, (key, value) => (VARYING.includes(key) ? undefined : value)));

/** The events that come to this process from solvers, while it is doing `work`. */
async function heardDuring(work) {
  const [events, { start }] = [[], Pool.prototype];
  const spy = vi.spyOn(Pool.prototype, "start").mockImplementation(function (job, input, hear) {
    return start.call(this, job, input, (event) => (events.push(event), hear?.(event)));
  });
  await work();
  spy.mockRestore();
  return gistOf(events);
}

const shown = vi.hoisted(() => []);
vi.mock("../../src/cli/presenters.ts", () => ({
  comparisonPresenter: () => ({ show: (event) => shown.push(event), conclude() {} }),
}));

test("the command line, the library, serve and the window get the same events", async () => {
  const path = scratchFile("twice.m", SCRIPT);

  const { Command } = await import("commander");
  const program = new Command();
  (await import("../../src/cli/commands/compare.ts")).register(program);
  await program.parseAsync(["compare", path, "--directions", directions.join()], { from: "user" });
  const events = gistOf(shown);
  const types = events.map(({ type }) => type).join(" ");
  expect(types).toMatch(
    /^reading (output )?opened (started.* output.* (row )+finished ){2}timed timed closed$/,
  );
  expect(events.filter(({ index }) => index === 0)).toHaveLength(4);

  const problem = await readProblem(path);
  expect(await heardDuring(() => compare(problem, { directions, onIteration() {} }))).toEqual(
    events,
  );

  const pool = new Pool({ args: [CLI, "serve"] });
  onTestFinished(() => pool.killAll());
  const trials = directions.map((direction) => ({
    options: completeOptions({ direction, method: "interior-point" }),
  }));
  const request = { tasks: [{ problem: { file: { name: path } }, trials }], compares: true };
  expect(await heardDuring(() => pool.start("execute", { request, rows: "live" }).done)).toEqual(
    events,
  );
  const input = { problem: { file: { name: path } }, options: { direction: "nt" }, rows: "live" };
  const first = events.slice(0, types.split(" ").indexOf("finished"));
  expect(await heardDuring(() => pool.start("solve", input).done)).toEqual(
    first.flatMap(({ row }) => (row ? { row } : [])),
  );

  const backend = new Backend(async () => null, scratchFolder());
  onTestFinished(() => backend.dispose());
  backend.open([offerOf(path)]);
  const runs = directions.map((direction) => ({ direction }));
  const inWindow = await heardDuring(async () => {
    await backend.handle("run", { fileId: backend.files.focus, runs });
    await vi.waitUntil(() => !backend.isRunning, { timeout: 60_000 });
    await backend.files.queue.turn;
  });
  expect(inWindow).toEqual(events);
});
