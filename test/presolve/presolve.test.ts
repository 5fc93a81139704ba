import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { uniformSequence } from "../../src/model/model.ts";
import { semidefinite, solveProblem, toProblem } from "../support/problems.ts";

const M = (...rows) => new Matrix(rows);
const D = (...values) => Matrix.diag(values);
const diagonal = (order) => ({ kind: "diagonal", order });
const free = (order) => ({ kind: "free", order });

// Each optimum is worked out by hand. `solved` is judged on the problem as given, so it also shows
// that the point came back whole.
const CASES = [
  [
    "an empty row and a block that falls apart",
    /empty row.*Split/,
    -1,
    {
      blocks: [semidefinite(4)],
      C: [M([0, 0, 1, 0], [0, 0, 0, 0], [1, 0, 0, 0], [0, 0, 0, 2])],
      A: [[D(1, 0, 1, 1)]],
      b: [1],
    },
  ],
  [
    "opposite inequalities, one twice the other",
    /Merged/,
    4,
    { blocks: [diagonal(3)], C: [D(1, -2, 5)], A: [[D(1, -2, 0)], [D(0, 0, 1)]], b: [-1, 1] },
  ],
  [
    "a zero diagonal entry",
    /zero diagonal/,
    3,
    {
      blocks: [semidefinite(2)],
      C: [M([0, 1], [1, 1])],
      A: [[M([0, 1], [1, 0])], [D(0, 1)]],
      b: [2, 1],
    },
  ],
  [
    "a diagonal constraint with b = 0",
    /forced to zero/,
    2,
    {
      blocks: [semidefinite(3)],
      C: [M([1, 1, 0], [1, 1, 1], [0, 1, 2])],
      A: [[D(1, 3, 0)], [D(0, 0, 1)]],
      b: [0, 1],
    },
  ],
  [
    "a rank-one constraint with b = 0",
    /basis/,
    -1,
    {
      blocks: [semidefinite(3)],
      C: [M([0, 1, 0], [1, 0, 0], [0, 0, 0])],
      A: [[Matrix.ones(3, 3)], [D(1, 0, 0)], [D(0, 1, 0)], [D(0, 0, 1)]],
      b: [0, 1, 1, 1],
    },
  ],
  [
    "a repeated equality",
    /dependent equality/,
    3,
    { blocks: [diagonal(1), free(2)], C: [D(7), D(1, 3)], A: [[D(1), D(1, 3)]], b: [3] },
  ],
];

test.each(CASES)(
  "%s is reduced, and the answer holds for the original",
  async (_, note, optimum, dense) => {
    const { result } = await solveProblem(toProblem(dense));
    expect(result.presolve.join(" ")).toMatch(note);
    expect(result.status).toBe("solved");
    expect(result.objective).toBeCloseTo(optimum, 5);
  },
);

test.each(CASES)("%s comes back to a tolerance past double", async (_, __, optimum, dense) => {
  const { result } = await solveProblem(toProblem(dense), {
    tolerance: 1e-18,
  });
  expect(result.status).toBe("solved");
  expect(result.objective).toBeCloseTo(optimum, 12);
});

test.each([1, 2, 3, 4, 5])(
  "an uneven face keeps the least eigenvalue on it (seed %i)",
  async (seed) => {
    const n = 12;
    const random = uniformSequence(seed);
    const a = Matrix.columnVector(
      Array.from({ length: n }, (_, i) => (i % 5 === 1 ? 0 : (random() - 0.5) * 10 ** -(i % 3))),
    );
    const face = a.mmul(a.transpose());
    const half = Matrix.rand(n, n, { random }).sub(0.5);
    const C = half.transpose().add(half);
    // On the plane orthogonal to a the least eigenvalue is negative, so a's own 0 does not hide it.
    const P = Matrix.eye(n).sub(Matrix.div(face, a.dot(a)));
    const { realEigenvalues } = new EigenvalueDecomposition(P.mmul(C).mmul(P));
    const { result } = await solveProblem(
      toProblem({ blocks: [semidefinite(n)], C: [C], A: [[face], [Matrix.eye(n)]], b: [0, 1] }),
    );
    expect(result.presolve.join(" ")).toMatch(/basis/);
    expect(result.status).toBe("solved");
    expect(result.objective).toBeCloseTo(Math.min(...realEigenvalues), 5);
  },
);

test("equalities that contradict each other become a certificate", async () => {
  const dense = {
    blocks: [diagonal(1), free(2)],
    C: [D(7), D(1, 4)],
    A: [[D(1), D(1, 3)]],
    b: [3],
  };
  const { result } = await solveProblem(toProblem(dense));
  expect(result.status).toBe("dual_infeasible");
  expect(result.iterations).toHaveLength(1);
});

test("nothing is done when presolve is off", async () => {
  const { result } = await solveProblem(toProblem(CASES[0][3]), { presolve: false });
  expect(result).toMatchObject({ status: "solved", presolve: [] });
});
