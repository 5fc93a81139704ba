import type { WarmStart } from "../problem/outcome.ts";

/** Enough for a caller who takes turns among a few problems. */
const KEPT = 4;

const byRun = new Map<string, WarmStart>();

/** Each is used once, since the run that takes it leaves a better one. */
export function takeWarmStart(runId: string): WarmStart | undefined {
  const start = byRun.get(runId);
  byRun.delete(runId);
  return start;
}

export function keepWarmStart(runId: string, start: WarmStart): void {
  byRun.set(runId, start);
  for (const old of [...byRun.keys()].slice(0, -KEPT)) byRun.delete(old);
}
