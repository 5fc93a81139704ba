import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { pairFromArrays } from "../../src/library/arrays.ts";
import { completeOptions } from "../../src/problem/check-options.ts";
import { DIRECTIONS } from "../../src/problem/options.ts";
import { Packing } from "../../src/problem/point.ts";
import { fixture, scratchFolder } from "../support/paths.ts";
import { conewalk } from "../support/run.ts";
import { fileOf, generated, givenStart, openPaper, paperPath, superlinear } from "./support.ts";

test.each(DIRECTIONS)(
  "a start outside the neighbourhood is centred first by %s, with a warning",
  async (direction) => {
    const file = await openPaper("face");
    const initial = givenStart("face", file);
    const packing = new Packing(file.problem.blocks);
    packing.forEach((index, _, i, j) => (initial.X[index] = i === j ? 100 ** -i : 0));
    const mu = packing.inner(initial.X, initial.Y) / file.problem.blocks[0].order;
    const result = await superlinear(file, { direction }, { initial });
    expect(result).toMatchObject({
      status: "solved",
      start: "given",
      warnings: [expect.stringMatching(/centred/)],
    });
    expect(result.iterations[0].centrality).toBeLessThanOrEqual(0.25);
    expect(result.iterations[0].mu / mu).toBeCloseTo(1, 8);
  },
);

test.each([
  [(text) => text.replace(/^2 .*\n/gm, ""), /matrix 2 is missing/],
  [(text) => text.replace(/^1 1 2 2 .*\n/m, ""), /matrix 1 is incomplete or not positive definite/],
  [
    (text) => text.replace(/^2 1 1 1 /m, "2 1 1 1 -"),
    /matrix 2 is incomplete or not positive definite/,
  ],
])("a start that cannot be used is an input error (%#)", (damage, message) => {
  const path = join(scratchFolder(), "start.sol");
  writeFileSync(path, damage(readFileSync(fixture("paper/face.start.sol"), "utf8")));
  const { status, stderr } = conewalk("solve", paperPath("face"), "--initial", path);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test.each([
  [0.3, 0.3, "β₁ < β₂"],
  [0.4, 0.5, "β₂ / (1 − β₂) < 1"],
  [0.2, 0.41, "β₂² / (2(1 − β₂)²) ≤ β₁"],
])("β₁ = %d and β₂ = %d are refused for breaking %s", (beta1, beta2, condition) => {
  expect(() => completeOptions({ beta1, beta2 })).toThrow(`the condition ${condition}`);
});

test("narrower neighbourhoods hold their iterates, and take more of them", async () => {
  const file = await openPaper("face");
  const [wide, narrow] = [
    await superlinear(file),
    await superlinear(file, { beta1: 0.01, beta2: 0.05 }),
  ];
  expect(narrow.status).toBe("solved");
  expect(Math.max(...narrow.iterations.map((row) => row.centrality))).toBeLessThanOrEqual(0.01);
  expect(narrow.iterations.length).toBeGreaterThan(wide.iterations.length);
});

test("each further corrector narrows the neighbourhood, and leaves μ as it is", async () => {
  const file = await openPaper("point");
  const rows = [];
  for (const correctors of [1, 2, 3])
    rows.push((await superlinear(file, { correctors })).iterations[1]);
  for (const k of [1, 2]) {
    expect(rows[k].centrality).toBeLessThan(0.1 * rows[k - 1].centrality);
    expect(rows[k].mu / rows[0].mu).toBeCloseTo(1, 10);
  }
});

test("auto takes the paper's method for a small feasibility problem that has its start, and says why", async () => {
  const auto = (file) => superlinear(file, { method: "auto", maxIterations: 0 });
  const pair = (C) =>
    fileOf(
      pairFromArrays({
        C,
        A: [
          [
            [1, 0],
            [0, -1],
          ],
        ],
        b: [1],
      }),
    );
  const choices = [
    generated({}),
    generated({ order: 400 }),
    pair([
      [1, 0],
      [0, 1],
    ]),
    pair(null),
  ];
  const results = [];
  for (const file of choices) results.push(await auto(file));
  expect(results.map(({ method, methodReason }) => `${method}: ${methodReason}`)).toEqual(
    [
      /^superlinear.*small/,
      /^mehrotra.*size/,
      /^mehrotra.*does not cover/,
      /^mehrotra.*lacks the start/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

test("the sdlcp form refuses a problem above its size limit", async () => {
  await expect(superlinear(generated({ order: 40 }), { form: "sdlcp" })).rejects.toThrow(
    /limited to n = 39/,
  );
});

test.each(["face", "point", "lmi", "empty"])(
  "the sdlcp form answers %s as the plain form does",
  async (name) => {
    const file = await openPaper(name);
    const [plain, embedded] = [await superlinear(file), await superlinear(file, { form: "sdlcp" })];
    expect(embedded).toMatchObject({
      status: plain.status,
      warnings: [],
      theorem: { status: plain.theorem.status },
    });
    expect(embedded.iterations.length).toBe(plain.iterations.length);
  },
);

test("the sdlcp form warns of a tolerance beyond double precision", async () => {
  const result = await superlinear(await openPaper("face"), {
    form: "sdlcp",
    tolerance: 1e-25,
    maxIterations: 1,
  });
  expect(result.warnings).toEqual([expect.stringMatching(/built in double/)]);
});
