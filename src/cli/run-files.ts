import { certificateText } from "../formats/certificate.ts";
import { checkWritable, readInputFile, refuseInputs, writeAtomically } from "../formats/files.ts";
import type { ProblemFile } from "../formats/problem-file.ts";
import { saveSolution } from "../formats/save-solution.ts";
import { addon } from "../native/addon.ts";
import type { Options } from "../problem/options.ts";
import type { AnyOutcome } from "../problem/outcome.ts";
import { type Certificate, retimed, worstError } from "../problem/result.ts";
import type { BatchEntry } from "../report/batch.ts";
import { batchEntry, type FinishedRun } from "../report/report.ts";
import { execute, type Listener } from "../run/execute.ts";
import type { Opened } from "../run/open-recipe.ts";
import { errorOf } from "../worker/messages.ts";
import { EXIT, exitCodeOf } from "./exit-codes.ts";
import { planFiles, reports, summaries, writeSparing } from "./outputs.ts";
import type { Presenter } from "./presenters.ts";
import type { RunFlags } from "./run-flags.ts";
import { complain, interruption, printError } from "./terminal.ts";

/** Makes one request of all the files, shows its events, and writes what the flags ask for. */
export async function runFiles(
  paths: string[],
  optionSets: Options[],
  flags: RunFlags & { compares?: boolean },
  lone: Presenter,
): Promise<void> {
  const { compares, summary = [], performanceProfile = [] } = flags;
  const [isSet, directions] = [paths.length > 1, optionSets.map(({ direction }) => direction)];
  const files = await planFiles(paths, flags, directions);
  const logs = flags.log && (await import("../report/imported.ts"));
  const imported = files.map(({ log }) =>
    log.flatMap((path) => logs!.importedRuns(path, readInputFile(path))),
  );
  const tasks = files.map(({ path, initial, checkpoint }) => ({
    problem: { file: { name: path, path } },
    trials: optionSets.map((options) => ({
      options,
      checkpoint,
      initial,
      ...(flags.certificate && { certifies: true }),
    })),
  }));
  const presenter = isSet
    ? (await import("./presenters.ts")).setPresenter(paths, directions, flags)
    : lone;
  // A signal that would cost files ends the run in good order instead.
  const signal = interruption(files[0].written.length + summary.length > 0);
  addon().reserveHeap();
  addon().stopOnCtrlC();

  const [batch, dataFiles]: [BatchEntry[], string[]] = [[], []];
  const [runs, errors] = [new Map<number, FinishedRun>(), new Set<string>()];
  let exitCode = 0;
  let best: { file: ProblemFile; outcome: AnyOutcome } | undefined;
  let certificate: Certificate | undefined;
  const fail = (error: unknown) => {
    const { message, code } = complain(error, isSet ? paths[batch.length] : undefined);
    if (errors.size < errors.add(message).size) printError(message);
    exitCode ||= isSet ? EXIT.badInput : code;
  };
  const write = async (paths: string[], save: (path: string) => unknown) => {
    for (const path of paths) await writeSparing(dataFiles, path, save).catch(fail);
  };
  const close = async (own: (typeof files)[0], finished: FinishedRun[], opened?: Opened) => {
    dataFiles.push(...(opened?.input?.paths ?? []));
    if (opened && finished.length > 0) {
      const report = async () => {
        const { buildReport, recordProblem } = await import("../report/build.ts");
        return buildReport(recordProblem(opened), [...finished, ...imported[batch.length]]);
      };
      await presenter.conclude(finished, report);
      await write(own.solution, (path) => saveSolution(path, best!.file, best!.outcome));
      // An interrupted certificate claims nothing, and must not replace one that does.
      await write(signal.aborted ? [] : own.certificate, (path) =>
        writeAtomically(path, [certificateText(certificate!)]),
      );
      await write(own.report, async (path) => (await reports()).saveReport(path, await report()));
    }
    batch.push(batchEntry(own.path, finished, [...errors]));
    runs.clear();
    errors.clear();
    best = undefined;
  };

  const IterateFile = flags.iterates ? (await import("./iterate-file.ts")).IterateFile : undefined;
  let iterates = IterateFile && new IterateFile();
  const listener: Listener = (event, { opened, outcome, readPoint }) => {
    presenter.show(event);
    if (event.type === "reading") files[event.task].written.forEach(checkWritable);
    if (event.type === "opened")
      refuseInputs([...files[event.task].written, ...summary], opened!.input!.paths);
    if (event.type === "notice") printError(event.text);
    if (event.type === "failed") fail(errorOf(event.fault, event.isInputError));
    if (event.type === "finished") certificate = event.certificate;
    if ("times" in event) {
      const run = "run" in event ? event.run : runs.get(event.trial)!;
      runs.set(event.trial, compares ? { ...run, result: retimed(run.result, event.times) } : run);
    }
    const isBetter =
      outcome && !(best && worstError(best.outcome.result) <= worstError(outcome.result));
    if (isBetter && flags.solution) best = { file: { ...opened!.file }, outcome };
    if (event.type === "started") iterates = IterateFile && new IterateFile();
    if (event.type === "row" && readPoint) iterates?.add(opened!, event.row, readPoint);
    if (event.type === "finished" && iterates)
      return write([files[batch.length].iterates[event.trial]], (path) =>
        iterates!.save(path, event.run.result.iterations),
      );
    return event.type === "closed" && close(files[event.task], [...runs.values()], opened);
  };
  const watched = flags.watch && (await import("../watch/execute-watched.ts")).executeWatched;
  await (watched || execute)({ tasks, compares, profiles: flags.profile }, listener, signal);

  presenter.concludeAll?.(batch);
  const codes = batch.flatMap(({ results }) => results.map(({ status }) => exitCodeOf(status)));
  if (isSet || codes.length > 0) {
    await write(summary, async (path) => (await summaries()).saveSummary(path, batch, directions));
    await write(performanceProfile, async (path) =>
      (await summaries()).saveProfile(path, batch, directions),
    );
  }
  const isCutShort = signal.aborted && (isSet || flags.certificate !== undefined);
  process.exitCode = isCutShort ? EXIT.interrupted : exitCode || Math.max(0, ...codes);
}
