import { freemem, totalmem } from "node:os";
import type { Direction, Precision } from "../problem/options.ts";
import type { Problem } from "../problem/problem.ts";
import { addon, type Analysis, nativeProblem } from "./addon.ts";

const known = new WeakMap<Problem, Map<string, Analysis>>();

/** Ordering a sparse system takes time, so all the legs of a run and its estimates share one. */
export function analysisOf(problem: Problem, direction: Direction, precision: Precision): Analysis {
  const own = known.get(problem) ?? new Map<string, Analysis>();
  const key = `${direction} ${precision === "double"}`;
  const analysis =
    own.get(key) ??
    addon().analyse(nativeProblem(problem), direction, precision, availableMemory());
  known.set(problem, own.set(key, analysis));
  return analysis;
}

export function availableMemory(): number {
  // Only Linux counts reclaimable caches as free.
  const system = process.platform === "linux" ? freemem() : totalmem();
  return Math.min(system, process.constrainedMemory() || Infinity);
}
