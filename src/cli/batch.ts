import { basename } from "node:path";
import { setImmediate } from "node:timers/promises";
import { stemOf } from "../formats/files.ts";
import { InputError } from "../problem/input-error.ts";
import { type BatchEntry, batchTable, saveProfile, saveSummary } from "../report/batch.ts";
import { PROFILE_FORMATS, SUMMARY_FORMATS } from "../report/batch.ts";
import { performanceProfile, profileTable } from "../report/profile.ts";
import { REPORT_FORMATS } from "../report/report.ts";
import { checkDestination, formatOf } from "../report/save.ts";
import { type Presenter, runFile, type RunFlags, type Task } from "./run-file.ts";
import { printError, printLine } from "./terminal.ts";
import { printTable } from "./text-table.ts";

const NAME = "{name}";

/** Goes on past a bad file. A lone file keeps its presenter, and so its usual output. */
export async function runBatch(
  paths: string[],
  task: Task,
  lone: Presenter,
): Promise<BatchEntry[]> {
  const { summary, performanceProfile: profile } = task.flags;
  if (summary) checkDestination(summary, SUMMARY_FORMATS);
  if (profile) checkDestination(profile, PROFILE_FORMATS);
  const batch =
    paths.length === 1
      ? [{ file: paths[0], results: await runFile(paths[0], task, lone) }]
      : await runSeveral(paths, task);
  if (summary) await saveSummary(summary, batch, directionsOf(task));
  if (profile) saveProfile(profile, batch, directionsOf(task));
  return batch;
}

const directionsOf = (task: Task) => task.optionSets.map((options) => options.direction);

async function runSeveral(paths: string[], task: Task): Promise<BatchEntry[]> {
  const { flags, signal } = task;
  checkOutputNames(paths, flags);
  const batch: BatchEntry[] = [];
  for (const [k, file] of paths.entries()) {
    // Lets a Ctrl-C that came while files were being written arrive.
    await setImmediate();
    if (signal.aborted) break;
    if (!flags.json) printLine(`[${k + 1}/${paths.length}] ${file}`);
    batch.push(await runEntry(file, task));
  }
  if (flags.json) printLine(JSON.stringify(batch));
  else printSummary(batch, task);
  return batch;
}

async function runEntry(file: string, task: Task): Promise<BatchEntry> {
  const { solution, report, initial, checkpoint, json } = task.flags;
  const named = (pattern: string) => pattern.replaceAll(NAME, () => stem(file));
  const flags = {
    initial: initial && named(initial),
    solution: solution && named(solution),
    checkpoint: checkpoint && named(checkpoint),
    report: report?.map(named),
  };
  const entry: BatchEntry = { file, results: [] };
  const conclude: Presenter["conclude"] = (runs) => {
    entry.results = runs.map((run) => run.result);
    if (json) return;
    for (const { direction, verdict, warnings } of entry.results)
      for (const line of [verdict, ...warnings.map((warning) => `Warning: ${warning}`)])
        printLine(`      ${runs.length > 1 ? `${direction}: ` : ""}${line}`);
  };
  try {
    await runFile(file, { ...task, flags }, { watch: () => ({}), conclude });
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    entry.error = error instanceof InputError && error.file ? message : `${file}: ${message}`;
    printError(entry.error);
  }
  return entry;
}

function printSummary(batch: BatchEntry[], task: Task): void {
  printLine();
  printTable(batchTable(batch));
  if (task.optionSets.length < 2) return;
  const profile = performanceProfile(
    batch.map(({ results }) => results),
    directionsOf(task),
  );
  printLine(`\nPerformance profile over ${profile[0].ratios.length} of ${batch.length} files`);
  printTable(profileTable(profile));
}

const stem = (path: string) => stemOf(basename(path));

function checkOutputNames(
  paths: string[],
  { solution, report = [], initial, checkpoint }: RunFlags,
): void {
  for (const path of report) formatOf(path, REPORT_FORMATS);
  const outputs = [...report, solution, checkpoint].filter((path) => path !== undefined);
  const shared = [...outputs, initial].find((path) => path && !path.includes(NAME));
  if (shared)
    throw new InputError(
      `with several problems, this name needs ${NAME} for each one's name`,
      shared,
    );
  const twin = paths.find((path, k) => paths.map(stem).indexOf(stem(path)) < k);
  if (twin && outputs.length)
    throw new InputError(
      `another problem is also named ${stem(twin)}, so outputs would clash`,
      twin,
    );
}
