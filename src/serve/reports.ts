import { buildReport } from "../report/build.ts";
import type { FinishedRun, ProblemRecord } from "../report/report.ts";
import { saveReport } from "../report/save.ts";
import { notebookHtml, runParts } from "../report/writers/notebook.ts";

/** Made of what earlier jobs gave out. */
export interface ReportInput {
  problem: ProblemRecord;
  runs: FinishedRun[];
  path?: string;
}

/** Writes a report, or without a path gives the HTML that a notebook shows. */
export async function report({ problem, runs, path }: ReportInput) {
  const built = buildReport(problem, runs);
  return path === undefined ? notebookHtml(runParts(built)) : saveReport(path, built);
}
