import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { packagePath } from "../../src/package-root.ts";
import { CANCELLATION, encodeFrame, frameReader } from "../../src/worker/frames.ts";
import { Pool } from "../../src/worker/pool.ts";
import { CLI } from "../support/run.ts";

const A = { rows: Int32Array.of(0), columns: Int32Array.of(0), values: Float64Array.of(-1) };
const atLeast = (bound) => ({
  problem: {
    conic: { c: Float64Array.of(1), b: Float64Array.of(-bound), A, cones: { nonnegative: 1 } },
  },
});
const LARGE = { problem: { file: { name: packagePath("examples/spin-glass.dat-s") } } };

function newPool() {
  const pool = new Pool({ args: [CLI, "serve"] });
  onTestFinished(() => pool.killAll());
  return pool;
}

function isAlive(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

test("messages come through whole, however the stream is cut", () => {
  const part = fc.oneof(
    fc.float64Array(),
    fc.int32Array(),
    fc.uint8Array(),
    fc.string({ unit: "grapheme" }),
    fc.constantFrom(NaN, -Infinity, 0.1, null),
  );
  const messages = fc.array(fc.record({ parts: fc.array(part) }), { minLength: 1 });
  fc.assert(
    fc.property(messages, fc.integer({ min: 1, max: 200 }), (sent, size) => {
      const received = [];
      const [read, bytes] = [
        frameReader((message) => received.push(message)),
        Buffer.concat(sent.flatMap(encodeFrame)),
      ];
      for (let at = 0; at < bytes.length; at += size) read(bytes.subarray(at, at + size));
      expect(received).toEqual(sent.map((message) => ({ ...message })));
    }),
  );
});

test("a bad request is answered, a late cancellation is forgotten, and the input's end is the process's", async () => {
  const child = spawn(process.execPath, [CLI, "serve"]);
  onTestFinished(() => child.kill());
  const answers = [];
  child.stdout.on(
    "data",
    frameReader((message) => answers.push(message)),
  );
  const outside = { conic: { ...atLeast(1).problem.conic, A: { ...A, rows: Int32Array.of(5) } } };
  for (const request of [
    { protocol: 2, job: "solve", input: atLeast(1) },
    { protocol: 1, job: "constructor" },
    { protocol: 1, job: "solve", input: { problem: {} } },
    { protocol: 1, job: "solve", input: { problem: outside } },
    { protocol: 1, job: "solve", input: atLeast(7) },
  ]) {
    const { length } = answers;
    child.stdin.write(Buffer.concat([CANCELLATION, ...encodeFrame(request)]));
    await vi.waitUntil(() => answers.length > length, { timeout: 30_000, interval: 5 });
  }
  expect(answers.map(({ fault, output }) => fault?.reason ?? output.solution.x.real[0])).toEqual([
    ...[/protocol 1, not 2/, /no job/, /either file or conic/, /outside A/].map((pattern) =>
      expect.stringMatching(pattern),
    ),
    expect.closeTo(7, 5),
  ]);
  child.stdin.end();
  expect(await once(child, "exit")).toEqual([0, null]);
});

test("a cancellation ends its own job alone, and the process goes on", async () => {
  const pool = newPool();
  const long = pool.start("solve", { ...LARGE, rows: "live" }, () => long.cancel());
  expect((await long.done).result.status).toBe("cancelled");
  const next = pool.start("solve", atLeast(2));
  long.kill();
  expect([next.pid, (await next.done).result.status]).toEqual([long.pid, "solved"]);
});

test("a crash costs one solve", async () => {
  const pool = newPool();
  const doomed = pool.start("solve", { ...LARGE, rows: "live" }, () => doomed.kill());
  await expect(doomed.done).rejects.toThrow("killed");
  expect((await pool.start("solve", atLeast(2)).done).result.status).toBe("solved");
});

test("a process that has grown is gone when its answer comes", async () => {
  const model = "for k = 1:12, C{k} = ones(2000); end\nvariable x\nx >= 1";
  const job = newPool().start("read", { name: "large.lmi", bytes: Buffer.from(model) });
  await job.done;
  expect(isAlive(job.pid)).toBe(false);
});

test("an idle solver lets its parent exit", () => {
  const program = `import { parseProblem, solve } from "conewalk";
    console.log((await solve(await parseProblem("variable x\\nx >= 1"))).status);`;
  const { stdout, status } = spawnSync(process.execPath, ["--input-type=module", "-e", program], {
    ...{ cwd: packagePath(), encoding: "utf8", timeout: 40_000 },
  });
  expect([stdout, status]).toEqual(["solved\n", 0]);
});

test("a frame that is not a JSON object is an input error, and the process goes on", async () => {
  const child = spawn(process.execPath, [CLI, "serve"]);
  onTestFinished(() => child.kill());
  const answers = [];
  child.stdout.on(
    "data",
    frameReader((message) => answers.push(message)),
  );
  for (const text of ["null", "7", '"text"', "[1]", "{", '{"$":"NaN"}']) {
    const head = Buffer.from(Uint32Array.of(text.length, 0).buffer);
    child.stdin.write(Buffer.concat([head, Buffer.from(text)]));
    expect(await vi.waitUntil(() => answers.pop(), { timeout: 30_000, interval: 5 })).toEqual({
      ...{
        fault: { reason: "a frame must hold one JSON object" },
        isInputError: true,
        isLast: false,
      },
    });
  }
});
