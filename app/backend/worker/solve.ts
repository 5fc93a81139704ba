import { readFileSync, writeFileSync } from "node:fs";
import { deserialize, serialize } from "node:v8";
import { type Entrant, isShort, repeatInTurn, timedRun, warmUp } from "../../../src/compare.ts";
import { solutionChunks } from "../../../src/formats/save-solution.ts";
import type { Options } from "../../../src/problem/options.ts";
import type { Outcome } from "../../../src/problem/outcome.ts";
import type { Point } from "../../../src/problem/point.ts";
import type { Problem } from "../../../src/problem/problem.ts";
import type { Iteration } from "../../../src/problem/result.ts";
import type { Glimpse } from "../../../src/report/report.ts";
import type { Steering } from "../../../src/worker/messages.ts";
import { glimpser } from "./glimpse.ts";
import { openSource, type Source, startOf } from "./source.ts";

export type Progress = { activity: string } | { row: Iteration; glimpse?: Glimpse };

interface SolveJob {
  source: Source;
  options: Options;
  /** Whether to follow the eigenvalues even where that is slow. */
  spectra: boolean;
  /** Where to keep the solution for later jobs. */
  outcome: string;
}

/** What later jobs need of a run. */
interface Kept extends Outcome {
  blocks: Problem["blocks"];
  /** Of a script that went on to another problem, which opening it again would not give. */
  files?: Record<"sol" | "mat", (string | Uint8Array)[]>;
}

let warmedUp: Promise<void> | undefined;

export async function solve(job: SolveJob, { signal, report }: Steering<Progress>) {
  const file = await openSource(job.source);
  const opened = file.problem;
  const glimpse = (readPoint: () => Point) => {
    const { spectrum, y } = glimpser(file.problem, job.spectra)?.(readPoint()) ?? {};
    // The path is drawn on the feasible set of the first solve.
    return spectrum && { spectrum, ...(y && file.problem === opened && { y }) };
  };
  report({ activity: "Preparing" });
  await (warmedUp ??= warmUp(job.options));
  const { result, point, caveat } = await timedRun(file, job.options, {
    initial: startOf(job.source, file),
    signal,
    onActivity: (activity) => report({ activity }),
    onProgress: (activity) => report({ activity }),
    onIteration: (row, readPoint) => report({ row, glimpse: glimpse(readPoint) }),
  });
  const outcome = { result, point, caveat };
  const kept: Kept = { ...outcome, blocks: file.problem.blocks };
  const written = async (format: "sol" | "mat") => [
    ...(await solutionChunks(format, file, outcome)),
  ];
  if (file.problem !== opened)
    kept.files = { sol: await written("sol"), mat: await written("mat") };
  return { result: outcome.result, hasSolution: keepOutcome(job.outcome, kept) };
}

export async function repeat(runs: (Entrant & { source: Source })[], { signal }: Steering<never>) {
  if (!runs.some(isShort)) return runs.map(() => null);
  const file = await openSource(runs[0].source);
  const entrants = runs.map((run) => ({ ...run, start: startOf(run.source, file) }));
  return repeatInTurn(file, entrants, signal);
}

/** A full disk, or a solution too large for one buffer, must not cost the result as well. */
function keepOutcome(path: string, outcome: Kept): boolean {
  try {
    writeFileSync(path, serialize(outcome));
    return true;
  } catch {
    return false;
  }
}

export function loadOutcome(path: string): Kept {
  return deserialize(readFileSync(path)) as Kept;
}
