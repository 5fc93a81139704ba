import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { convert } from "../../src/formats/convert.ts";
import { readMatFile } from "../../src/formats/mat/read.ts";
import { matFileBytes } from "../../src/formats/mat/write.ts";
import { parseProblem } from "../../src/formats/read-problem.ts";
import { solutionChunks } from "../../src/formats/save-solution.ts";
import { completeOptions } from "../../src/problem/check-options.ts";
import { EntryList } from "../../src/problem/entry-list.ts";
import { InputError } from "../../src/problem/input-error.ts";
import { run } from "../../src/run/answer.ts";

export const PYTHON = ["/usr/bin/python3", "python3"].find(
  (command) => spawnSync(command, ["-c", "import scipy.io"]).status === 0,
);

export function python(script, ...args) {
  const { status, stdout, stderr } = spawnSync(PYTHON, ["-c", script, ...args], {
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(stderr);
  return stdout;
}

export const join = (chunks) => Buffer.concat([...chunks].map((chunk) => Buffer.from(chunk)));
export const matFile = (variables) => join(matFileBytes(variables));
export const converted = (file, target) => join(convert(file, target).chunks);

/** Bars stand for line ends. */
export const lines = (text) => text.replaceAll("|", "\n");
export const read = (content, name = "input") =>
  parseProblem(name, typeof content === "string" ? Buffer.from(lines(content)) : content);

/** The input error that reading ends in. */
export async function faultOf(content, name = "input") {
  const error = await read(content, name).then(
    () => new Error("it was read"),
    (thrown) => thrown,
  );
  if (error instanceof InputError) return error;
  throw error;
}

export async function solved(content, options = {}) {
  const file = await read(content);
  const outcome = await run(file, completeOptions(options));
  const saved = async (format) => join(await solutionChunks(format, file, outcome));
  const variables = Object.fromEntries(readMatFile("solution", await saved("mat")));
  return { file, ...outcome, variables, text: String(await saved("sol")) };
}

export const numbersOf = ({ blocks, b, entries }) => ({ blocks, b: b.map((v) => v + 0), entries });

const anyNumber = fc.oneof(
  fc.integer({ min: -9, max: 9 }),
  fc.double({ min: -1e300, max: 1e300, noNaN: true }).filter((v) => Math.abs(v) > 1e-300),
);

/** Blocks come in the order that conic formats give them: free, diagonal, semidefinite. */
export const anyProblem = ({ free = false } = {}) =>
  fc
    .record({
      free: fc.nat(free ? 3 : 0),
      diagonal: fc.nat(5),
      orders: fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 1, maxLength: 3 }),
      b: fc.array(anyNumber, { minLength: 1, maxLength: 4 }),
      entries: fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat(), fc.nat(), anyNumber), {
        maxLength: 40,
      }),
    })
    .map(({ free, diagonal, orders, b, entries }) => {
      const blocks = [
        { kind: "free", order: free },
        { kind: "diagonal", order: diagonal },
        ...orders.map((order) => ({ kind: "semidefinite", order })),
      ].filter(({ order }) => order > 0);
      const list = new EntryList();
      for (const [matrix, block, i, j, value] of entries) {
        const { kind, order } = blocks[block % blocks.length];
        const column = (kind === "semidefinite" ? j : i) % order;
        list.add(matrix % (b.length + 1), block % blocks.length, i % order, column, value);
      }
      return { blocks, b: Float64Array.from(b), entries: list.toEntries(() => {}) };
    });

/** Numbers from −1 to 1. */
export function randomNumbers(seed) {
  let state = 1 + seed * 7919;
  const next = () => (state = (state * 48271) % 2147483647) / 2 ** 30 - 1;
  next();
  return next;
}
