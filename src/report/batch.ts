import { version } from "../../package.json";
import { writeAtomically } from "../formats/files.ts";
import type { Direction } from "../problem/options.ts";
import { type Result, worstError } from "../problem/result.ts";
import type { Document, Part } from "./content/document.ts";
import { counted } from "./content/numbers.ts";
import { type Column, RESULT_COLUMNS, type Table, tabulate } from "./content/tables.ts";
import { DIRECTION_NAMES, STATUS_NAMES } from "./content/words.ts";
import { figureSvg } from "./figures/svg.ts";
import { performanceProfile, profileCsv, profileFigure, profileTable } from "./profile.ts";
import type { FinishedRun } from "./report.ts";
import { formatOf, renderDocument } from "./save.ts";
import { csvText } from "./writers/csv.ts";

export const SUMMARY_FORMATS = ["csv", "html", "pdf", "tex"] as const;
export const PROFILE_FORMATS = ["svg", "csv"] as const;

/** What became of one of several files. */
export interface BatchEntry {
  file: string;
  results: Result[];
  /** For each result, its hashes, options and start. */
  records?: Omit<FinishedRun, "result">[];
  /** Why it could not be read or run. */
  error?: string;
}

interface Row {
  file: string;
  result?: Result;
  error?: string;
}

const rowsOf = (batch: BatchEntry[]): Row[] =>
  batch.flatMap(({ file, results, error }) => [
    ...results.map((result) => ({ file, result })),
    ...(error === undefined ? [] : [{ file, error }]),
  ]);

export function batchTable(batch: BatchEntry[]): Table {
  const ifRun = ([title, cell]: Column<Result>): Column<Row> => [
    title,
    ({ result }, k) => (result ? cell(result, k) : ""),
  ];
  const columns: Column<Row>[] = [
    ["File", ({ file }) => file],
    ifRun(["Direction", (result) => DIRECTION_NAMES[result.direction]]),
    ["Status", ({ result }) => (result ? STATUS_NAMES[result.status] : "Error")],
    ...RESULT_COLUMNS.map(ifRun),
  ];
  return tabulate(columns, rowsOf(batch), 3);
}

function batchCsv(batch: BatchEntry[]): string {
  return csvText<Row>(
    {
      file: ({ file }) => file,
      direction: ({ result }) => result?.direction,
      status: ({ result }) => result?.status ?? "error",
      objective: ({ result }) => result?.objective,
      dualObjective: ({ result }) => result?.dualObjective,
      iterations: ({ result }) => result && Math.max(0, result.iterations.length - 1),
      seconds: ({ result }) => result?.seconds,
      worstError: ({ result }) => result && worstError(result),
      order: ({ result }) => result?.convergence?.order,
      method: ({ result }) => result?.method,
      precision: ({ result }) => result?.precision,
      message: ({ result, error }) => error ?? result?.warnings.join(" "),
      leastSeconds: ({ result }) => result?.timing?.least,
      mostSeconds: ({ result }) => result?.timing?.most,
      repeats: ({ result }) => result?.timing?.repeats,
    },
    rowsOf(batch),
  );
}

function batchDocument(batch: BatchEntry[], directions: Direction[]): Document {
  const profile = performanceProfile(
    batch.map(({ results }) => results),
    directions,
  );
  const profileParts: Part[] = [
    { kind: "heading", text: "Performance profile" },
    { kind: "table", table: profileTable(profile) },
    { kind: "figures", figures: [profileFigure(profile)] },
  ];
  return {
    title: `Summary of ${counted(batch.length, "file")}`,
    subtitle: `From Conewalk ${version}`,
    parts: [
      { kind: "table", table: batchTable(batch) },
      ...batch.flatMap(({ error }): Part[] => (error ? [{ kind: "warning", text: error }] : [])),
      ...(directions.length > 1 ? profileParts : []),
    ],
  };
}

export async function saveSummary(
  path: string,
  batch: BatchEntry[],
  directions: Direction[],
  format = formatOf(path, SUMMARY_FORMATS),
) {
  const content =
    format === "csv"
      ? batchCsv(batch)
      : await renderDocument(batchDocument(batch, directions), format);
  writeAtomically(path, [content]);
}

export function saveProfile(
  path: string,
  batch: BatchEntry[],
  directions: Direction[],
  format = formatOf(path, PROFILE_FORMATS),
): void {
  const profile = performanceProfile(
    batch.map(({ results }) => results),
    directions,
  );
  const isCsv = format === "csv";
  writeAtomically(path, [isCsv ? profileCsv(profile) : figureSvg(profileFigure(profile)).svg]);
}
