// What is asked of `execute`, and what it tells. Both are plain data, which can cross processes.
import type { Recipe as GeneratorRecipe } from "../generate/recipe.ts";
import type { Options } from "../problem/options.ts";
import type { Problem } from "../problem/problem.ts";
import type { Certificate, Iteration, Repeats, Timing } from "../problem/result.ts";
import type { StepFacts } from "../problem/rule.ts";
import type { Sdlcp } from "../problem/sdlcp.ts";
import type { FinishedRun, InputHashes } from "../report/report.ts";
import type { Fault } from "../worker/messages.ts";
import type { ConicRecipe } from "./conic-file.ts";

/** A file, by its content or its path. Its siblings are the data and function files that it uses. */
export interface FileRecipe {
  name: string;
  bytes?: Uint8Array;
  path?: string;
  siblings?: [name: string, bytesOrPath: Uint8Array | string][];
  /** Where other siblings lie: by default beside `path`, and with null nowhere. */
  folder?: string | null;
}

/** All that it takes to make a problem. The last three are Conewalk's own, and come checked. */
export type Recipe =
  | { file: FileRecipe }
  | { conic: ConicRecipe }
  | { pair: Problem }
  | { sdlcp: Sdlcp }
  | { generate: GeneratorRecipe };

/** One run that is asked for. */
export interface Trial {
  options: Options;
  /** The name of the caller's own step rule, which is asked by `choose` events. */
  rule?: string;
  /** The start, in the layout of a .sol file. */
  initial?: FileRecipe;
  /** Whether its end is kept for a later run, and the id of the run whose end it may start from. */
  warm?: { after?: string };
  /** The file that the run is saved to as it goes, and resumed from. */
  checkpoint?: string;
  /** Whether the answer is rounded to an exact certificate, which its `proof` then describes. */
  certifies?: boolean;
  /** Its share of the cores, where the options leave that open. The answer does not depend on it. */
  threads?: number | null;
  /** For a run that has been made already, and is only to be timed beside the others. */
  earlier?: { timing: Timing; isCold?: boolean };
}

export interface Request {
  /** More than one make a batch, which goes on past a bad one. */
  tasks: { problem: Recipe; trials: Trial[] }[];
  /** Whether short runs are repeated, for fair times. */
  compares?: boolean;
  /** Whether each result has a `profile`. */
  profiles?: boolean;
}

/**
 * Each task gives `reading`, `opened`, its runs, any `timed`, and `closed`. A run begins with
 * `started`, and ends with `finished` or `failed`; or with both, where a script fails after a
 * solve. A `failed` without a trial is the whole task's.
 */
export type RunEvent =
  | { type: "reading" | "closed"; task: number }
  | { type: "opened"; task: number; input: InputHashes }
  | { type: "started"; trial: number; options: Options }
  /** Other work than iterating; how far a long iteration is; a script's printing; an aside. */
  | { type: "activity" | "progress" | "output" | "notice"; text: string }
  /** `index` is the row's place in the `iterations` of its solve. A script may solve many times. */
  | { type: "row"; index: number; row: Iteration }
  /** The listener returns the `StepChoice`. */
  | { type: "choose"; rule: string; facts: StepFacts }
  /** `times` are those of this one run, as a comparison counts them. */
  | { type: "finished"; trial: number; run: FinishedRun; times: Repeats; certificate?: Certificate }
  | { type: "timed"; trial: number; times: Repeats }
  | { type: "failed"; trial?: number; fault: Fault; isInputError: boolean };
