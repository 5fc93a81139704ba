import fc from "fast-check";
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { KINDS } from "../../src/generate/recipe.ts";
import { products, slack } from "../../src/problem/operators.ts";
import { DIRECTIONS, STEP_RULES } from "../../src/problem/options.ts";
import { Packing } from "../../src/problem/point.ts";
import { totalOrder } from "../../src/problem/problem.ts";
import { fileOf, generated, recipes, relativeError, superlinear } from "./support.ts";

/** Both sides are strictly feasible, with C and b nonzero, and one block is diagonal. */
function withObjective(recipe) {
  const { b, entries } = generated({ ...recipe, kind: "interior", zero: "C" }).problem;
  const { order } = recipe;
  const rows = [
    ...Array.from({ length: order }, (_, i) => [0, 0, i, i, 10 + i]),
    [0, 1, 0, 0, 3],
    [0, 1, 1, 1, 5],
    [1, 1, 0, 0, 2],
    [2, 1, 1, 1, -1],
    ...Array.from(entries.value, (value, e) => [
      entries.matrix[e],
      0,
      entries.row[e],
      entries.column[e],
      value,
    ]),
  ].sort((u, v) => u[0] - v[0] || u[1] - v[1]);
  const [matrix, block, row, column] = [0, 1, 2, 3].map((k) =>
    Int32Array.from(rows, (entry) => entry[k]),
  );
  const blocks = [
    { kind: "semidefinite", order },
    { kind: "diagonal", order: 2 },
  ];
  return fileOf({
    blocks,
    b,
    entries: { matrix, block, row, column, value: Float64Array.from(rows, (entry) => entry[4]) },
  });
}

const files = fc.oneof(recipes(KINDS).map(generated), recipes(["interior"]).map(withObjective));
const choices = fc.record({
  direction: fc.constantFrom(...DIRECTIONS),
  step: fc.constantFrom(...STEP_RULES),
  start: fc.constantFrom("auto", "default"),
});

/** The raw iterates, as far as double precision can tell their small eigenvalues. */
async function iterates(file, options) {
  const all = [];
  const onIteration = (row, readPoint) => {
    const point = readPoint();
    const [X, y, Y] = [point.X, point.y, point.Y].map((part) =>
      part.map((value) => value * row.tau),
    );
    all.push({ ...row, X, y, Y });
  };
  const result = await superlinear(file, { ...options, presolve: false }, { onIteration });
  const rows = all.filter((row) => row.mu > 1e-5 * all[0].mu);
  // A start can be so good that one step ends the run.
  fc.pre(rows.length > 1 || result.status !== "solved");
  expect(rows.length).toBeGreaterThan(1);
  return { result, rows };
}

/** μ, the least β with the iterate in N(β, μ), and the residuals r, s and γ, from their definitions. */
function measure(problem, { X, y, Y, tau, kappa }) {
  const packing = new Packing(problem.blocks);
  const n = totalOrder(problem.blocks);
  const [fullX, fullY] = [X, Y].map((packed) => {
    const full = Matrix.zeros(n + 1, n + 1).set(n, n, packed === X ? tau : kappa);
    packing.forEach((index, block, i, j) => {
      const first = totalOrder(problem.blocks.slice(0, block));
      full.set(first + i, first + j, packed[index]).set(first + j, first + i, packed[index]);
    });
    return full;
  });
  const L = new CholeskyDecomposition(fullY).lowerTriangularMatrix;
  const product = L.transpose().mmul(fullX).mmul(L);
  const mu = product.trace() / (n + 1);
  const { cost, AX } = products(problem, X);
  return {
    mu,
    centrality: product.sub(Matrix.eye(n + 1).mul(mu)).norm() / mu,
    r: [...AX.map((value, i) => value - tau * problem.b[i])],
    s: [...slack(problem, tau, y).map((value, k) => Y[k] - value)],
    gamma: problem.b.reduce((sum, value, i) => sum - value * y[i], kappa + cost),
  };
}

const distance = (u, v, factor = 1) => Math.hypot(...u.map((value, k) => value - factor * v[k]));

test("iterates stay in N(β₁, μ), and μ and the residuals shrink by 1 − ᾱ with α₁ ≤ ᾱ ≤ α₂", () =>
  fc.assert(
    fc.asyncProperty(files, choices, async (file, options) => {
      const { rows } = await iterates(file, options);
      const measures = rows.map((row) => measure(file.problem, row));
      const residuals = measures.map(({ r, s, gamma }) => [...r, ...s, gamma]);
      for (const [k, { alpha, alpha1, alpha2, centrality }] of rows.entries()) {
        expect(measures[k].centrality).toBeLessThanOrEqual(0.25);
        expect(centrality).toBeCloseTo(measures[k].centrality, 6);
        if (k === 0) continue;
        // The theory that gives α₁ ≤ α₂ leaves out AHO.
        if (options.direction !== "aho") expect(alpha).toBeGreaterThanOrEqual(alpha1);
        expect(alpha).toBeLessThanOrEqual(alpha2);
        expect(relativeError(measures[k].mu, (1 - alpha) * measures[k - 1].mu)).toBeLessThan(1e-6);
        expect(distance(residuals[k], residuals[k - 1], 1 - alpha)).toBeLessThan(
          1e-6 * Math.hypot(...residuals[k]),
        );
      }
    }),
    { numRuns: 60 },
  ));

test("from the feasible start s stays 0, or for an LMI r does", () =>
  fc.assert(
    fc.asyncProperty(recipes(KINDS), choices, async (recipe, options) => {
      const file = generated(recipe);
      const { result, rows } = await iterates(file, { ...options, start: "feasible" });
      expect(result.start).toBe("feasible");
      const size = Math.hypot(...(recipe.zero === "C" ? rows[0].Y : rows[0].X));
      for (const row of rows) {
        const { r, s } = measure(file.problem, row);
        expect(Math.hypot(...(recipe.zero === "C" ? s : r))).toBeLessThan(1e-10 * size);
      }
    }),
    { numRuns: 30 },
  ));

test("Algorithms 4.1 and 4.2 give the same iterates (Proposition 4.1)", () =>
  fc.assert(
    fc.asyncProperty(files, choices, async (file, options) => {
      const plain = await iterates(file, options);
      const embedded = await iterates(file, { ...options, form: "sdlcp" });
      expect(embedded.result.status).toBe(plain.result.status);
      expect(embedded.rows.length).toBe(plain.rows.length);
      plain.rows.forEach((row, k) => {
        const [one, other] = [row, embedded.rows[k]].map(({ X, Y, tau, kappa }) => [
          ...X,
          ...Y,
          tau,
          kappa,
        ]);
        expect(distance(one, other)).toBeLessThan(1e-6 * Math.hypot(...one));
        expect(relativeError(embedded.rows[k].mu, row.mu)).toBeLessThan(1e-5);
      });
    }),
    { numRuns: 40 },
  ));
