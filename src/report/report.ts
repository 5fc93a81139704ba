import type { ProblemFile } from "../formats/problem-file.ts";
import type { Options } from "../problem/options.ts";
import type { Result } from "../problem/result.ts";
import type { ProblemSummary } from "./problem-summary.ts";

export const REPORT_FORMATS = ["json", "csv", "html", "pdf", "tex"] as const;
export type ReportFormat = (typeof REPORT_FORMATS)[number];

export interface ProblemRecord extends ProblemSummary, Pick<ProblemFile, "format" | "warnings"> {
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

export interface RunRecord extends Result {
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
  /** Repeats all the runs. */
  command: string;
  problem: ProblemRecord;
  runs: RunRecord[];
}
