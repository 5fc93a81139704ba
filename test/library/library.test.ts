import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  compare,
  createProblem,
  InputError,
  parseProblem,
  readProblem,
  solve,
} from "../../src/index.ts";
import { packagePath } from "../../src/package-root.ts";
import { fixture, scratchFolder } from "../support/paths.ts";

const SMALL = {
  C: [
    [2, 1],
    [1, 2],
  ],
  A: [
    [
      [1, 0],
      [0, 1],
    ],
  ],
  b: [1],
};

describe("the examples in the manual print what they say", () => {
  const page = ["library", "studies", "iterates", "tutorial"]
    .map((name) => readFileSync(packagePath(`docs/${name}.md`), "utf8"))
    .join("");
  const examples = [...page.matchAll(/```js\n([^]*?)```/g)].map(([, code]) => code);
  test.each(examples.map((code, k) => [k + 1, code]))("example %i", (_, code) => {
    const folder = scratchFolder();
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(packagePath(), join(folder, "node_modules/conewalk"), "junction");
    writeFileSync(join(folder, "example.mjs"), code);
    const { stdout, stderr } = spawnSync(process.execPath, ["example.mjs"], {
      cwd: folder,
      encoding: "utf8",
    });
    const promised = [...code.matchAll(/; \/\/ (.*)/g)].map(([, line]) => `${line}\n`);
    expect(promised).not.toEqual([]);
    expect(stderr + stdout).toBe(promised.join(""));
  });
});

test("the callback sees the rows of the result, in order", async () => {
  const seen = [];
  const { iterations } = await solve(createProblem(SMALL), {
    onIteration: (...args) => seen.push(args),
  });
  expect(seen).toEqual(iterations.map((row, index) => [row, index, "hkm"]));
});

test("the solver's work and memory stay out of the caller's process", async () => {
  let turns = 0;
  const timer = setInterval(() => turns++, 1);
  await solve(await readProblem(packagePath("examples/spin-glass.dat-s")), { maxIterations: 2 });
  clearInterval(timer);
  expect(turns).toBeGreaterThan(3);
  expect(process.report.getReport().sharedObjects.join()).not.toMatch(/conewalk\.node/);
});

test("a signal that is already aborted cancels the run, and the rest of a comparison", async () => {
  const answers = await compare(createProblem(SMALL), { signal: AbortSignal.abort() });
  expect(answers.map(({ status }) => status)).toEqual(["cancelled"]);
});

test("an error in the callback rejects the promise", async () => {
  const error = new Error("mine");
  const onIteration = () => {
    throw error;
  };
  await expect(solve(createProblem(SMALL), { onIteration })).rejects.toBe(error);
});

test("a solution has the shapes of its blocks, even of order 1", async () => {
  const blocks = [
    { C: [[1]], A: [[[1]], null] },
    { C: [2], A: [[1], null] },
    { kind: "free", C: [0], A: [null, [1]] },
  ];
  const { solution } = await solve(createProblem({ blocks, b: new Float64Array([3, -4]) }));
  const near = (value) => expect.closeTo(value, 5);
  expect(solution).toEqual({
    X: [[[near(3)]], [near(0)], [near(-4)]],
    y: [near(1), near(0)],
    Y: [[[near(0)]], [near(1)], [near(0)]],
  });
});

test("a model keeps the data that it loaded", async () => {
  const folder = scratchFolder();
  const model = 'M = load("m.csv")\nvariable t\nminimize(t)\nt * eye(2) >= M\n';
  writeFileSync(join(folder, "a.lmi"), model);
  writeFileSync(join(folder, "m.csv"), "2,1\n1,2\n");
  const problems = [
    await readProblem(join(folder, "a.lmi")),
    await parseProblem(model, { files: { "m.csv": "2,1\n1,2\n" } }),
  ];
  rmSync(join(folder, "m.csv"));
  for (const problem of problems) expect((await solve(problem)).solution.t).toBeCloseTo(3, 5);
  await expect(parseProblem(model)).rejects.toThrow(/m\.csv/);
});

test.each([
  [() => readProblem(fixture("none")), /no such file/],
  [() => parseProblem(7), /string or a Uint8Array/],
  [() => solve(Promise.resolve()), /await it first/],
  [() => solve({ ...createProblem(SMALL) }), /must come from/],
  [() => solve(createProblem(SMALL), { tol: 1e-3 }), /no option tol/],
  [() => compare(createProblem(SMALL), { directions: ["hkm", "x"] }), /direction must be one of/],
  [() => createProblem(), /b must be an array/],
  [() => createProblem({ ...SMALL, b: [1, 2] }), /A must be a list of 2 matrices/],
  [
    () =>
      createProblem({
        ...SMALL,
        C: [
          [1, 2],
          [3, 4],
        ],
      }),
    /C must be symmetric/,
  ],
  [
    () => createProblem({ ...SMALL, A: [[[1, 0], [0]]] }),
    /A\[0\]\[1\] must be an array of 2 numbers/,
  ],
  [() => createProblem({ ...SMALL, b: ["1"] }), /b\[0\] must be a finite number/],
  [() => createProblem({ b: [], blocks: [{ C: null, A: [] }] }), /block 0 needs an order/],
  [
    () => createProblem({ ...SMALL, C: { entries: [[0, 2, 1]] } }),
    /outside a semidefinite block of order 2/,
  ],
  [
    () =>
      createProblem({
        ...SMALL,
        C: {
          entries: [
            [0, 1, 1],
            [1, 0, 1],
          ],
        },
      }),
    /\(0, 1\) twice/,
  ],
])("misuse %# is an InputError that says %s", async (act, message) => {
  const error = await Promise.resolve()
    .then(act)
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test("arrays may hold quadratic cones, and come back in their own blocks", async () => {
  // The least t ≥ ‖(u, v)‖ with u + v = 2 + s, for s ≥ 0 and a free w = 1.
  const { status, objective, solution } = await solve(
    createProblem({
      b: [2, 1],
      blocks: [
        { kind: "diagonal", C: [0], A: [[-1], null] },
        { kind: "quadratic", C: [1, 0, 0], A: [[0, 1, 1], null] },
        { kind: "free", C: [0], A: [null, [1]] },
        { kind: "diagonal", C: [2], A: [null, null] },
      ],
    }),
  );
  const close = (...values) => values.map((value) => expect.closeTo(value, 3));
  expect([status, objective]).toEqual(["solved", expect.closeTo(Math.SQRT2, 6)]);
  expect(solution.X).toEqual([close(0), close(Math.SQRT2, 1, 1), close(1), close(0)]);
  expect(solution.Y).toEqual([
    close(Math.SQRT1_2),
    close(1, -Math.SQRT1_2, -Math.SQRT1_2),
    [0],
    close(2),
  ]);
});
