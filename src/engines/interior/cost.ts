import { isComplex, isMatrix } from "../../cones/kinds.ts";
import { analysisOf } from "../../native/analysis.ts";
import { surveyOf } from "../../native/survey.ts";
import type { Direction, Precision } from "../../problem/options.ts";
import { packedLength } from "../../problem/point.ts";
import type { Block, Problem } from "../../problem/problem.ts";

// A model rather than a clock, so that a run makes the same choices on a busy machine.

/** Seconds for one multiply-add on a current desktop: inside a matrix product, and outside one. */
const SECONDS: Record<Precision, { blocked: number; loose: number }> = {
  double: { blocked: 3e-11, loose: 4e-10 },
  "double-double": { blocked: 4e-10, loose: 4e-9 },
  "quad-double": { blocked: 3e-9, loose: 5e-8 },
};

const ORDERING = { seconds: 5e-8, fullShare: 0.7 };

/** The predicted time to factor the Newton system once and take one step. */
export function secondsPerFactorisation(
  problem: Problem,
  direction: Direction,
  precision: Precision,
): number {
  const { slices, entries: stored } = surveyOf(problem);
  const { flops, numbers } = analysisOf(problem, direction, "double");
  let blocked = flops / 2;
  let loose = 4 * numbers + 20 * problem.entries.value.length;
  problem.blocks.forEach((block, k) => {
    // Beyond double, a Hermitian block is worked on as its real form.
    const isDoubled = isComplex(block) && precision !== "double";
    const n = isDoubled ? 2 * block.order : block.order;
    const entries = (isDoubled ? 2 : 1) * stored[k];
    if (!isMatrix(block))
      return void (loose += (entries * Math.min(entries / n, 1000)) / 2 + 100 * n);
    const places = Math.min(entries, n ** 2 / 2);
    const terms = Math.min(n * slices[k], 2 * entries, 4 * slices[k] + (2 * entries) / n);
    blocked +=
      (isComplex(block) && !isDoubled ? 40 : 10) * n ** 3 +
      (direction === "hkm" || direction === "nt" ? 0 : 2 * slices[k] * n ** 3);
    loose += (slices[k] * entries) / 2 + terms * places + 100 * n ** 2 + 4 * Math.min(n, 48) ** 3;
    if (direction !== "hkm" && precision !== "double") loose += 6 * n ** 3;
  });
  return blocked * SECONDS[precision].blocked + loose * SECONDS[precision].loose;
}

/**
 * What it takes to order the Newton system. The constraints on one matrix make a dense part of it,
 * whose every entry is visited. A system that is mostly that part is not ordered.
 */
export function secondsToOrder(problem: Problem): number {
  const { slices } = surveyOf(problem);
  const dense = problem.blocks.reduce(
    (most, block, k) =>
      Math.max(most, isMatrix(block) ? Math.min(slices[k], packedLength(block)) : 0),
    0,
  );
  return dense > ORDERING.fullShare * problem.b.length ? 0 : ORDERING.seconds * dense ** 2;
}

/** A step with its memory, from the sizes alone: as if nothing were sparse, and presolve did nothing. */
export function roughCost({ blocks, b: { length: m } }: Problem): {
  seconds: number;
  bytes: number;
} {
  let [cubes, squares] = [m ** 3 / 6, m ** 2];
  for (const { kind, order } of blocks)
    if (isMatrix({ kind })) [cubes, squares] = [cubes + 10 * order ** 3, squares + 16 * order ** 2];
  const { blocked, loose } = SECONDS.double;
  return { seconds: cubes * blocked + 6 * squares * loose, bytes: 8 * squares };
}

/** What it takes to put an answer back in the problem's own blocks and score it, however presolve split them. */
export function secondsToAnswer({ blocks }: Problem): number {
  const { blocked, loose } = SECONDS.double;
  const each = ({ order }: Block) => (blocked * order ** 3) / 3 + 100 * loose * order ** 2;
  return blocks.reduce((sum, block) => sum + (isMatrix(block) ? each(block) : 0), 0);
}
