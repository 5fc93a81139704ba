import type { Command } from "commander";
import { repeatInTurn, timedRun } from "../compare.ts";
import { checkNotInput, checkWritable, readInputFile } from "../formats/files.ts";
import { parseStart, saveSolution } from "../formats/save-solution.ts";
import { inputAt, openKeepingSiblings } from "../open.ts";
import type { Options } from "../problem/options.ts";
import type { Outcome, RunControls } from "../problem/outcome.ts";
import { type Result, retimed, worstError } from "../problem/result.ts";
import type { FinishedRun } from "../report/build.ts";
import type { Report } from "../report/report.ts";
import { run } from "../run.ts";
import { profileOf } from "../solver/profile.ts";
import { printError } from "./terminal.ts";

/** What `solve` and `compare` share beyond the solver's own options. */
export interface RunFlags extends Partial<Options> {
  initial?: string;
  solution?: string;
  report?: string[];
  summary?: string;
  performanceProfile?: string;
  profile?: boolean;
  json?: boolean;
  watch?: boolean;
  checkpoint?: string;
  distributed?: boolean;
}

export function addRunFlags(command: Command): Command {
  const collect = (path: string, earlier: string[] = []) => [...earlier, path];
  return command
    .option("--initial <file>", "start from this point, in the layout of a .sol file")
    .option("--solution <file>", "write the solution, or the certificate of infeasibility")
    .option("--report <file>", "write .json, .csv, .html, .pdf or .tex; may be repeated", collect)
    .option("--profile", "give the time and the flop rate of each phase")
    .option("--summary <file>", "write a row for each run as .csv, .html, .pdf or .tex");
}

/** How a command shows the work on one file. */
export interface Presenter {
  watch(options: Options): RunControls;
  /** Called before files are written, so that a full disk does not cost the answer. */
  conclude(runs: FinishedRun[], report: () => Promise<Report>): void | Promise<void>;
}

export interface Task {
  optionSets: Options[];
  /** Whether the times are to be fair to each set. */
  compares?: boolean;
  flags: RunFlags;
  signal: AbortSignal;
}

/** Runs one file under each set of options, and writes what the flags ask for. */
export async function runFile(path: string, task: Task, presenter: Presenter): Promise<Result[]> {
  const { optionSets, flags, signal } = task;
  const { solution, report: reportPaths = [] } = flags;
  // A solution may replace the start that it improves on.
  checkNotInput(solution, [path]);
  for (const output of [...reportPaths, flags.checkpoint])
    checkNotInput(output, [path, flags.initial]);
  if (solution) checkWritable(solution);
  for (const path of reportPaths) (await import("../report/save.ts")).checkDestination(path);
  const input = inputAt(path);
  const { file, siblings } = await openKeepingSiblings(input);
  const initial = flags.initial
    ? parseStart(flags.initial, readInputFile(flags.initial), file)
    : undefined;
  const keeper = flags.checkpoint
    ? (await import("./checkpoint-file.ts")).keeperAt(
        flags.checkpoint,
        input.bytes,
        file,
        printError,
      )
    : undefined;

  const runs: FinishedRun[] = [];
  let best: Outcome | undefined;
  const controlsFor = (options: Options) => ({
    initial,
    signal,
    keeper,
    ...presenter.watch(options),
  });
  const watched: typeof run = async (_, options, controls = {}) =>
    (await import("../watch/run-watched.ts")).runWatched(
      { ...input, file, siblings },
      options,
      controls,
      printError,
    );
  for (const options of optionSets) {
    const outcome = await timedRun(
      file,
      options,
      controlsFor(options),
      flags.watch ? watched : run,
    );
    const result = task.compares ? outcome.result : outcome.whole;
    if (flags.profile) result.profile = profileOf(outcome.phases);
    runs.push({ options, result, initial: flags.initial });
    if (solution && (!best || worstError(result) < worstError(best.result))) best = outcome;
    if (signal.aborted) break;
  }
  if (task.compares && !signal.aborted) {
    const repeats = await repeatInTurn(
      file,
      runs.map((each) => ({ ...each, start: initial })),
      signal,
    );
    runs.forEach((each, k) => (each.result = retimed(each.result, repeats[k])));
  }

  const report = async () => {
    const { buildReport, recordProblem } = await import("../report/build.ts");
    return buildReport(recordProblem(input, file), runs);
  };
  await presenter.conclude(runs, report);
  if (solution && best) await saveSolution(solution, file, best);
  for (const path of reportPaths)
    await (await import("../report/save.ts")).saveReport(path, await report());
  return runs.map((run) => run.result);
}
