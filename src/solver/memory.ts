import { analysisOf, availableMemory } from "../native/analysis.ts";
import { InputError } from "../problem/input-error.ts";
import { LIMBS, type Options } from "../problem/options.ts";
import type { Problem } from "../problem/problem.ts";

/** Node itself, and the garbage that it has yet to collect. */
const NODE_BYTES = 170e6;
const BYTES_PER_ENTRY = 200;
const BYTES_PER_BLOCK = { matrix: 4000, vector: 600 };
/** Iterates, steps, and what refinement keeps. */
const NUMBERS_PER_ROW = 80;

/** The most memory that a run is expected to take, in bytes, with the Newton system that it will use. */
export function estimateMemory(
  problem: Problem,
  { direction, precision }: Pick<Options, "direction" | "precision">,
): number {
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

export function requireMemory(bytes: number): void {
  const available = availableMemory();
  if (bytes <= available) return;
  const [needed, had] = [bytes, available].map((size) => (size / 1e9).toFixed(1));
  throw new InputError(
    `this run needs about ${needed} GB of memory, but only ${had} GB is available`,
  );
}
