import { buildReport } from "../report/build.ts";
import type { FinishedRun, ProblemRecord } from "../report/report.ts";
import { saveReport } from "../report/save.ts";
import type { StudyReport } from "../report/study/record.ts";
import { notebookHtml } from "../report/writers/notebook.ts";

/** Made of what earlier jobs gave out. */
export type ReportInput = (StudyReport | { problem: ProblemRecord; runs: FinishedRun[] }) & {
  path?: string;
};

/** Writes a report, or without a path gives the HTML that a notebook shows. */
export async function report({ path, ...given }: ReportInput) {
  const built = "study" in given ? given : buildReport(given.problem, given.runs);
  return path === undefined ? notebookHtml(built) : saveReport(path, built);
}
