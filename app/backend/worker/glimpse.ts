import { hasSpectrum, isMatrix, isScalars } from "../../../src/cones/kinds.ts";
import { canBeDense, Packing, type Point } from "../../../src/problem/point.ts";
import { type Problem, totalOrder } from "../../../src/problem/problem.ts";
import type { Glimpse } from "../../../src/report/report.ts";
import { blockEigenvalues, sampled } from "./eigenvalues.ts";

/** The sum of the cubes of the blocks' orders, up to which eigenvalues cost nothing to speak of. */
const CHEAP_SPECTRUM = 150 ** 3;
const SPECTRUM_SAMPLES = 24;
/** A path is drawn on the feasible set, whose outline takes dozens of solves. */
const SMALL = { constraints: 40, order: 60 };

/** What to keep of each iterate of this problem, or nothing where even reading it would cost. */
export function glimpser(problem: Problem, spectraAtAnyCost: boolean) {
  const { blocks, b } = problem;
  const cost = blocks.reduce(
    (sum, { kind, order }) => sum + 500 + (isMatrix({ kind }) ? order ** 3 : 50 * order),
    0,
  );
  if (cost > CHEAP_SPECTRUM && !(spectraAtAnyCost && canBeDense(blocks))) return undefined;
  const isSmall =
    b.length >= 2 && b.length <= SMALL.constraints && totalOrder(blocks) <= SMALL.order;
  const { length } = new Packing(blocks);

  const spectrumOf = (matrix: Float64Array) => {
    const values = blockEigenvalues(blocks, matrix).flatMap((ofBlock, k) => {
      if (!hasSpectrum(blocks[k])) return [];
      // Below this, an eigenvalue computed in double precision is rounding noise.
      const noise = isScalars(blocks[k]) ? 0 : 4 * Number.EPSILON * ofBlock[0];
      return ofBlock.map((value) => (value > noise ? value : 0));
    });
    return sampled(
      values.sort((a, b) => b - a),
      SPECTRUM_SAMPLES,
    );
  };

  return ({ X, y, Y }: Point): Glimpse => {
    // A model may solve other problems on the way to its answer.
    if (X.length !== length || y.length !== b.length) return {};
    if (![X, Y].every((matrix) => matrix.every(Number.isFinite))) return {};
    return { spectrum: { X: spectrumOf(X), Y: spectrumOf(Y) }, ...(isSmall && { y: [...y] }) };
  };
}
