import { Matrix, QrDecomposition } from "ml-matrix";
import { uniformSequence } from "../../src/script/random.ts";
import { completeOptions } from "../../src/problem/check-options.ts";
import { PAPER_CONVENTION } from "../../src/problem/convention.ts";
import { EntryList } from "../../src/problem/entry-list.ts";
import { solve } from "../../src/solver/solve.ts";

// A dense problem is { blocks, C, A, b }, where C and each of A is a list with one Matrix a block.

export const semidefinite = (order) => ({ kind: "semidefinite", order });

export function toProblem({ blocks, C, A, b }) {
  const list = new EntryList();
  [C, ...A].forEach((parts, matrix) =>
    parts.forEach((part, block) => {
      for (let i = 0; i < part.rows; i++)
        for (let j = i; j < part.rows; j++) list.add(matrix, block, i, j, part.get(i, j));
    }),
  );
  return { blocks, b: Float64Array.from(b), entries: list.toEntries() };
}

/** In the paper's convention, where (1) is the primal. */
export function solveProblem(problem, options = {}, controls = {}) {
  const file = { format: "test", problem, convention: PAPER_CONVENTION, warnings: [] };
  return solve(file, completeOptions(options), controls);
}

const inner = (U, V) => U.reduce((sum, part, k) => sum + Matrix.mul(part, V[k]).sum(), 0);
const plus = (U, factor, V) => U.map((part, k) => Matrix.mul(V[k], factor).add(part));

/** A problem built around a known solution (`solved`), or a known ray of either side. */
export function planted(seed, status) {
  const uniform = uniformSequence(seed);
  const between = (low, high) => low + Math.floor(uniform() * (high - low + 1));
  const blocks = [
    semidefinite(between(4, 7)),
    semidefinite(between(2, 4)),
    { kind: "diagonal", order: between(1, 4) },
  ];
  const square = (n) => Matrix.rand(n, n, { random: uniform }).sub(0.5);
  const symmetric = () =>
    blocks.map(({ kind, order }) => {
      const M = square(order);
      return kind === "diagonal" ? Matrix.diag(M.diag()) : M.transpose().add(M);
    });
  // X and Y are complementary, and their sum is positive definite.
  const [X, Y] = [[], []];
  for (const { kind, order } of blocks) {
    const Q =
      kind === "diagonal" ? Matrix.eye(order) : new QrDecomposition(square(order)).orthogonalMatrix;
    const rank = between(1, Math.max(1, order - 1));
    const withSpectrum = (has) =>
      Q.mmul(
        Matrix.diag(Array.from({ length: order }, (_, i) => (has(i) ? 1 + uniform() : 0))),
      ).mmul(Q.transpose());
    X.push(withSpectrum((i) => i < rank));
    Y.push(withSpectrum((i) => i >= rank));
  }
  const identity = blocks.map(({ order }) => Matrix.eye(order));
  let A = Array.from({ length: between(3, 7) }, symmetric);
  const y = A.map(() => uniform() - 0.5);
  const inside = plus(X, 1, Y);

  if (status === "primal_infeasible") {
    // A₁ ≻ 0 with b₁ < 0.
    A[0] = inside;
    return { blocks, A, C: symmetric(), b: A.map((_, i) => (i === 0 ? -1 : uniform())) };
  }
  if (status === "dual_infeasible") {
    // A(X) = 0 and ⟨C, X⟩ < 0 for an X ≻ 0.
    const without = (M, value) =>
      plus(M, (value - inner(M, inside)) / inner(inside, inside), inside);
    A = A.map((M) => without(M, 0));
    return { blocks, A, C: without(symmetric(), -1), b: A.map((M) => inner(M, identity)) };
  }
  // A₁ = I gives (2) an interior, and the other Aᵢ are tilted so that a multiple of I is inside (1).
  const towardsCentre = plus(X, -inner(X, identity) / inner(identity, identity), identity);
  A = A.map((M, i) =>
    i === 0
      ? identity
      : plus(M, -inner(M, towardsCentre) / inner(towardsCentre, towardsCentre), towardsCentre),
  );
  const C = A.reduce((sum, M, i) => plus(sum, y[i], M), Y);
  return { blocks, A, C, b: A.map((M) => inner(M, X)), optimum: inner(C, X) };
}

/** Adds to a Lovász problem bounds on y: two on a sum of all its entries, and one on each entry. */
export function withLinearRows({ blocks, b, entries }) {
  const list = new EntryList();
  const { matrix, block, row, column, value } = entries;
  value.forEach((_, e) => list.add(matrix[e], block[e], row[e], column[e], value[e]));
  for (let i = 0; i <= b.length; i++) list.add(0, blocks.length, i, i, 3);
  for (let i = 2; i <= b.length; i++) {
    list.add(i, blocks.length, 0, 0, Math.sin(i));
    list.add(i, blocks.length, 1, 1, Math.cos(i));
    list.add(i, blocks.length, i, i, -1);
  }
  const bounds = { kind: "diagonal", order: b.length + 1 };
  return { blocks: [...blocks, bounds], b, entries: list.toEntries() };
}
