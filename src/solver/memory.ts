import { freemem, totalmem } from "node:os";
import { InputError } from "../problem/input-error.ts";
import { LIMBS, type Options } from "../problem/options.ts";
import type { Problem } from "../problem/problem.ts";
import { effectiveSchurOrder } from "./cost.ts";

const NODE_BYTES = 60e6;
const BYTES_PER_ENTRY = 120;
const BYTES_PER_BLOCK = 2500;

/** The most memory that a run is expected to take, in bytes. Presolve may find that less will do. */
export function estimateMemory(
  problem: Problem,
  options: Pick<Options, "direction" | "precision">,
): number {
  const matricesPerBlock = options.direction === "hkm" ? 16 : 22;
  const canBeSparse =
    options.direction !== "aho" && (options.precision === "auto" || options.precision === "double");
  let numbers = canBeSparse ? 1.5 * effectiveSchurOrder(problem) ** 2 : problem.b.length ** 2;
  for (const { kind, order } of problem.blocks)
    numbers += matricesPerBlock * (kind === "semidefinite" ? order ** 2 : 2 * order);
  const width = options.precision === "auto" ? 1 : LIMBS[options.precision];
  const data =
    BYTES_PER_ENTRY * problem.entries.value.length + BYTES_PER_BLOCK * problem.blocks.length;
  return NODE_BYTES + data + 8 * width * numbers;
}

export function availableMemory(): number {
  // Only Linux counts reclaimable caches as free.
  const system = process.platform === "linux" ? freemem() : totalmem();
  return Math.min(system, process.constrainedMemory() || Infinity);
}

export function requireMemory(bytes: number): void {
  const available = availableMemory();
  if (bytes <= available) return;
  const [needed, had] = [bytes, available].map((size) => (size / 1e9).toFixed(1));
  throw new InputError(
    `this run needs about ${needed} GB of memory, but only ${had} GB is available`,
  );
}
