import { isComplex, isMatrix } from "../../../src/cones/kinds.ts";
import { Packing, type Point } from "../../../src/problem/point.ts";
import type { Problem } from "../../../src/problem/problem.ts";
import type { BlockView, SolutionView } from "../protocol.ts";
import { blockEigenvalues, sampled } from "./eigenvalues.ts";

const MOST = { blocks: 200, eigenvalues: 200, corner: 12, entries: 120 };
/** An eigenvalue below this share of its matrix's largest counts as zero. */
const RANK_TOLERANCE = 1e-5;

/** As much of a solution as a person can look at. */
export function viewSolution(blocks: Problem["blocks"], point: Point): SolutionView {
  const packing = new Packing(blocks);
  if (point.X.length !== packing.length) throw new Error("this run's answer is in its variables");
  const spectra = { X: blockEigenvalues(blocks, point.X), Y: blockEigenvalues(blocks, point.Y) };
  const both = <T>(of: (name: "X" | "Y") => T) => ({ X: of("X"), Y: of("Y") });
  const largest = both((name) => spectra[name].reduce((most, [top]) => Math.max(most, top), 0));

  const view = (k: number): BlockView => {
    const { kind, order } = blocks[k];
    const isFull = isMatrix({ kind });
    const shown = Array.from(
      { length: Math.min(order, isFull ? MOST.corner : MOST.entries) },
      (_, i) => i,
    );
    const entry = (name: "X" | "Y", i: number, j: number) =>
      point[name][packing.symmetricIndex(k, i, j)];
    const imaginary = (name: "X" | "Y", i: number, j: number) =>
      Math.sign(j - i) * point[name][packing.index(k, Math.max(i, j), Math.min(i, j))] || 0;
    const cornerOf = (part: typeof entry) =>
      both((name) => shown.map((i) => (isFull ? shown : [i]).map((j) => part(name, i, j))));
    return {
      kind,
      order,
      eigenvalues: both((name) => sampled(spectra[name][k], MOST.eigenvalues)),
      rank: both((name) => {
        // A matrix that is negligible beside the other, as X is when the answer is X = 0, has rank 0.
        if (largest[name] < RANK_TOLERANCE ** 1.5 * Math.max(largest.X, largest.Y)) return 0;
        return spectra[name][k].filter((value) => value > RANK_TOLERANCE * largest[name]).length;
      }),
      corner: cornerOf(entry),
      ...(isComplex({ kind }) && { imaginary: cornerOf(imaginary) }),
    };
  };
  return {
    y: [...point.y.subarray(0, MOST.entries)],
    blocks: blocks.slice(0, MOST.blocks).map((_, k) => view(k)),
    constraintCount: point.y.length,
    blockCount: blocks.length,
  };
}
