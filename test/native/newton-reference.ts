import { EigenvalueDecomposition, inverse, Matrix, solve } from "ml-matrix";
import { isQuadratic } from "../../src/presolve/arrows.ts";
import { packedLength, Packing } from "../../src/problem/point.ts";
import { totalOrder } from "../../src/problem/problem.ts";

// The Newton system (28)–(32) as one dense matrix, with nothing eliminated.

export function toFull(blocks, packed) {
  const full = Matrix.zeros(totalOrder(blocks), totalOrder(blocks));
  forEachPlace(blocks, (index, i, j) => full.set(i, j, packed[index]).set(j, i, packed[index]));
  return full;
}

export function toPacked(blocks, full) {
  const packed = new Float64Array(new Packing(blocks).length);
  forEachPlace(blocks, (index, i, j) => (packed[index] = (full.get(i, j) + full.get(j, i)) / 2));
  return packed;
}

function forEachPlace(blocks, visit) {
  new Packing(blocks).forEach((index, block, i, j) => {
    const first = totalOrder(blocks.slice(0, block));
    visit(index, first + i, first + j, blocks[block].kind);
  });
}

function power(M, exponent) {
  const symmetric = Matrix.add(M, M.transpose()).div(2);
  const { realEigenvalues, eigenvectorMatrix: Q } = new EigenvalueDecomposition(symmetric);
  return Q.mmul(Matrix.diag(realEigenvalues.map((value) => value ** exponent))).mmul(Q.transpose());
}

// A vector x of a quadratic cone acts on a small space as (x₀I + Σ xᵢΓᵢ) / √2, for symmetric Γᵢ that
// anticommute. Products, roots and eigenvalues are then those of matrices, each eigenvalue repeated.
const PAULI = {
  I: [
    [1, 0],
    [0, 1],
  ],
  X: [
    [0, 1],
    [1, 0],
  ],
  Z: [
    [1, 0],
    [0, -1],
  ],
  E: [
    [0, 1],
    [-1, 0],
  ],
};
const kronecker = (word) =>
  [...word].map((letter) => new Matrix(PAULI[letter])).reduce((A, B) => A.kroneckerProduct(B));
const GAMMAS = {
  2: ["Z", "X"].map(kronecker),
  4: ["ZI", "XI", "EE"].map(kronecker),
  16: ["ZIII", "XIII", "EEXI", "EEZI", "EIEX", "EIEZ", "EXIE", "EZIE", "EEEE"].map(kronecker),
};

/** For each coordinate of a block's vector, its matrix. They are orthogonal. */
function basisOf({ kind, order }) {
  const gammas = Object.values(GAMMAS).find(({ length }) => length >= order - 1);
  const [I, first, ...rest] = [Matrix.eye(gammas[0].rows), ...gammas.slice(0, order - 1)].map((M) =>
    Matrix.mul(M, Math.SQRT1_2),
  );
  if (kind === "quadratic") return [I, first, ...rest];
  return [Matrix.add(I, first).mul(Math.SQRT1_2), Matrix.sub(I, first).mul(Math.SQRT1_2), ...rest];
}

/** Each block with its place in packed arrays, and the way to and from its own matrix. */
function partsOf(blocks) {
  const { offsets } = new Packing(blocks);
  return blocks.map((block, k) => {
    const own = (packed) => packed.slice(offsets[k], offsets[k] + packedLength(block));
    if (!isQuadratic(block))
      return {
        ...block,
        own,
        copies: 1,
        toMatrix: (v) => toFull([block], own(v)),
        fromMatrix: (M) => toPacked([block], M),
      };
    const basis = basisOf(block);
    const copies = basis[0].rows / 2;
    return {
      ...{ ...block, own, copies },
      toMatrix: (v) => basis.map((B, i) => Matrix.mul(B, own(v)[i])).reduce((sum, B) => sum.add(B)),
      fromMatrix: (M) => basis.map((B) => Matrix.mul(B, M).sum() / copies),
    };
  });
}

/** ‖Y^½ X Y^½ − μI‖², with τκ as one more block, for a given μ. */
export function squaredDistance(blocks, { X, Y, tau, kappa }, mu, homogeneous) {
  return partsOf(blocks)
    .filter(({ kind }) => kind !== "free")
    .reduce(
      (sum, { toMatrix, copies }) => {
        const product = toMatrix(X).mmul(toMatrix(Y));
        const Z = product.sub(Matrix.eye(product.rows).mul(mu));
        return sum + Z.mmul(Z).trace() / copies;
      },
      homogeneous ? (tau * kappa - mu) ** 2 : 0,
    );
}

const SCALINGS = {
  hkm: (X, Y) => power(Y, 0.5),
  "dual-hkm": (X) => power(X, -0.5),
  nt(X, Y) {
    const root = power(X, 0.5);
    return power(root.mmul(power(root.mmul(Y).mmul(root), -0.5)).mmul(root), -0.5);
  },
  aho: (X) => Matrix.eye(X.rows),
};

/** `data` has C and the Aᵢ packed. `previous` is the step that gives the second-order term. */
export function naiveStep({ blocks, C, A, b }, point, { direction, model }, request, previous) {
  const packing = new Packing(blocks);
  const { length } = packing;
  const parts = partsOf(blocks).map((part) => {
    if (part.kind === "free") return part;
    const [X, Y] = [point.X, point.Y].map(part.toMatrix);
    const P = SCALINGS[isQuadratic(part) ? "nt" : direction](X, Y);
    const inverseP = inverse(P);
    const scaledProduct = (U, V) => P.mmul(part.toMatrix(U)).mmul(part.toMatrix(V)).mmul(inverseP);
    return { ...part, scaledProduct };
  });
  const homogeneous = model === "homogeneous";
  const primalShare = homogeneous ? request.dualShare : request.primalShare;

  const r = (v) => A.map((M, i) => packing.inner(M, v.X) - b[i] * v.tau);
  const s = (v) =>
    Array.from(v.Y, (value, k) =>
      A.reduce((sum, M, i) => sum + v.y[i] * M[k], value - v.tau * C[k]),
    );
  const gamma = (v) =>
    b.reduce((sum, value, i) => sum - value * v.y[i], v.kappa + packing.inner(C, v.X));
  const [r0, s0] = [r(point), s(point)];

  const errors = (step) => {
    const centring = ({ scaledProduct, own, fromMatrix }) => {
      if (!scaledProduct) return [...own(step.Y)];
      const sum = scaledProduct(point.X, point.Y)
        .add(scaledProduct(step.X, point.Y))
        .add(scaledProduct(point.X, step.Y));
      if (previous) sum.add(scaledProduct(previous.X, previous.Y));
      return [...fromMatrix(sum.sub(Matrix.eye(sum.rows).mul(request.target)))];
    };
    const pair =
      point.tau * (point.kappa + step.kappa) +
      point.kappa * step.tau +
      (previous ? previous.tau * previous.kappa : 0);
    return [
      ...parts.flatMap(centring),
      ...r(step).map((value, i) => value + primalShare * r0[i]),
      ...s(step).map((value, k) => value + request.dualShare * s0[k]),
      ...(homogeneous
        ? [pair - request.target, gamma(step) + request.dualShare * gamma(point)]
        : [step.tau, step.kappa]),
    ];
  };

  const split = (v) => ({
    ...{ X: v.slice(0, length), Y: v.slice(length, 2 * length), y: v.slice(2 * length, -2) },
    ...{ tau: v.at(-2), kappa: v.at(-1) },
  });
  const zero = new Float64Array(2 * length + b.length + 2);
  const constant = errors(split(zero));
  const columns = Array.from(zero, (_, k) =>
    errors(split(zero.slice().fill(1, k, k + 1))).map((value, i) => value - constant[i]),
  );
  const step = split(
    Float64Array.from(
      solve(new Matrix(columns).transpose(), Matrix.columnVector(constant).neg()).to1DArray(),
    ),
  );
  const norms = parts.map(({ scaledProduct, copies }) =>
    scaledProduct ? scaledProduct(step.X, step.Y).norm() / Math.sqrt(copies) : 0,
  );
  return { ...step, productNorm: Math.hypot(...norms, step.tau * step.kappa) };
}
