import { checkNotInput } from "../formats/files.ts";
import { addon } from "../native/addon.ts";
import type { Result } from "../problem/result.ts";
import { EXIT, exitCodeOf } from "./exit-codes.ts";
import { type Presenter, runFile, type Task } from "./run-file.ts";

/** One file gets the presenter's full output; several get a line each and a summary. */
export async function runFiles(paths: string[], task: Task, presenter: Presenter): Promise<void> {
  const { summary, performanceProfile: profile } = task.flags;
  for (const output of [summary, profile]) checkNotInput(output, [...paths, task.flags.initial]);

  addon().reserveHeap();
  addon().stopOnCtrlC();
  if (paths.length === 1 && !summary && !profile) {
    process.exitCode = exitCodeOfAll(await runFile(paths[0], task, presenter));
    return;
  }
  const { runBatch } = await import("./batch.ts");
  const batch = await runBatch(paths, task, presenter);
  const code = exitCodeOfAll(batch.flatMap((entry) => entry.results));
  if (task.signal.aborted) process.exitCode = EXIT.interrupted;
  else process.exitCode = batch.some((entry) => entry.error) ? EXIT.badInput : code;
}

function exitCodeOfAll(results: Result[]): number {
  return Math.max(EXIT.answered, ...results.map(({ status }) => exitCodeOf(status)));
}
