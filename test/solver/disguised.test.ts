// Hard problems in another basis, where no zero entry or scaling gives them away to presolve.
// The changes of basis are whole numbers with determinant 1, so they round nothing.
import { Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { uniformSequence } from "../../src/script/random.ts";
import { completeOptions } from "../../src/problem/check-options.ts";
import { SDPA_CONVENTION } from "../../src/problem/convention.ts";
import { solve } from "../../src/solver/solve.ts";
import { solveModel } from "../model/support.ts";
import { semidefinite, toProblem } from "../support/problems.ts";

const SEEDS = Array.from({ length: 60 }, (_, seed) => seed + 1);

/** Of order n, from a list of [row, column, value]. */
function symmetric(n, ...entries) {
  const M = Matrix.zeros(n, n);
  for (const [i, j, value] of entries) M.set(i, j, value).set(j, i, value);
  return M;
}

/** max bᵀy with C + Σ yᵢFᵢ ⪰ 0. Odd seeds mix the rows as well as the variables. */
function disguised({ C, F, b }, seed) {
  const uniform = uniformSequence(seed);
  const below = (count) => Math.floor(uniform() * count);
  const unimodular = (n) => {
    const U = Matrix.eye(n);
    for (let step = 0; step < n; step++) {
      const i = below(n);
      const added = U.getRowVector((i + 1 + below(n - 1)) % n).mul([-2, -1, 1, 2][below(4)]);
      U.setRow(i, added.add(U.getRowVector(i)));
    }
    return U;
  };
  const [U, V] = [seed % 2 ? unimodular(C.rows) : Matrix.eye(C.rows), unimodular(F.length)];
  const turned = (M) => [U.mmul(M).mmul(U.transpose())];
  const mixed = (row) => F.map((M, j) => Matrix.mul(M, -row[j])).reduce((sum, M) => sum.add(M));
  return toProblem({
    blocks: [semidefinite(C.rows)],
    C: turned(C),
    A: V.to2DArray().map((row) => turned(mixed(row))),
    b: V.mmul(Matrix.columnVector(b)).to1DArray(),
  });
}

/** As from an SDPA file, whose primal is the problem in y. */
async function resultsOf(problem, seeds = SEEDS, options = {}) {
  const file = { format: "test", convention: SDPA_CONVENTION, warnings: [] };
  const results = [];
  for (const seed of seeds)
    results.push(
      (await solve({ ...file, problem: disguised(problem, seed) }, completeOptions(options)))
        .result,
    );
  return results;
}

/** y₁y₂ ≥ 4 with 0 ≤ y₂ ≤ bound, which is feasible exactly when the bound is positive. */
const hyperbola = (bound) => ({
  C: symmetric(3, [0, 1, 2], [2, 2, bound]),
  F: [symmetric(3, [0, 0, 1]), symmetric(3, [1, 1, 1], [2, 2, -1])],
  b: [0, 0],
});

test.each([0, -(2 ** -30)])("an LMI that misses by %d is never solved", async (bound) => {
  // With the two extra seeds, equilibration hides how large y has become.
  for (const { status } of await resultsOf(hyperbola(bound), [126, 349, ...SEEDS]))
    expect(["primal_infeasible", "ill_posed"]).toContain(status);
});

test("in double alone, such an LMI is not solved without a warning", async () => {
  const results = await resultsOf(hyperbola(0), SEEDS, { precision: "double" });
  const solved = results.filter(({ status }) => status === "solved");
  expect(solved.length).toBeGreaterThan(0);
  for (const { warnings } of solved) expect(warnings.join()).toMatch(/so large|still growing/);
});

test.each([-3, -2, -1, 1, 2, 3, 4])(
  "an LMI that just misses on the line y = %d x is never solved",
  async (slope) => {
    for (const corner of [1, 3, 5, 7, 8]) {
      const rest = `y - (${slope})*x`;
      const text = `variables x y z\n[x, ${corner}; ${corner}, ${rest}] >= 0\n${rest} == 0\nz >= 1`;
      expect(["primal_infeasible", "ill_posed"]).toContain((await solveModel(text)).status);
    }
  },
);

test("an LMI that only huge points satisfy is not infeasible", async () => {
  for (const { status } of await resultsOf(hyperbola(2 ** -30))) expect(status).toBe("solved");
});

test("a duality gap always gets a warning", async () => {
  // The zero in the corner forces y₁ = 0, while the dual's value is 2.
  const gap = {
    C: symmetric(3, [2, 2, 2]),
    F: [symmetric(3, [0, 1, 1], [2, 2, 1]), symmetric(3, [1, 1, 1])],
    b: [-1, 0],
  };
  // With 415 and 805, the run can break down while τ is still above 1e-8. With 102, it agrees
  // with the run without faces, and only going on past the tolerance shows the growth.
  for (const { status, warnings } of await resultsOf(gap, [102, 415, 805, ...SEEDS])) {
    expect(["solved", "ill_posed"]).toContain(status);
    expect(warnings.join()).toMatch(/duality gap/);
  }
});

test("a tiny block still counts when it is mixed with others", async () => {
  // min 4u + 9v with uv ≥ 1, which is 12. At u = v = 0 the errors are within the tolerance.
  const tiny = 2 ** -30;
  const problem = {
    C: symmetric(4, [0, 1, tiny]),
    F: [0, 1].map((k) => symmetric(4, [k, k, tiny], [k + 2, k + 2, 1])),
    b: [-4, -9],
  };
  // With these seeds the run stalls in double, and then passes through such a point.
  for (const { status, objective } of await resultsOf(problem, [189, 271, 307, 427, ...SEEDS]))
    expect([status, objective]).toEqual(["solved", expect.closeTo(12, 4)]);
});
