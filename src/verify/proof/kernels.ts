import { diagonalLength, isMatrix } from "../../cones/kinds.ts";
import { Decimal } from "../../problem/decimal.ts";
import { type Affine, valueAt } from "./affine.ts";
import { spend } from "./effort.ts";
import { Face, type Kernel } from "./face.ts";
import type { Side } from "./side.ts";

// Guesses the face that an accurate point is meant to lie on. A wrong guess proves nothing, and does no harm.

/** A fall between two pivots by this factor may be where the rank ends. The widest few are tried. */
const GAP = { least: 1e3, tried: 3 };
/** A kernel's entries may be off by this many times the root of the fall at which the rank ends. */
const DOUBT = 10;

/** The LDLᵀ of a block with its largest pivots first, in fixed point. */
interface Pivoted {
  block: number;
  /** The rows in the order of their pivots, and then the rest. */
  rows: number[];
  /** As shares of the point's size. */
  pivots: number[];
  /** For each row, its multipliers of the pivot rows. */
  multipliers: bigint[][];
}

/**
 * The faces whose kernels are rational and near the point's, the likeliest first. `accuracy` is the
 * point's error. Gives "irrational" for a kernel in which no modest fractions can be recognised.
 */
export function* facesAt(
  side: Side,
  point: readonly Decimal[],
  accuracy: number,
): Generator<Face | "irrational"> {
  const { packing } = side;
  const bits = BigInt(Math.ceil(-Math.log2(accuracy)) + 32);
  const entryAt = (index: number) => valueAt(side.entry(index), point);
  const diagonal = packing.blocks.flatMap((block, k) =>
    Array.from({ length: diagonalLength(block) }, (_, i) => packing.index(k, i, i)).map(
      (index) => ({
        ...{ index, isAlone: !isMatrix(block) },
        value: entryAt(index).toNumber(),
      }),
    ),
  );
  const size = diagonal.reduce((most, { value }) => Math.max(most, value), Math.sqrt(accuracy));
  if (size === Infinity) return;
  const unit = new Decimal(1n << bits, 0).times(Decimal.of(1 / size));
  const factors = packing.blocks.flatMap(({ kind, order }, block) => {
    const fixed = (i: number, j: number) =>
      entryAt(packing.index(block, j, i))
        .times(unit)
        .rounded(0).digits;
    return isMatrix({ kind }) ? { block, ...factorPivoted(order, fixed, bits, accuracy) } : [];
  });
  const scalars = diagonal.filter(({ isAlone }) => isAlone);

  const shares = [
    ...factors.flatMap(({ pivots }) => pivots),
    ...scalars.map(({ value }) => value / size),
  ];
  const levels = [1, ...shares.filter((share) => share > accuracy), accuracy].sort((a, b) => b - a);
  const cuts = levels
    .slice(1)
    .map((under, k) => ({ under, fall: levels[k] / under }))
    .filter(({ fall }) => fall >= GAP.least)
    .sort((a, b) => b.fall - a.fall);
  for (const { under, fall } of cuts.slice(0, GAP.tried)) {
    const rows = scalars.filter(({ value }) => value / size <= under).map(({ index }) => index);
    const kernels: Kernel[] = [];
    const isRational = factors.every((factor) => {
      const rank = factor.pivots.filter((pivot) => pivot > under).length;
      const all = kernelOf(factor, rank, bits, DOUBT / Math.sqrt(fall));
      const [{ block }, vectors] = [factor, all?.filter(({ terms }) => terms.length > 1) ?? []];
      for (const { pivot, terms } of all ?? [])
        if (terms.length === 1) rows.push(packing.index(block, pivot, pivot));
      if (vectors.length > 0) kernels.push({ block, vectors });
      return all;
    });
    yield isRational ? new Face(side, rows, kernels) : "irrational";
  }
}

function factorPivoted(
  order: number,
  entry: (i: number, j: number) => bigint,
  bits: bigint,
  least: number,
) {
  const matrix = Array.from({ length: order }, (_, i) =>
    Array.from({ length: i + 1 }, (_, j) => entry(i, j)),
  );
  const multipliers = matrix.map((): bigint[] => []);
  const [rows, pivots]: number[][] = [[], []];
  let rest = [...matrix.keys()];
  while (rest.length > 0) {
    const p = rest.reduce((best, i) => (matrix[i][i] > matrix[best][best] ? i : best));
    const share = Number(matrix[p][p]) / 2 ** Number(bits);
    if (share <= least) break;
    rows.push(p);
    pivots.push(share);
    rest = rest.filter((i) => i !== p);
    const column = rest.map((i) => (i > p ? matrix[i][p] : matrix[p][i]));
    rest.forEach((i, a) => {
      const multiplier = (column[a] << bits) / matrix[p][p];
      multipliers[i].push(multiplier);
      spend(a);
      if (multiplier !== 0n)
        for (let b = 0; b <= a; b++) matrix[i][rest[b]] -= (multiplier * column[b]) >> bits;
    });
  }
  return { rows: [...rows, ...rest], pivots, multipliers };
}

/** In reduced echelon form, which is rational if any basis is. */
function kernelOf({ rows, multipliers }: Pivoted, rank: number, bits: bigint, doubt: number) {
  const vectors: Kernel["vectors"] = [];
  for (const pivot of rows.slice(rank)) {
    const terms: Affine["terms"] = [{ index: pivot, coefficient: new Decimal(1n, 0) }];
    const entries = new Array<bigint>(rank);
    for (let k = rank - 1; k >= 0; k--) {
      spend(rank - k);
      let sum = multipliers[pivot][k] << bits;
      for (let l = k + 1; l < rank; l++) sum += multipliers[rows[l]][k] * entries[l];
      const coefficient = recognised((entries[k] = -sum >> bits), bits, doubt);
      if (!coefficient) return undefined;
      if (coefficient.sign !== 0) terms.push({ index: rows[k], coefficient });
    }
    vectors.push({ pivot, terms });
  }
  return vectors;
}

/** The first convergent of value / 2^bits that is within `doubt`, and far nearer than its denominator explains. */
export function recognised(value: bigint, bits: bigint, doubt: number): Decimal | undefined {
  const one = 1n << bits;
  const chance = Math.min(0.05, doubt ** 0.25);
  let [p, q, pBefore, qBefore] = [1n, 0n, 0n, 1n];
  for (let [a, b] = [value < 0n ? -value : value, one]; b !== 0n; [a, b] = [b, a % b]) {
    [p, q, pBefore, qBefore] = [(a / b) * p + pBefore, (a / b) * q + qBefore, p, q];
    if (q * q > one >> 32n) break;
    const error = Number(a % b) / Number(q * one);
    if (error <= doubt && error * Number(q * q) <= chance)
      return new Decimal(value < 0n ? -p : p, 0, q);
  }
  return undefined;
}
