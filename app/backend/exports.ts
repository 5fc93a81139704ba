import { stemOf } from "../../src/formats/files.ts";
import { buildReport, type ShownRun } from "../../src/report/build.ts";
import { batchEntry, type Report } from "../../src/report/report.ts";
import {
  placeOf,
  problemLabel,
  recordOf,
  type StudyReport,
  type StudyRun,
} from "../../src/report/study/record.ts";
import type { OpenFile } from "./open-file.ts";
import type { Run } from "./runs.ts";

/** The records of those that have one, with the times that the window shows, and in its order. */
function recordsOf(runs: Run[]): ShownRun[] {
  return runs
    .toSorted((a, b) => a.state.style - b.state.style)
    .flatMap(({ record, state: { result, iterations, style, glimpses } }) =>
      record ? { ...record, result: { ...result!, iterations }, style, glimpses } : [],
    );
}

export function reportOf(file: OpenFile, runs: Run[]): Report {
  const { report, state } = file;
  const problem = runs.find((run) => run.state.result && run.problem)?.problem ?? state.problem;
  if (!problem || !runs.some((run) => run.state.result))
    throw new Error("no run that is shown has a result to report");
  if (!report) return buildReport({ ...problem, name: state.name }, recordsOf(runs));
  const logs = buildReport(problem, recordsOf(runs)).runs;
  return { ...report, runs: [...runs.flatMap(({ reported }) => reported ?? []), ...logs] };
}

/** A study, as the command line would have summed up its problems. */
export function batchOf(report: StudyReport) {
  const groups = report.problems.map((): StudyRun[] => []);
  for (const run of report.runs) groups[placeOf(report, run.index).problem].push(run);
  const batch = groups.flatMap((runs, k) => {
    const errors = runs.flatMap((run) => (run.status === "error" ? run.error : []));
    const records = runs.flatMap((run) => recordOf(report, run));
    return runs.length > 0
      ? batchEntry(problemLabel(report.problems[k]), records, [...new Set(errors)])
      : [];
  });
  return { batch, directions: report.settings.map(({ options }) => options.direction) };
}

/** A name to offer for something made from this file, which is safe on every system. */
export function suggestedName(
  { name: own }: { name: string },
  detail: string,
  extension: string,
): string {
  const stem = stemOf(own).slice(0, 60);
  const name = detail && !stem.endsWith(`-${detail}`) ? `${stem}-${detail}` : stem;
  return `${name.replace(/[^\p{L}\p{N}\p{M} ._+()-]|^\./gu, "_")}.${extension}`;
}
