import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { EigenvalueDecomposition, Matrix, QrDecomposition } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { Random } from "../../src/generate/random.ts";
import { InputError, solveSdlcp } from "../../src/index.ts";
import { open } from "../../src/open.ts";
import { completeOptions } from "../../src/problem/check-options.ts";
import { Decimal } from "../../src/problem/decimal.ts";
import { writtenText } from "../../src/problem/exact.ts";
import { DIRECTIONS } from "../../src/problem/options.ts";
import { parseReport } from "../../src/report/read.ts";
import { run } from "../../src/run/answer.ts";
import { scratchFolder } from "../support/paths.ts";
import { conewalk } from "../support/run.ts";

const textOf = (arrays) => JSON.stringify({ ...arrays, format: "sdlcp" });
const openText = (text) => open({ name: "lcp.json", bytes: Buffer.from(text) });
const solved = async (arrays, options, controls) =>
  run(await openText(textOf(arrays)), completeOptions(options), controls);

/** Y − X = [1, 2; 2, 1], whose eigenvalues are 3 and −1. So Y and X are its positive and negative parts. */
const PARTS = {
  A: [{ entries: [[0, 0, -1]] }, { entries: [[0, 1, -0.5]] }, { entries: [[1, 1, -1]] }],
  B: [
    { entries: [[0, 0, 1]] },
    { entries: [[1, 0, 0.5]] },
    [
      [0, 0],
      [0, 1],
    ],
  ],
  q: [1, 2, 1],
};
const PARTS_SOLUTION = {
  X: [
    [0.5, -0.5],
    [-0.5, 0.5],
  ],
  Y: [
    [1.5, 1.5],
    [1.5, 1.5],
  ],
};

const distance = (M, N) => Matrix.sub(M, N).norm();
const inner = (M, N) => Matrix.mul(M, N).sum();

/** Y = L(X) + Q, where L is skew plus `strength` times the identity, with a planted solution. */
function planted({ order, seed, strength, units = [1, 1] }) {
  const random = new Random(seed);
  const square = (n) => Matrix.rand(n, n, { random: () => random.nonzero(1000) / 1000 });
  const Q = new QrDecomposition(square(order)).orthogonalMatrix;
  const rank = random.below(order + 1);
  const [X, Y] = [0, 1].map((side) => {
    const values = Array.from({ length: order }, (_, i) =>
      Number(i >= rank) === side ? units[side] * (1 + random.below(3)) : 0,
    );
    return Q.mmul(Matrix.diag(values)).mmul(Q.transpose());
  });
  const basis = [];
  for (let i = 0; i < order; i++)
    for (let j = i; j < order; j++) {
      const value = i === j ? 1 : Math.SQRT1_2;
      basis.push(Matrix.zeros(order, order).set(i, j, value).set(j, i, value));
    }
  const G = square(basis.length);
  const L = Matrix.sub(G, G.transpose()).add(Matrix.eye(basis.length).mul(strength));
  const A = basis.map((_, i) =>
    basis.reduce(
      (sum, E, k) => sum.sub(Matrix.mul(E, L.get(i, k) / units[0])),
      Matrix.zeros(order, order),
    ),
  );
  const B = basis.map((E) => Matrix.div(E, units[1]));
  const q = A.map((M, i) => inner(M, X) + inner(B[i], Y));
  return { X, Y, arrays: { A: A.map((M) => M.to2DArray()), B: B.map((M) => M.to2DArray()), q } };
}

const plantings = (strengths) =>
  fc.record({
    order: fc.integer({ min: 1, max: 5 }),
    seed: fc.nat(),
    strength: fc.constantFrom(...strengths),
  });

describe.each(DIRECTIONS)("Algorithm 4.2 with %s", (direction) => {
  test("solves monotone problems, within N₁(β₁, μ)", () =>
    fc.assert(
      fc.asyncProperty(plantings([0, 0.1, 2]), async (recipe) => {
        const { arrays } = planted(recipe);
        const { result } = await solved(arrays, { direction });
        expect(result).toMatchObject({ status: "solved", warnings: [] });
        // The last step may land on the solution itself, which rounding shortens.
        expect(
          result.iterations
            .slice(0, -1)
            .slice(0, 5)
            .map((row) => row.event),
        ).not.toContainEqual(expect.any(String));
        const [X, Y] = [result.variables.X, result.variables.Y].map((rows) => new Matrix(rows));
        const residuals = arrays.q.map((q, i) => inner(arrays.A[i], X) + inner(arrays.B[i], Y) - q);
        expect(Math.hypot(...residuals) / (1 + Math.max(...arrays.q.map(Math.abs)))).toBeLessThan(
          1e-7,
        );
        expect(inner(X, Y)).toBeLessThan(1e-7);
        for (const M of [X, Y])
          expect(Math.min(...new EigenvalueDecomposition(M).realEigenvalues)).toBeGreaterThan(
            -1e-12,
          );
        for (const row of result.iterations.slice(0, -1))
          expect(row.centrality).toBeLessThanOrEqual(0.25);
      }),
      { numRuns: 15 },
    ));

  test("finds the one solution of a strongly monotone problem, in any units", () => {
    const unit = fc.constantFrom(1e-8, 1, 1e6);
    return fc.assert(
      fc.asyncProperty(plantings([1]), fc.tuple(unit, unit), async (recipe, units) => {
        const { X, Y, arrays } = planted({ ...recipe, units });
        const { result } = await solved(arrays, { direction, tolerance: 1e-10 });
        expect(result.status).toBe("solved");
        expect(distance(result.variables.X, X) / units[0]).toBeLessThan(1e-3);
        expect(distance(result.variables.Y, Y) / units[1]).toBeLessThan(1e-3);
      }),
      { numRuns: 10 },
    );
  });
});

test("in extended precision 0.1 is a tenth", async () => {
  const { result, point } = await solved(
    { A: [[[3]]], B: [[[-1]]], q: [0.1] },
    { tolerance: 1e-30 },
  );
  expect(result).toMatchObject({ status: "solved", precision: "quad-double" });
  const tenth = Decimal.parse(writtenText(point, "X", 0)).times(Decimal.of(3));
  expect(Math.abs(tenth.minus(Decimal.parse("0.1")).toNumber())).toBeLessThan(1e-28);
});

test("a problem with no solution is not called solved", async () => {
  const { result } = await solved({ A: [null], B: [[[1]]], q: [-1] });
  expect(result).toMatchObject({
    status: "inaccurate",
    verdict: expect.stringContaining("3.1(b)"),
  });
});

test("limits and a given start apply", async () => {
  const initial = {
    X: Float64Array.of(9, 0, 1),
    y: new Float64Array(6),
    Y: Float64Array.of(2, 0, 2),
  };
  const { result } = await solved(PARTS, { maxIterations: 2 }, { initial });
  expect(result).toMatchObject({
    status: "limit_reached",
    start: "given",
    warnings: [expect.stringMatching(/centred/)],
  });
  expect(result.iterations.length).toBe(3);
});

test.each([
  [{ ...PARTS, A: PARTS.B }, /lcp.json: Assumption 3.1\(a\) fails/],
  [{ A: [[[1e-12]]], B: [[[1]]], q: [1] }, /Assumption 3.1\(a\) fails/],
  [
    { ...PARTS, A: [null, ...PARTS.A.slice(1)], B: [null, ...PARTS.B.slice(1)] },
    /3.1\(c\) fails.*rank 2/,
  ],
  [{ ...PARTS, q: [1, 2] }, /q must have n\(n \+ 1\)\/2 numbers/],
  [{ ...PARTS, q: [1, "2", 3] }, /lcp.json: q\[1\] must be a finite number/],
  [{ ...PARTS, B: undefined }, /B must be a list of 3 matrices/],
  [
    {
      ...PARTS,
      A: [
        null,
        null,
        [
          [1, 2],
          [3, 4],
        ],
      ],
    },
    /A\[2\] must be symmetric/,
  ],
  [
    {
      ...PARTS,
      A: [
        null,
        null,
        {
          entries: [
            [0, 1, 1],
            [1, 0, 1],
          ],
        },
      ],
    },
    /A\[2\] has the entry \(1, 0\) twice/,
  ],
  [{ ...PARTS, order: 1e9 }, /the limit is 40/],
  [{ q: Array(861).fill(0) }, /is 41; the limit is 40/],
])("bad data is refused (%#)", async (arrays, message) => {
  await expect(solved(arrays)).rejects.toThrow(message);
});

test("a file reads the same however it was saved, and damage is placed", async () => {
  const text = JSON.stringify({ format: "sdlcp", comment: "μ", ...PARTS }, null, 1);
  const { problem } = await openText(text);
  for (const bytes of [
    `\ufeff${text.replaceAll("\n", "\r\n")}`,
    Buffer.from(`\ufeff${text}`, "utf16le"),
  ])
    expect((await openText(bytes)).problem).toEqual(problem);
  await expect(openText(text.replace('"μ",', '"μ"'))).rejects.toThrow(
    /^lcp.json:4:2: this is not valid JSON/,
  );
  for (let length = 25; length < text.length; length += 7)
    await expect(openText(text.slice(0, length))).rejects.toThrow(InputError);
});

test("the command line solves the example in the manual, writes reports that reopen, and does not convert it", () => {
  const at = (
    (folder) => (name) =>
      join(folder, name)
  )(scratchFolder());
  const manual = readFileSync(new URL("../../docs/method.md", import.meta.url), "utf8");
  writeFileSync(at("lcp.json"), /```json\n(.*?)```/s.exec(manual)[1]);
  const outputs = [
    "--report",
    at("report.json"),
    "--report",
    at("report.html"),
    "--solution",
    at("lcp.sol"),
  ];
  expect(conewalk("solve", at("lcp.json"), ...outputs)).toMatchObject({ status: 0, stderr: "" });
  const { problem, runs } = parseReport("report.json", readFileSync(at("report.json"), "utf8"));
  expect([problem.format, runs[0].status]).toEqual(["SDLCP", "solved"]);
  expect(problem).toMatchObject({ kind: "complementarity", zero: null, constraints: 3 });
  expect(runs[0].precision).toBe("double");
  expect(distance(runs[0].variables.X, PARTS_SOLUTION.X)).toBeLessThan(1e-6);

  const { status, stderr } = conewalk("convert", at("lcp.json"), at("lcp.dat-s"));
  expect([status, stderr, existsSync(at("lcp.dat-s"))]).toEqual([
    2,
    expect.stringMatching(/is an SDLCP/),
    false,
  ]);
});

test("the library solves arrays, and rejects what Algorithm 4.2 cannot take", async () => {
  const { status, solution } = await solveSdlcp(PARTS, { direction: "nt" });
  expect(status).toBe("solved");
  for (const name of ["X", "Y"])
    expect(distance(solution[name], PARTS_SOLUTION[name])).toBeLessThan(1e-6);
  await expect(solveSdlcp({ ...PARTS, A: PARTS.B })).rejects.toThrow(InputError);
  await expect(solveSdlcp(PARTS, { method: "mehrotra" })).rejects.toThrow(/cannot be mehrotra/);
  await expect(solveSdlcp(undefined)).rejects.toThrow(InputError);
});
