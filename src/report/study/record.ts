// A study as it is written, as it is laid out, and as it is reported. All of it is plain data.
import type { Recipe } from "../../generate/recipe.ts";
import type { Options } from "../../problem/options.ts";
import type { Result } from "../../problem/result.ts";
import type { FileHash, FinishedRun, ProblemRecord, Report } from "../report.ts";

export const MEASURES = ["order", "iterations", "seconds"] as const;
export type Measure = (typeof MEASURES)[number];

export type Seeds = { from: number; to: number } | number[];

/** A path, or a generated family. Entries with the same `family` are summed up together. */
export type ProblemEntry =
  | string
  | { file: string; family?: string }
  | { generate: Partial<Omit<Recipe, "seed">>; seeds?: Seeds; family?: string };

/** A study's file. See docs/studies.md. */
export interface StudyFile {
  formatVersion: 1;
  title?: string;
  description?: string;
  problems: ProblemEntry[];
  options?: Record<string, unknown>;
  /** An option's values; or, under any other name, groups of options that go together. */
  vary?: Record<string, unknown[]>;
  /** Whether runs take turns, and short ones are repeated, so that their times are fair. */
  timed?: boolean;
  /** What the figures lead with. */
  measure?: Measure;
}

export interface StudyProblem {
  /** The path as written, or a name that all seeds of a recipe share. */
  name: string;
  family: string;
  recipe?: Recipe;
  /** Once it has been read. */
  record?: ProblemRecord;
  dataFiles?: FileHash[];
}

export type LevelValue = string | number | boolean | null;

/** Something that is varied. A `label` stands under the factor's name, and a `phrase` by itself. */
export interface Factor {
  name: string;
  levels: { value: LevelValue; label: string; phrase: string }[];
}

/** One combination, with its level of each factor. */
export interface Setting {
  levels: number[];
  options: Options;
  /** The name of the user's own rule. */
  rule?: string;
}

/** Run number k is of problem ⌊k / s⌋ under setting k mod s, where s counts the settings. */
export interface Layout {
  /** Of its file, without the folder. */
  name: string;
  study: StudyFile;
  problems: StudyProblem[];
  factors: Factor[];
  settings: Setting[];
}

export type RunEnd = (Result & { id: string }) | { status: "error"; error: string };

/** `problem`, `seed` and `varied` say again what `index` does, for scripts. */
export type StudyRun = RunEnd & {
  index: number;
  problem: string;
  seed?: number;
  varied: Record<string, LevelValue>;
};

/** Every format is written from this, and the JSON format is this. Runs yet to be made are absent. */
export interface StudyReport extends Layout {
  formatVersion: 1;
  version: string;
  build: string;
  command: string;
  runs: StudyRun[];
}

export type SavedReport = Report | StudyReport;

export const runCount = ({ problems, settings }: Record<"problems" | "settings", unknown[]>) =>
  problems.length * settings.length;

export function placeOf({ settings }: Layout, index: number) {
  return { problem: Math.floor(index / settings.length), setting: index % settings.length };
}

export function problemLabel({ name, recipe }: StudyProblem): string {
  return recipe ? `${name}, seed ${recipe.seed}` : name;
}

export function settingLabel({ factors }: Layout, { levels }: Setting): string {
  return factors.map((factor, k) => factor.levels[levels[k]].phrase).join(", ") || "All runs";
}

/** A run as it stands outside a study. Empty for one that failed. */
export function recordOf(report: StudyReport, run: StudyRun): FinishedRun[] {
  if (run.status === "error") return [];
  const place = placeOf(report, run.index);
  const { record, dataFiles = [] } = report.problems[place.problem];
  const placing = ["index", "problem", "seed", "varied", "id"];
  const result = Object.fromEntries(Object.entries(run).filter(([key]) => !placing.includes(key)));
  const [input, { options }] = [
    { sha256: record!.sha256, dataFiles },
    report.settings[place.setting],
  ];
  return [{ id: run.id, input, options, result: result as unknown as FinishedRun["result"] }];
}
