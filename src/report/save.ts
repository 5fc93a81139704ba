import { extname } from "node:path";
import { checkWritable, writeAtomically } from "../formats/files.ts";
import { InputError } from "../problem/input-error.ts";
import type { Document } from "./content/document.ts";
import { reportDocument, reportFigures } from "./content/report-document.ts";
import { releaseName } from "./content/words.ts";
import { saveFigures } from "./figures/files.ts";
import { REPORT_FORMATS, type ReportFormat } from "./report.ts";
import { briefOf } from "./study/briefs.ts";
import { studyCsv } from "./study/csv.ts";
import { provenanceOf, studyDocument } from "./study/document.ts";
import { studyFigures } from "./study/figures.ts";
import type { SavedReport } from "./study/record.ts";
import { reportCsv } from "./writers/csv.ts";
import { documentHtml } from "./writers/html.ts";
import { documentLatex } from "./writers/latex.ts";

export function formatOf<Format extends string>(path: string, formats: readonly Format[]): Format {
  const format = formats.find((known) => `.${known}` === extname(path).toLowerCase());
  if (format) return format;
  const endings = formats.map((known) => `.${known}`).join(", ");
  throw new InputError(`the name must end in one of ${endings}`, path);
}

/** Lets a command fail before its work rather than after it. */
export function checkDestination(path: string, formats: readonly string[] = REPORT_FORMATS): void {
  formatOf(path, formats);
  checkWritable(path);
}

export async function renderDocument(document: Document, format: "html" | "pdf" | "tex") {
  if (format === "pdf") return (await import("./writers/pdf.ts")).documentPdf(document);
  return format === "html" ? documentHtml(document) : documentLatex(document);
}

/** JSON, a run at a time, since a large study is longer than a string can be. */
export function* reportChunks({ runs, ...head }: SavedReport): Generator<string> {
  yield `${JSON.stringify(head).slice(0, -1)},"runs":[`;
  for (const [k, run] of runs.entries()) yield (k > 0 ? "," : "") + JSON.stringify(run);
  yield "]}\n";
}

export async function renderReport(
  report: SavedReport,
  format: ReportFormat,
): Promise<string | Buffer> {
  if (!REPORT_FORMATS.includes(format))
    throw new InputError(`the format must be one of ${REPORT_FORMATS.join(", ")}`);
  if (format === "json") return [...reportChunks(report)].join("");
  if (format === "csv") return "study" in report ? studyCsv(report) : reportCsv(report);
  return renderDocument("study" in report ? studyDocument(report) : reportDocument(report), format);
}

export async function saveReport(
  path: string,
  report: SavedReport,
  format = formatOf(path, REPORT_FORMATS),
): Promise<void> {
  writeAtomically(
    path,
    format === "json" ? reportChunks(report) : [await renderReport(report, format)],
  );
}

export async function saveReportFigures(folder: string, report: SavedReport): Promise<void> {
  if ("study" in report)
    return saveFigures(
      folder,
      studyFigures(report, report.runs.map(briefOf)),
      provenanceOf(report),
    );
  const { command, problem } = report;
  const origin = [`With ${releaseName(report)}:`, command, `${problem.sha256}  ${problem.name}`];
  return saveFigures(folder, reportFigures(report), origin);
}
