import { isComplex, isMatrix } from "../../../src/cones/kinds.ts";
import {
  type AnyPoint,
  densePoint,
  entryOfX,
  type FactoredPoint,
  isFactored,
  partsOf,
} from "../../../src/problem/factored-point.ts";
import { packedLength, Packing, type Point } from "../../../src/problem/point.ts";
import type { Problem } from "../../../src/problem/problem.ts";
import type { BlockView, SolutionView } from "../protocol.ts";
import { blockEigenvalues, sampled } from "./eigenvalues.ts";

const MOST = { blocks: 200, eigenvalues: 200, corner: 12, entries: 120 };
/** An eigenvalue below this share of its matrix's largest counts as zero. */
const RANK_TOLERANCE = 1e-5;
/** Above this order, a factored block is not formed, and so Y's eigenvalues are not found. */
const LARGEST_FORMED = 2000;

type Name = "X" | "Y";
const both = <T>(of: (name: Name) => T) => ({ X: of("X"), Y: of("Y") });

/** One block of a point. Eigenvalues descend. */
interface Part extends Pick<BlockView, "isFactored"> {
  spectra: Record<Name, number[]>;
  entry: (name: Name, i: number, j: number) => number;
  imaginary?: Part["entry"];
}

/** As much of a solution as a person can look at. */
export function viewSolution(blocks: Problem["blocks"], point: AnyPoint): SolutionView {
  const parts = isFactored(point) ? factoredParts(blocks, point) : denseParts(blocks, point);
  const largest = both((name) =>
    parts.reduce((most, { spectra }) => Math.max(most, spectra[name][0] ?? 0), 0),
  );

  const view = (k: number): BlockView => {
    const { kind, order } = blocks[k];
    const part = parts[k];
    const isFull = isMatrix({ kind });
    const shown = Array.from(
      { length: Math.min(order, isFull ? MOST.corner : MOST.entries) },
      (_, i) => i,
    );
    const cornerOf = (entry: Part["entry"]) =>
      both((name) => shown.map((i) => (isFull ? shown : [i]).map((j) => entry(name, i, j))));
    return {
      ...{ kind, order, ...(part.isFactored && { isFactored: true }) },
      eigenvalues: both((name) => sampled(part.spectra[name], MOST.eigenvalues)),
      rank: both((name) => {
        // A matrix that is negligible beside the other, as X is when the answer is X = 0, has rank 0.
        if (largest[name] < RANK_TOLERANCE ** 1.5 * Math.max(largest.X, largest.Y)) return 0;
        return part.spectra[name].filter((value) => value > RANK_TOLERANCE * largest[name]).length;
      }),
      corner: cornerOf(part.entry),
      ...(part.imaginary && { imaginary: cornerOf(part.imaginary) }),
    };
  };
  return {
    y: [...point.y.subarray(0, MOST.entries)],
    blocks: blocks.slice(0, MOST.blocks).map((_, k) => view(k)),
    constraintCount: point.y.length,
    blockCount: blocks.length,
  };
}

function denseParts(blocks: Problem["blocks"], point: Point): Part[] {
  const packing = new Packing(blocks);
  if (point.X.length !== packing.length) throw new Error("this run's answer is in its variables");
  const all = both((name) => blockEigenvalues(blocks, point[name]));
  return blocks.map((block, k) => ({
    spectra: both((name) => all[name][k]),
    entry: (name, i, j) => point[name][packing.symmetricIndex(k, i, j)],
    ...(isComplex(block) && {
      imaginary: (name: Name, i: number, j: number) =>
        Math.sign(j - i) * point[name][packing.index(k, Math.max(i, j), Math.min(i, j))] || 0,
    }),
  }));
}

function factoredParts(blocks: Problem["blocks"], point: FactoredPoint): Part[] {
  return partsOf(blocks, point).flatMap((part, k): Part[] => {
    const block = blocks[k];
    if (block.order <= LARGEST_FORMED || !isMatrix(block))
      return denseParts([block], densePoint([block], part));
    const { R, rank, Y } = part;
    // R Rᵀ has the nonzero eigenvalues of Rᵀ R.
    const gram = new Float64Array(packedLength({ ...block, order: rank }));
    for (let first = 0; first < R.length; first += rank)
      for (let i = 0, index = 0; i < rank; i++)
        for (let j = i; j < rank; j++) gram[index++] += R[first + i] * R[first + j];
    const entry = (name: Name, i: number, j: number) => {
      if (name === "X") return entryOfX(part, i, j);
      const place = Y.columns.subarray(Y.starts[i], Y.starts[i + 1]).indexOf(j);
      return place < 0 ? 0 : Y.values[Y.starts[i] + place];
    };
    const [X] = blockEigenvalues([{ ...block, order: rank }], gram);
    return [{ isFactored: true, spectra: { X, Y: [] }, entry }];
  });
}
