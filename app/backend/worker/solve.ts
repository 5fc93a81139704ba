import { readFileSync, writeFileSync } from "node:fs";
import { deserialize, serialize } from "node:v8";
import { addon } from "../../../src/native/addon.ts";
import type { Options } from "../../../src/problem/options.ts";
import type { Outcome } from "../../../src/problem/outcome.ts";
import type { Iteration } from "../../../src/problem/result.ts";
import type { Glimpse } from "../../../src/report/report.ts";
import { run } from "../../../src/run.ts";
import { type Steering, STOP_DESCRIPTOR } from "../../../src/worker/messages.ts";
import { glimpser } from "./glimpse.ts";
import { openSource, type Source } from "./source.ts";

export type Progress = { activity: string } | { row: Iteration; glimpse?: Glimpse };

interface SolveJob {
  source: Source;
  options: Options;
  /** Whether to follow the eigenvalues even where that is slow. */
  spectra: boolean;
  /** Where to keep the solution for later jobs. */
  outcome: string;
}

export async function solve(job: SolveJob, { signal, report }: Steering<Progress>) {
  const file = await openSource(job.source);
  const glimpse = glimpser(file.problem, job.spectra);
  // This also loads the addon, which is no part of a run's time.
  addon().reserveHeap();
  addon().stopOnInput(STOP_DESCRIPTOR);
  report({ activity: "Preparing" });
  const outcome = await run(file, job.options, {
    signal,
    onActivity: (activity) => report({ activity }),
    onIteration: (row, readPoint) => report({ row, glimpse: glimpse?.(readPoint()) }),
  });
  return { result: outcome.result, hasSolution: keepOutcome(job.outcome, outcome) };
}

/** A full disk, or a solution too large for one buffer, must not cost the result as well. */
function keepOutcome(path: string, outcome: Outcome): boolean {
  try {
    writeFileSync(path, serialize(outcome));
    return true;
  } catch {
    return false;
  }
}

export function loadOutcome(path: string): Outcome {
  return deserialize(readFileSync(path)) as Outcome;
}
