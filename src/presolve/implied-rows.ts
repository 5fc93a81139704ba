import { isComplex, isFree, isMatrix } from "../cones/kinds.ts";
import { addon, type Dependency, nativeBlocks, nativeProblem } from "../native/addon.ts";
import { analysisOf } from "../native/analysis.ts";
import { slack } from "../problem/operators.ts";
import { packedLength, Packing } from "../problem/point.ts";
import { largestMagnitude, leastMagnitude, type Problem } from "../problem/problem.ts";
import { asItStands, DROPPED, rearrange } from "./rearrange.ts";
import { count, type Reduction, withoutRows } from "./reduction.ts";
import { Rows } from "../problem/rows.ts";

/** Finding the rows may take as many flops as a factorisation, or else this many. */
const FREE_FLOPS = 1e7;
/** Dependence is sought in this many samples, and must then hold in one more. */
const SAMPLES = 2;
const ROUNDING = 1e-11;
const LARGEST_QUICK_ORDER = 200;

/**
 * Equalities on y can make a row of Y the same combination of other rows for every y, as in a moment
 * matrix under polynomial equations. Y then has no interior, and it is positive semidefinite just
 * when it is so without that row. Such rows show in random y that satisfy the equalities. They are
 * known only to rounding, so this cannot give many digits.
 */
export function dropImpliedRows(problem: Problem): Reduction | undefined {
  const { blocks, b } = problem;
  if (!blocks.some(isFree) || !blocks.some(isMatrix)) return undefined;
  const { isSparse, flops } = analysisOf(problem, "hkm", "double");
  if (isSparse) return undefined;
  const weights = addon().sampleEqualities(
    nativeProblem(problem),
    SAMPLES + 1,
    Math.max(flops, FREE_FLOPS),
  );
  if (weights.length === 0) return undefined;
  const samples = Array.from({ length: SAMPLES + 1 }, (_, k) => {
    const [tau, ...minusY] = weights.subarray(k * (b.length + 1), (k + 1) * (b.length + 1));
    return slack(problem, -tau, Float64Array.from(minusY));
  });

  const [rows, packing] = [new Rows(problem), new Packing(blocks)];
  const arrangement = asItStands(rows);
  let dropped = 0;
  blocks.forEach((own, block) => {
    for (const row of isMatrix(own) && maybeSingular(samples[0], packing, block)
      ? dependentRows(samples, packing, block)
      : []) {
      arrangement.group[rows.first[block] + row] = DROPPED;
      dropped++;
    }
  });
  if (dropped === 0) return undefined;

  const { problem: reduced, expand } = rearrange(rows, arrangement);
  const isDropped = (row: number) => arrangement.group[row] === DROPPED;
  return {
    problem: reduced,
    note: `Dropped ${count(dropped, "row")} that the equalities make a combination of others.`,
    units: withoutRows(isDropped),
    undo(point, { kind }) {
      const full = expand(point);
      if (kind === "X-ray") return full;
      const Y = slack(problem, kind === "solution" ? 1 : 0, full.y);
      packing.forEach((index, block, i, j) => {
        if (isDropped(rows.first[block] + i) || isDropped(rows.first[block] + j))
          full.Y[index] = Y[index];
      });
      return full;
    },
  };
}

/** Small blocks are many, and their eigenvalues rule most of them out sooner than a search does. */
function maybeSingular(Y: Float64Array, { blocks, offsets }: Packing, k: number): boolean {
  if (blocks[k].order > LARGEST_QUICK_ORDER) return true;
  const part = Y.subarray(offsets[k], offsets[k] + packedLength(blocks[k]));
  const values = addon().eigenvalues(nativeBlocks([blocks[k]]), part);
  return leastMagnitude(values) <= Math.sqrt(ROUNDING) * largestMagnitude(values);
}

/** A complex row is two of the real form's, and must be dependent in both. */
function dependentRows(
  [check, ...samples]: Float64Array[],
  packing: Packing,
  block: number,
): number[] {
  const { order: n } = packing.blocks[block];
  const order = isComplex(packing.blocks[block]) ? 2 * n : n;
  const rowOf = (Y: Float64Array, index: number) => {
    const [row, i] = [new Float64Array(order), index % n];
    const [own, other] = index < n ? [0, n] : [n, 0];
    for (let j = 0; j < n; j++) {
      row[own + j] = Y[packing.symmetricIndex(block, i, j)];
      if (order > n && i !== j)
        row[other + j] =
          (i < j === index < n ? -1 : 1) * Y[packing.index(block, Math.max(i, j), Math.min(i, j))];
    }
    return row;
  };
  const starts = new Int32Array(order + 1);
  const [keys, values]: number[][] = [[], []];
  for (let i = 0; i < order; starts[++i] = keys.length)
    samples.forEach((Y, k) =>
      rowOf(Y, i).forEach(
        (value, j) => value !== 0 && keys.push(k * order + j) && values.push(value),
      ),
    );

  const holdsAgain = ({ index, indices, coefficients }: Dependency) => {
    const left = rowOf(check, index);
    const size = largestMagnitude(left);
    indices.forEach((i, k) =>
      rowOf(check, i).forEach((value, j) => (left[j] -= coefficients[k] * value)),
    );
    return largestMagnitude(left) <= ROUNDING * size;
  };
  const found = addon()
    .dependencies({ starts, keys: Int32Array.from(keys), values: Float64Array.from(values) })
    .filter(holdsAgain)
    .map(({ index }) => index);
  return order > n ? found.filter((index) => found.includes(n + index)) : found;
}
