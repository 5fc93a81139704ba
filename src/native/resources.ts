import { totalmem } from "node:os";
import type { Options } from "../problem/options.ts";
import { addon } from "./addon.ts";

let chosen: number | null = null;

/** Applies a run's limits on threads and memory, until the next run in this process sets its own. */
export function useResources({ threads, memoryLimit }: Options): void {
  addon().limitThreads(threads ?? 0);
  chosen = memoryLimit;
}

/** In bytes. It is never what happens to be free, so a busy machine makes the same choices. */
export function memoryLimit(): number {
  return chosen ?? totalMemory();
}

let total: number | undefined;

/** Of the machine, or of the container. */
export function totalMemory(): number {
  return (total ??= Math.min(totalmem(), process.constrainedMemory() || Infinity));
}
