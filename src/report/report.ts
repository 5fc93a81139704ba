import type { Options } from "../problem/options.ts";
import type { Posed } from "../problem/posed.ts";
import type { Result } from "../problem/result.ts";
import type { ProblemSummary } from "./problem-summary.ts";

export const REPORT_FORMATS = ["json", "csv", "html", "pdf", "tex"] as const;
export type ReportFormat = (typeof REPORT_FORMATS)[number];

export interface ProblemRecord extends ProblemSummary, Pick<Posed, "warnings"> {
  format: string;
  /** Without its folder. */
  name: string;
  /** Of the file's bytes. */
  sha256: string;
}

/** What the window keeps of an iterate, where the problem is small or the user asked. */
export interface Glimpse {
  /** Eigenvalues at evenly spaced ranks, largest first. */
  spectrum?: { X: number[]; Y: number[] };
  y?: number[];
}

export interface FileHash {
  name: string;
  sha256: string;
}

/** Of a problem's file, and of each data or function file that it read. */
export interface InputHashes {
  sha256: string;
  dataFiles: FileHash[];
}

/** The record of a run, which never changes. Repeats time it, and a proof makes another record. */
export interface FinishedRun {
  /** The hash of all that was asked: the input, the options and the start. */
  readonly id: string;
  readonly input: InputHashes;
  readonly options: Options;
  /** The file that it started from. */
  readonly initial?: FileHash;
  readonly result: Result;
}

/** What became of one of several files. */
export function batchEntry(file: string, runs: FinishedRun[], errors: string[]) {
  return {
    file,
    results: runs.map(({ result }) => result),
    /** For each result, what it is the answer to. */
    records: runs.map(({ id, input, options, initial }) => ({ id, input, options, initial })),
    ...(errors.length > 0 && { error: errors.join("\n") }),
  };
}

/** Older reports lack `id`, `dataFiles` and `initial`. */
export interface RunRecord extends Result, Partial<Pick<FinishedRun, "id" | "initial">> {
  dataFiles?: FileHash[];
  label: string;
  /** Picks the run's colour and dash pattern. */
  style: number;
  options: Options;
  /** Repeats this run alone. */
  command: string;
  /** One for each row of `iterations`. */
  glimpses?: Glimpse[];
}

/** Every format is written from this, and the JSON format is this. */
export interface Report {
  formatVersion: 1;
  /** Of Conewalk. */
  version: string;
  /** Tells releases of one version apart. Older reports lack it. */
  build?: string;
  /** Repeats all the runs. */
  command: string;
  problem: ProblemRecord;
  runs: RunRecord[];
}
