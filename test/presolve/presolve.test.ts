import { EigenvalueDecomposition, Matrix, QrDecomposition } from "ml-matrix";
import { expect, test } from "vitest";
import { uniformSequence } from "../../src/script/random.ts";
import { presolve } from "../../src/presolve/presolve.ts";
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
    "opposite inequalities in the ratio 3 to 7, with a multiplier on each side",
    /Merged 2 pairs/,
    -1,
    {
      blocks: [diagonal(5)],
      C: [D(3, -7, 6, -14, 5)],
      A: [[D(3, -7, 0, 0, 1)], [D(0, 0, 3, -7, 1)]],
      b: [1, -1],
    },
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

test.each([
  ["one uneven vector", [[1]]],
  ["a matrix of rank 3", [[3]]],
  ["two constraints of opposite signs", [[1], [-2]]],
  ["a constraint across two blocks", [[2, 1]]],
])("the face of %s keeps the least eigenvalue on it", async (_, ranks) => {
  const n = 12;
  const random = uniformSequence();
  const noise = (columns) => Matrix.rand(n, columns, { random }).sub(0.5);
  const rowSizes = Matrix.diag(Array.from({ length: n }, (_, i) => [1, 0, 0.1, 0.01, 3][i % 5]));
  const factors = ranks.map((row) => row.map((rank) => rowSizes.mmul(noise(Math.abs(rank)))));
  const faces = factors.map((row, i) =>
    row.map((V, k) => V.mmul(V.transpose()).mul(Math.sign(ranks[i][k]))),
  );
  const C = ranks[0].map(() => noise(n)).map((half) => half.transpose().add(half));
  // The least eigenvalue off the faces' range is negative, so the range's own zeros do not hide it.
  const eigenvalues = C.flatMap((cost, k) => {
    const V = new Matrix(factors.flatMap((row) => row[k].transpose().to2DArray())).transpose();
    const Q = new QrDecomposition(V).orthogonalMatrix;
    const P = Matrix.eye(n).sub(Q.mmul(Q.transpose()));
    return new EigenvalueDecomposition(P.mmul(cost).mmul(P)).realEigenvalues;
  });
  const { result } = await solveProblem(
    toProblem({
      blocks: C.map(() => semidefinite(n)),
      C,
      A: [...faces, C.map(() => Matrix.eye(n))],
      b: [...faces.map(() => 0), 1],
    }),
  );
  expect(result.presolve.join(" ")).toMatch(`basis of ${C.length} block`);
  expect(result).toMatchObject({ status: "solved", precision: "double" });
  expect(result.objective).toBeCloseTo(Math.min(...eigenvalues), 5);
});

test("a constraint with b = 0 that is barely indefinite is no face", () => {
  const withCorner = (corner) =>
    toProblem({
      blocks: [semidefinite(2)],
      C: [D(1, 2)],
      A: [[M([1, 1], [1, corner])], [D(1, 1)]],
      b: [0, 1],
    });
  const isRotated = (corner) => presolve(withCorner(corner), "rounding").rounded;
  expect([1, 1 - 1e-12].map(isRotated)).toEqual([true, false]);
});

test("inequalities that are only nearly opposite are not merged", () => {
  const withBound = (bound) =>
    toProblem({ blocks: [diagonal(2)], C: [D(3, bound)], A: [[D(3, -7)]], b: [1] });
  const isMerged = (bound) => /Merged/.test(presolve(withBound(bound), "faces").notes.join(" "));
  expect([-7, -7 + 1e-14, 7].map(isMerged)).toEqual([true, false, false]);
});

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
