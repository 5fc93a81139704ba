import { readInputFile, refuseInputs } from "../formats/files.ts";
import { count, counted, duration } from "../report/content/numbers.ts";
import { prepareFolder } from "../report/figures/files.ts";
import { checkDestination, reportChunks, saveReport, saveReportFigures } from "../report/save.ts";
import { briefOf } from "../report/study/briefs.ts";
import { gapsOf, remarksOf, slowRunsOf } from "../report/study/document.ts";
import type { StudyReport } from "../report/study/record.ts";
import { legendOf, summaryTable } from "../report/study/tables.ts";
import { changesSince, inputsOf, planOfFile } from "../study/file.ts";
import { Journal, journalPathOf } from "../study/journal.ts";
import { completeStudy } from "../study/run.ts";
import { Study } from "../study/study.ts";
import { servePool } from "../worker/pool.ts";
import { EXIT, exitCodeOf } from "./exit-codes.ts";
import { refuseTwins } from "./outputs.ts";
import { complain, interruption, printError, printLine, showProgress } from "./terminal.ts";
import { printTable } from "./text-table.ts";

export interface StudyFlags {
  report?: string[];
  figures?: string;
  jobs?: number;
  journal?: string | false;
  fresh?: boolean;
  json?: boolean;
}

export async function runStudyFile(path: string, flags: StudyFlags): Promise<void> {
  const { report: outputs = [], figures, jobs, fresh, json } = flags;
  const { plan, earlier } = planOfFile(path, readInputFile(path));
  const journalPath = flags.journal ?? journalPathOf(path);
  const written = journalPath ? [...outputs, journalPath] : outputs;
  refuseInputs(written, [path, ...inputsOf(plan)]);
  refuseTwins(written);
  for (const output of outputs) checkDestination(output);
  if (figures) prepareFolder(figures);

  const journal = journalPath ? await Journal.open(journalPath) : new Journal();
  if (fresh) journal.clear();
  const study = await Study.open(plan, journal);
  if (study.runs.size > 0)
    printError(
      `${count(study.runs.size)} of ${counted(study.size, "run")} are in ${journalPath} already; --fresh makes them again.`,
    );
  const [signal, pool] = [interruption(true), servePool()];
  await completeStudy(study, { pool, jobs, signal, onRun: progressOf(study) });
  pool.killAll();

  const report = study.report();
  if (json) for (const chunk of reportChunks(report)) process.stdout.write(chunk);
  else printSummary(report);
  for (const text of [journal.failure, ...(earlier ? changesSince(earlier, report) : [])])
    if (text) printError(`Warning: ${text}`);
  if (signal.aborted && journalPath) printError("Run the same command again to go on.");

  const codes = new Set(
    report.runs.map(({ status }) => (status === "error" ? EXIT.badInput : exitCodeOf(status))),
  );
  const fail = (error: unknown) => (printError(complain(error).message), codes.add(EXIT.badInput));
  // Stopping at once must not cost an earlier report.
  if (report.runs.length > 0) {
    refuseInputs(outputs, inputsOf(plan));
    for (const output of outputs) await saveReport(output, report).catch(fail);
    if (figures) await saveReportFigures(figures, report).catch(fail);
  }
  const worst = codes.has(EXIT.badInput) ? EXIT.badInput : Math.max(0, ...codes);
  process.exitCode = signal.aborted ? EXIT.interrupted : worst;
}

/** A terminal has one line that changes. A log gets one for each tenth of the work. */
function progressOf(study: Study): () => void {
  const [began, before] = [performance.now(), study.runs.size];
  let tenths = Math.floor((10 * before) / study.size);
  return () => {
    const [done, seconds] = [study.runs.size, (performance.now() - began) / 1000];
    const left = (seconds * (study.size - done)) / Math.max(1, done - before);
    const estimate = left >= 1 ? `, about ${duration(Math.ceil(left))} left` : "";
    const text = `${count(done)} of ${counted(study.size, "run")} in ${duration(seconds)}${estimate}`;
    const reached = Math.floor((10 * done) / study.size);
    if (process.stderr.isTTY) showProgress(text);
    else if (reached > tenths) printError(text);
    tenths = reached;
  };
}

function printSummary(report: StudyReport): void {
  const briefs = report.runs.map(briefOf);
  printTable(summaryTable(report, briefs));
  printLine(`\n${legendOf(report, briefs)}`);
  for (const text of slowRunsOf(report)) printLine(`\nCovered, yet not superlinear: ${text}`);
  for (const text of [...remarksOf(report), ...gapsOf(report)]) printError(text);
}
