import { analysisOf, isDistributable, ranksFor } from "../native/analysis.ts";
import { memoryLimit } from "../native/resources.ts";
import type { Presolved } from "../presolve/presolve.ts";
import { InputError } from "../problem/input-error.ts";
import { LIMBS, type Options } from "../problem/options.ts";
import type { Problem } from "../problem/problem.ts";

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
  // The system has much the same pattern in every precision.
  const system = analysisOf(problem, direction, "double");
  const matricesPerBlock = direction === "hkm" ? 16 : 22;
  let numbers = system.numbers + NUMBERS_PER_ROW * problem.b.length;
  let bytes = NODE_BYTES + system.indexBytes + BYTES_PER_ENTRY * problem.entries.value.length;
  for (const { kind, order } of problem.blocks) {
    const isMatrix = kind === "semidefinite";
    numbers += isMatrix ? matricesPerBlock * order ** 2 : NUMBERS_PER_ROW * order;
    bytes += BYTES_PER_BLOCK[isMatrix ? "matrix" : "vector"];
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
function answerBytes({ blocks }: Problem): number {
  const matrices = blocks.filter(({ kind }) => kind === "semidefinite");
  const numbers = matrices.reduce((sum, { order }) => sum + MATRICES_PER_ANSWER * order ** 2, 0);
  return NODE_BYTES + 8 * numbers;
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
  if (bytes <= available) return;
  const [needed, had] = [bytes, available].map((size) => Number((size / 1e9).toPrecision(3)));
  const advice =
    own < available
      ? `; with --distributed, ${Math.ceil(shared / (available - own))} ranks that each have that much would do`
      : "";
  throw new InputError(
    `this run needs about ${needed} GB of memory${joined ? " on each rank" : ""}, but the limit is ${had} GB${advice}`,
  );
}
