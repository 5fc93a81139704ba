import { isMatrix } from "../../cones/kinds.ts";
import { memoryLimit } from "../../native/resources.ts";
import type { Estimate } from "../../policy/engine-choice.ts";
import { costEntryCount, type Problem, totalOrder } from "../../problem/problem.ts";
import { firstRank } from "./rank.ts";
import { fixingEntries } from "./scaled-problem.ts";

/** The work of a run, in products of a sparse matrix with the factor, and the copies of that which it holds. */
const SWEEPS = { products: 1000, copies: 4 };
const MULTIPLIERS = { products: 2500, copies: 12 };
const BYTES = { node: 120e6, entry: 300 };
/**
 * Where the data touch more of a matrix than this, as in moment relaxations, the optimal rank is seldom low.
 * Constraints on single entries, as in completion, may touch more.
 */
const SPARSE = { general: 1 / 8, entrywise: 1 / 2 };
/** With those, or with the whole diagonal fixed, this share of a run shows whether it is on course. */
const TRIAL = 0.05;

/** The time for one such product, on the same model machine as interior point's estimates. */
export function productSeconds(slots: number, rank: number): number {
  return slots * (1 + 0.2 * rank) * 1e-9;
}

export function estimateOf(problem: Problem): Estimate {
  const { blocks, b, entries } = problem;
  const order = totalOrder(blocks);
  const slots = order + 2 * entries.value.length;
  const largest = blocks.reduce(
    (most, block) => Math.max(most, isMatrix(block) ? block.order : 0),
    0,
  );
  const isEntrywise = entries.value.length - costEntryCount(problem) < 2 * b.length;
  const isSparse = slots <= SPARSE[isEntrywise ? "entrywise" : "general"] * largest ** 2;
  // Other problems can be spared the search for constraints that fix a row.
  const fixed = isEntrywise || isSparse ? fixingEntries(problem).filter((e) => e >= 0).length : 0;
  const isFirm = fixed === order && fixed === b.length;
  const { products, copies } = isFirm ? SWEEPS : MULTIPLIERS;
  const rank = firstRank(order, fixed);
  const bytes = BYTES.node + BYTES.entry * entries.value.length + 8 * copies * order * rank;
  const isForeseeable = bytes <= memoryLimit() && (isFirm || isSparse);
  return {
    seconds: isForeseeable ? products * productSeconds(slots, rank) : Infinity,
    bytes,
    isFirm,
    trial: !isFirm && (isEntrywise || fixed === order) ? TRIAL : 1,
  };
}
