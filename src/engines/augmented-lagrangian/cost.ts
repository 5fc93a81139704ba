import { isComplex, isMatrix, isScalars } from "../../cones/kinds.ts";
import { memoryLimit } from "../../native/resources.ts";
import type { NewtonEffort } from "../../native/splitting.ts";
import type { Estimate } from "../../policy/engine-choice.ts";
import { canBeDense, packedLength } from "../../problem/point.ts";
import type { Block, Problem } from "../../problem/problem.ts";

/** Steps in a run that goes well, and those that show how fast the errors fall. */
const STEPS = { run: 300, trial: 30 };
/** On the same model machine as interior point's estimates. A projection takes `cube` n³ + `square` n². */
const SECONDS = {
  cube: 1.2e-10,
  square: 5e-8,
  cone: 1e-6,
  coordinate: 2e-8,
  entry: 4e-9,
  flop: 3e-11,
};
const BYTES = { node: 150e6, coordinate: 450, entry: 200, factorEntry: 10 };
/**
 * It can beat interior point only where matrices fill in a Schur matrix, as when they have the share
 * `touching` of the constraints. It seldom fails where one has them all, they are the share `filled` of its
 * entries, and each has at most `places` in matrices, as bounds and norms on entries do, and moments do not.
 */
const PATTERN = { touching: 0.25, filled: 0.1, places: 1.2 };

function projectionSeconds(block: Block): number {
  const n = (isComplex(block) ? 2 : 1) * block.order;
  return isMatrix(block) ? SECONDS.cube * n ** 3 + SECONDS.square * n ** 2 : 0;
}

/** Of one step, with a factor of A Aᵀ that has so many entries. */
export function stepSeconds({ blocks, entries }: Problem, factorEntries: number): number {
  return blocks.reduce(
    (sum, block) => {
      return (
        sum +
        projectionSeconds(block) +
        (isScalars(block) ? 0 : SECONDS.cone) +
        SECONDS.coordinate * packedLength(block)
      );
    },
    SECONDS.entry * (entries.value.length + factorEntries / 4),
  );
}

/** A projection for Newton's method finds every eigenvector, and a product has no decomposition. */
export function newtonSeconds(
  problem: Problem,
  factorEntries: number,
  { projections, products, flops }: NewtonEffort,
): number {
  const step = stepSeconds(problem, factorEntries);
  const decompositions = problem.blocks.reduce((sum, block) => sum + projectionSeconds(block), 0);
  return (
    projections * (step + decompositions) +
    products * (step - decompositions) +
    factorSeconds(flops)
  );
}

export const factorSeconds = (flops: number) => SECONDS.flop * flops;

export function bytesOf({ blocks, entries }: Problem, factorEntries: number): number {
  const coordinates = blocks.reduce(
    (sum, block) => sum + (isComplex(block) ? 2 : 1) * packedLength(block),
    0,
  );
  return (
    BYTES.node +
    BYTES.coordinate * coordinates +
    BYTES.entry * entries.value.length +
    BYTES.factorEntry * factorEntries
  );
}

export function estimateOf(problem: Problem): Estimate {
  const { blocks, b, entries } = problem;
  const { matrix, block } = entries;
  const bytes = bytesOf(problem, 0);
  const hopeless = { seconds: Infinity, bytes, isFirm: false };
  const least = PATTERN.touching * b.length;
  const room = blocks.reduce((sum, each) => sum + (isMatrix(each) ? packedLength(each) : 0), 0);
  if (room <= least || bytes > memoryLimit() || !canBeDense(blocks)) return hopeless;

  const isInMatrix = blocks.map(isMatrix);
  const [touching, places] = [new Float64Array(blocks.length), new Float64Array(blocks.length)];
  for (let e = 0; e < matrix.length; e++) {
    if (matrix[e] === 0 || !isInMatrix[block[e]]) continue;
    places[block[e]]++;
    if (matrix[e] !== matrix[e - 1] || block[e] !== block[e - 1]) touching[block[e]]++;
  }
  if (touching.reduce((sum, count) => sum + count) <= least) return hopeless;
  const most = touching.reduce((best, count, k) => (count > touching[best] ? k : best), 0);
  const isFirm =
    touching[most] > least &&
    touching[most] >= PATTERN.filled * packedLength(blocks[most]) &&
    places.reduce((sum, count) => sum + count) <= PATTERN.places * b.length;
  const seconds = STEPS.run * stepSeconds(problem, 0);
  return { seconds, bytes, isFirm, trial: isFirm ? 1 : STEPS.trial / STEPS.run };
}
