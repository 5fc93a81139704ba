import { extname } from "node:path";
import { checkWritable, writeAtomically } from "../formats/files.ts";
import { InputError } from "../problem/input-error.ts";
import type { Document } from "./content/document.ts";
import { reportDocument } from "./content/report-document.ts";
import { type Report, REPORT_FORMATS, type ReportFormat } from "./report.ts";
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

export async function renderReport(report: Report, format: ReportFormat): Promise<string | Buffer> {
  if (format === "json") return `${JSON.stringify(report)}\n`;
  return format === "csv" ? reportCsv(report) : renderDocument(reportDocument(report), format);
}

export async function saveReport(
  path: string,
  report: Report,
  format = formatOf(path, REPORT_FORMATS),
): Promise<void> {
  writeAtomically(path, [await renderReport(report, format)]);
}
