import { isMatrix } from "../../cones/kinds.ts";
import { analysisOf, isDistributable, ranksFor } from "../../native/analysis.ts";
import { memoryLimit } from "../../native/resources.ts";
import type { Presolved } from "../../presolve/presolve.ts";
import { InputError } from "../../problem/input-error.ts";
import { LIMBS, type Options } from "../../problem/options.ts";
import type { Problem } from "../../problem/problem.ts";
import { realFormBlocks } from "../../problem/real-form.ts";
import { canBeDense, requireDense } from "../../problem/point.ts";
import { shortage } from "../shortage.ts";
import { roughCost } from "./cost.ts";

/** Node itself, and the garbage that it has yet to collect. */
const NODE_BYTES = 170e6;
const BYTES_PER_ENTRY = 200;
const BYTES_PER_BLOCK = { matrix: 4000, vector: 600 };
/** Iterates, steps, and what refinement keeps. */
const NUMBERS_PER_ROW = 80;
const MATRICES_PER_ANSWER = 3;

type Kind = Pick<Options, "direction" | "precision">;

/** The most memory that a run is expected to take, in bytes, with the Newton system that it will use. */
export function estimateMemory(problem: Problem, { direction, precision }: Kind): number {
  if (!canBeDense(problem.blocks)) return roughCost(problem).bytes;
  // The system has much the same pattern in every precision.
  const system = analysisOf(problem, direction, "double");
  const matricesPerBlock = direction === "hkm" ? 16 : 22;
  let numbers = system.numbers + NUMBERS_PER_ROW * problem.b.length;
  let bytes = NODE_BYTES + system.indexBytes + BYTES_PER_ENTRY * problem.entries.value.length;
  for (const block of realFormBlocks(problem.blocks)) {
    const { order } = block;
    numbers += isMatrix(block) ? matricesPerBlock * order ** 2 : NUMBERS_PER_ROW * order;
    bytes += BYTES_PER_BLOCK[isMatrix(block) ? "matrix" : "vector"];
  }
  return bytes + 8 * (precision === "auto" ? 1 : LIMBS[precision]) * numbers;
}

/** The part of that which ranks would divide among them: the Schur matrix. */
function sharedBytes(problem: Problem, { direction, precision }: Kind): number {
  const system = analysisOf(problem, direction, "double");
  const numbers = Math.min(system.numbers, problem.b.length ** 2);
  return isDistributable(system, direction, precision) ? 8 * numbers : 0;
}

/** What it takes to put the answer in the problem's own blocks and score it, however presolve split them. */
export function answerBytes({ blocks }: Problem): number {
  const matrices = realFormBlocks(blocks).filter(isMatrix);
  const numbers = matrices.reduce((sum, { order }) => sum + MATRICES_PER_ANSWER * order ** 2, 0);
  return NODE_BYTES + 8 * numbers;
}

/** Refuses, from its sizes alone and before any work on it, a problem whose answer would not fit. */
export function requireRoomForAnswer(problem: Problem): void {
  if (answerBytes(problem) > memoryLimit()) throw shortage(answerBytes(problem), memoryLimit());
  requireDense(problem.blocks);
}

export function requireMemory({ problem, original }: Presolved, kind: Kind): void {
  const joined = ranksFor(
    analysisOf(problem, kind.direction, "double"),
    kind.direction,
    kind.precision,
  );
  const shared = sharedBytes(problem, kind);
  const own = Math.max(estimateMemory(problem, kind) - shared, answerBytes(original));
  const [bytes, available] = [
    own + shared / (joined?.ranks ?? 1),
    Math.min(joined?.memoryPerRank ?? Infinity, memoryLimit()),
  ];
  const m = problem.b.length;
  const isAddressable = !joined || isShareAddressable(m, joined.ranks);
  if (bytes <= available && isAddressable) return;
  let ranks = Math.ceil(shared / (available - own));
  while (own < available && !isShareAddressable(m, ranks)) ranks++;
  const advice =
    own < available ? `; with --distributed, ${ranks} ranks that each have that much would do` : "";
  if (bytes > available) throw shortage(bytes, available, joined ? " on each rank" : "", advice);
  throw new InputError(
    `a rank's share of the Schur matrix would have more than the 2³¹ entries that ScaLAPACK can address; ${ranks} ranks would do`,
  );
}

/** ScaLAPACK indexes a rank's share with 32 bits. The grid and its blocks are those of native/cluster. */
export function isShareAddressable(order: number, ranks: number): boolean {
  const BLOCK = 128;
  let rows = 1;
  for (let count = 2; 2 * count * count <= ranks; count++) if (ranks % count === 0) rows = count;
  const most = (parts: number) => Math.min(order, BLOCK * Math.ceil(order / BLOCK / parts));
  return most(rows) * most(ranks / rows) < 2 ** 31;
}
