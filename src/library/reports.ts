// The writers are loaded on demand, which keeps importing the library quick.
import { readInputFileAsync } from "../formats/files.ts";
import { InputError } from "../problem/input-error.ts";
import type { Report, ReportFormat } from "../report/report.ts";
import type { StudyReport } from "../report/study/record.ts";
import { originOf } from "./recipes.ts";
import type { Answer } from "./types.ts";

const writers = () => import("../report/save.ts");

/** Puts answers to one problem side by side, with other solvers' `logs`. They may come from several calls. */
export async function createReport(
  answers: readonly Answer<unknown>[],
  { logs = [] }: { logs?: readonly string[] } = {},
): Promise<Report> {
  const origins = Array.from(answers, originOf);
  if (origins.length === 0) throw new InputError("a report needs a list of at least one answer");
  if (origins.some(({ run }) => run.input.sha256 !== origins[0].run.input.sha256))
    throw new InputError("the answers in a report must be to one problem; a study takes many");
  const [{ problem }] = origins;
  const { importedRuns } = await import("../report/imported.ts");
  const runs = origins.map(({ run }) => run);
  for (const path of logs) runs.push(...importedRuns(path, await readInputFileAsync(path)));
  return (await import("../report/build.ts")).buildReport(problem, runs);
}

/** Reads a JSON report, of one problem or of a study. */
export async function readReport(path: string): Promise<Report | StudyReport> {
  const { readSavedReport } = await import("../report/read.ts");
  return readSavedReport(path, await readInputFileAsync(path));
}

/** Bytes for a PDF, and text for the others. */
export async function renderReport(
  report: Report | StudyReport,
  format: ReportFormat,
): Promise<string | Uint8Array> {
  return (await writers()).renderReport(report, format);
}

/** The path's ending chooses the format. */
export async function saveReport(path: string, report: Report | StudyReport): Promise<void> {
  return (await writers()).saveReport(path, report);
}

/** Writes each figure as PDF, SVG and PGFPlots, and its data as CSV. */
export async function saveFigures(folder: string, report: Report | StudyReport): Promise<void> {
  return (await writers()).saveReportFigures(folder, report);
}
