import { EntryList } from "../../src/problem/entry-list.ts";
import { products, slack } from "../../src/problem/operators.ts";
import { Packing } from "../../src/problem/point.ts";
import { uniformSequence } from "../../src/script/random.ts";

// A Hermitian matrix here is a function of (i, j) that gives [real part, imaginary part].

export const hermitian = (order) => ({ kind: "hermitian", order });
export const identity = (i, j) => [Number(i === j), 0];
export const outer = (a) => (i, j) => [
  a[i][0] * a[j][0] + a[i][1] * a[j][1],
  a[i][1] * a[j][0] - a[i][0] * a[j][1],
];

export function complexNumbers(seed) {
  const uniform = uniformSequence(seed);
  const number = () => [2 * uniform() - 1, 2 * uniform() - 1];
  const vector = (n) => Array.from({ length: n }, number);
  /** `isKept` says which entries are not zero. */
  const matrix = (n, isKept = () => true) => {
    const upper = Array.from({ length: n }, (_, i) =>
      vector(n).map((z, j) => (isKept(i, j) ? z : [0, 0])),
    );
    return (i, j) =>
      i <= j ? [upper[i][j][0], i < j ? upper[i][j][1] : 0] : [upper[j][i][0], -upper[j][i][1]];
  };
  return { uniform, vector, matrix };
}

/** Each of `matrices`, C first, has one matrix or nothing for each block. */
export function hermitianProblem(blocks, matrices, b) {
  const list = new EntryList();
  matrices.forEach((parts, matrix) =>
    new Packing(blocks).forEach((_, k, i, j) => {
      const value = parts[k] && (i <= j ? parts[k](i, j)[0] : parts[k](j, i)[1]);
      if (value) list.addAsIs(matrix, k, i, j, value);
    }),
  );
  return {
    blocks,
    b: Float64Array.from(b ?? matrices.slice(1).fill(0)),
    entries: list.toEntries(),
  };
}

/** With the b that makes X = I feasible. */
export function feasibleAtIdentity(blocks, matrices) {
  const problem = hermitianProblem(blocks, matrices);
  return { ...problem, b: products(problem, new Packing(blocks).identity(1)).AX.slice() };
}

/** A start inside the cones that is no multiple of the identity, and has Y on the data's places. */
export function unevenStart(problem, uniform) {
  const packing = new Packing(problem.blocks);
  const y = problem.b.map(() => 0.1 * uniform());
  const nearIdentity = (matrix) => {
    const size = 1.5 * Math.sqrt(packing.inner(matrix, matrix));
    return packing.identity(1).map((one, k) => one + matrix[k] / size);
  };
  const X = nearIdentity(new Float64Array(packing.length).map(() => uniform() - 0.5));
  return { X, y, Y: nearIdentity(slack(problem, 1, y)) };
}
