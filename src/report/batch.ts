import { writeAtomically } from "../formats/files.ts";
import type { Direction } from "../problem/options.ts";
import { type Result, worstError } from "../problem/result.ts";
import { RELEASE } from "../release.ts";
import { iterationsOf } from "./content/conclusion.ts";
import { type Document, type Part, section } from "./content/document.ts";
import { chosenOptions } from "./content/facts.ts";
import { counted } from "./content/numbers.ts";
import { type Column, RESULT_COLUMNS, type Table, tabulate } from "./content/tables.ts";
import { DIRECTION_NAMES, releaseName, STATUS_NAMES } from "./content/words.ts";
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
  record?: Omit<FinishedRun, "result">;
  error?: string;
}

const rowsOf = (batch: BatchEntry[]): Row[] =>
  batch.flatMap(({ file, results, records, error }) => [
    ...results.map((result, k) => ({ file, result, record: records?.[k] })),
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
    ["Status", ({ result }) => (result ? statusText(result) : "Error")],
    ...RESULT_COLUMNS.map(ifRun),
  ];
  return tabulate(columns, rowsOf(batch), 3);
}

function statusText({ status, warnings }: Result): string {
  return STATUS_NAMES[status] + (warnings.length > 0 ? ", with a warning" : "");
}

function batchCsv(batch: BatchEntry[]): string {
  return csvText<Row>(
    {
      file: ({ file }) => file,
      direction: ({ result }) => result?.direction,
      status: ({ result }) => result?.status ?? "error",
      objective: ({ result }) => result?.objective,
      dualObjective: ({ result }) => result?.dualObjective,
      iterations: ({ result }) => result && iterationsOf(result),
      seconds: ({ result }) => result?.seconds,
      worstError: ({ result }) => result && worstError(result),
      order: ({ result }) => result?.convergence?.order,
      method: ({ result }) => result?.method,
      precision: ({ result }) => result?.precision,
      message: ({ result, error }) => error ?? result?.warnings.join(" "),
      leastSeconds: ({ result }) => result?.timing?.least,
      mostSeconds: ({ result }) => result?.timing?.most,
      repeats: ({ result }) => result?.timing?.repeats,
      startIterations: ({ result }) => result && iterationsOf({ ...result, iterations: [] }),
      options: ({ record }) => record && chosenOptions(record.options),
      sha256: ({ record }) => record?.input.sha256,
      otherFiles: ({ record }) => record && otherFilesOf(record).join("; "),
      version: () => RELEASE.version,
      build: () => RELEASE.build,
    },
    rowsOf(batch),
  );
}

/** The data files and the start that a run read, each with its hash. */
function otherFilesOf({ input, initial }: Omit<FinishedRun, "result">): string[] {
  const files = [...input.dataFiles, ...(initial ? [initial] : [])];
  return files.map(({ name, sha256 }) => `${name}: ${sha256}`);
}

/** A warning that several runs share is given once. */
function warningsOf({ file, results, error }: BatchEntry): string[] {
  const texts = [...new Set(results.flatMap(({ warnings }) => warnings))].map((text) => {
    const warned = results.filter(({ warnings }) => warnings.includes(text));
    return `${file} (${warned.map(({ direction }) => DIRECTION_NAMES[direction]).join(", ")}): ${text}`;
  });
  return error ? [...texts, error] : texts;
}

/** What it takes to make the runs again. */
function provenanceParts(batch: BatchEntry[]): Part[] {
  const settingsOf = ({ records = [] }: BatchEntry) =>
    records.map(({ options }) => chosenOptions(options));
  const settings = [...new Set(batch.flatMap(settingsOf))];
  const items = batch.flatMap((entry) => {
    const { file, records = [] } = entry;
    const hashes = records.flatMap((record) => [
      `${file}: ${record.input.sha256}`,
      ...otherFilesOf(record),
    ]);
    return [
      ...new Set([
        ...hashes,
        ...(settings.length > 1 ? settingsOf(entry).map((text) => `${file}: ${text}`) : []),
      ]),
    ];
  });
  return [
    ...section("Settings", { kind: "list", items: settings }),
    ...section("The input's SHA-256", { kind: "list", items }),
  ];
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
    subtitle: `From ${releaseName(RELEASE)}`,
    parts: [
      { kind: "table", table: batchTable(batch) },
      ...batch.flatMap(warningsOf).map((text): Part => ({ kind: "warning", text })),
      ...(directions.length > 1 ? profileParts : []),
      ...provenanceParts(batch),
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
