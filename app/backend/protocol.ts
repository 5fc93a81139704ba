// What passes between the page and the backend, over either host. The backend owns all state; the
// page mirrors it from events, so a reload loses nothing.
import type { z } from "zod";
import type { Direction, Options, PrecisionChoice } from "../../src/problem/options.ts";
import type { Block } from "../../src/problem/problem.ts";
import type { Iteration, Result } from "../../src/problem/result.ts";
import type { XY } from "../../src/report/figures/figure.ts";
import type { Glimpse, ProblemRecord } from "../../src/report/report.ts";
import type { Brief } from "../../src/report/study/briefs.ts";
import type { Layout, StudyFile, StudyProblem } from "../../src/report/study/record.ts";
import type { Fault } from "../../src/worker/messages.ts";
import type { lookSchema, preferencesSchema, purposeSchema, REQUESTS } from "./requests.ts";

export type { Fault };

export interface MemoryNeeds {
  /** For the low-rank method, where that is likely to work. */
  lowRank?: number;
  needed: Record<Direction, Record<PrecisionChoice, number>>;
  available: number;
}

export interface FileState {
  id: string;
  name: string;
  /** Null for an upload, an example or a new model. */
  path: string | null;
  /** While the file is first read, and while an edit is checked. */
  reading: boolean;
  problem?: ProblemRecord;
  /** While it is `outdated`, the problem that its runs answer. */
  solved?: ProblemRecord;
  memory?: MemoryNeeds;
  fault?: Fault;
  /** A reopened report has runs, but no problem to run again. */
  isReport?: boolean;
  model?: {
    text: string;
    /** Counts the edits. `author` is the page that made the last. */
    revision: number;
    author?: string;
    unsaved: boolean;
    dataFiles: string[];
    /** Why the unsaved text has no copy on disk. */
    draftFailure?: string;
  };
  /** Whether the model or its data have changed since its runs. */
  outdated?: boolean;
  /** Whether it came from another program, and the user has not worked in it yet. */
  isWatched?: boolean;
  example?: Example;
  /** The name of the `.sol` file that the next runs start from. */
  initial?: string;
  /** Of the study that it was opened from. */
  setId?: string;
}

/** Requests and events call a study a set, as they did before it could be more than a list of files. */
export interface StudyState {
  id: string;
  name: string;
  /** Null for an upload, an example or a new study. */
  path: string | null;
  study: StudyFile;
  /** A mistake in it, or what stopped it. */
  fault?: Fault;
  warning?: string;
  unsaved: boolean;
  isRunning: boolean;
  isReport: boolean;
  /** For each of its files, the id that its tab has once it is given the focus. */
  fileIds: string[];
  /** What each problem is run with. */
  runs: Options[];
}

/** With a `layout`, all of a study's runs. Otherwise the latest, and their problems as read. */
export interface StudyRuns {
  setId: string;
  layout?: Layout;
  briefs: Brief[];
  problems: [index: number, problem: StudyProblem][];
}

export interface RunState {
  id: string;
  fileId: string;
  style: number;
  /** Of a run from a report. Others are named by what sets them apart. */
  label?: string;
  /** Whether it answers another text or other data than the runs that are shown. */
  isShelved?: boolean;
  options: Options;
  initial?: string;
  phase: "queued" | "running" | "ended";
  /** Whether its time has yet to be measured beside those of the other runs. */
  awaitsRepeats?: boolean;
  /** Until it has ended, its solver is then handing in the best iterate. */
  cancelled?: boolean;
  activity?: string;
  /** What a script has printed, until that is in the result. */
  output?: string;
  /** In milliseconds since 1970. */
  startedAt?: number;
  /** Of the solver's own process. */
  pid?: number;
  /** A run with the same options, which this one displaces once it has a result. */
  replaces?: string;
  iterations: Iteration[];
  glimpses: Glimpse[];
  /** Without `iterations`, which are above. */
  result?: Omit<Result, "iterations">;
  hasSolution?: boolean;
  /** Why there is no result, or what stopped a script after the solves that are in it. */
  failure?: string;
  /** The same with its place, where the input is at fault. */
  fault?: Fault;
}

export type ViewName =
  "problem" | "model" | "convergence" | "steps" | "eigenvalues" | "path" | "results";

export interface Example {
  id: string;
  group: "method" | "model";
  title: string;
  /** What it shows. */
  text: string;
  view: ViewName;
  runs: Partial<Options>[];
  picture?: Picture;
}

/** A small chart without axes, as SVG paths in a box of 120 by 56. */
export type Picture = { path: string; colour: string; isFilled?: boolean; isFaint?: boolean }[];

export interface BlockView extends Block {
  /** Then X has only the eigenvalues of its factor, and Y has none, and no rank. */
  isFactored?: true;
  /** Largest first, and evenly sampled where there are many. */
  eigenvalues: { X: number[]; Y: number[] };
  rank: { X: number; Y: number };
  /** The top left corner; one column for a diagonal or free block. */
  corner: { X: number[][]; Y: number[][] };
  /** Its imaginary part, in a Hermitian block. */
  imaginary?: BlockView["corner"];
}

export interface SolutionView {
  y: number[];
  blocks: BlockView[];
  /** In the whole solution, of which the above may be a part. */
  constraintCount: number;
  blockCount: number;
}

/** The feasible set of y, seen along all but two of its variables. */
export interface Shadow {
  outline: XY[];
  /** Whether it goes on beyond the frame that was asked for. */
  clipped: boolean;
}

export type Preferences = z.infer<typeof preferencesSchema>;
export type Look = z.infer<typeof lookSchema>;
/** What files are for, that are given to a tab. */
export type Purpose = z.infer<typeof purposeSchema>;

/** Where a file went. The browser host gives an address to download it from. */
export interface Saved {
  name: string;
  url?: string;
}

export type RequestName = keyof typeof REQUESTS;
export type Payload<Name extends RequestName> = z.infer<(typeof REQUESTS)[Name]>;

interface Answers {
  /** How many of the runs were kept as they are, for their proofs. */
  run: number;
  saveModel: Saved | null;
  saveReport: Saved | null;
  saveSolution: Saved | null;
  saveCertificate: Saved | null;
  saveImage: Saved | null;
  saveSummary: Saved | null;
  saveFigure: Saved | null;
  saveStudy: Saved | null;
  exportStudy: Saved | null;
  /** The id of the run, in the tab that now has the focus. */
  openRun: string | undefined;
  viewSolution: SolutionView;
  findShadow: Shadow;
}
export type Answer<Name extends RequestName> = Name extends keyof Answers ? Answers[Name] : void;

export type Handlers = {
  [Name in RequestName]: (payload: Payload<Name>) => Answer<Name> | Promise<Answer<Name>>;
};

/** Asks where a file of this name should go, and has it written there. Null if the user declines. */
export type SaveAs = (
  name: string,
  write: (path: string, isDownload: boolean) => unknown,
) => Promise<Saved | null>;

/** A refusal is an ordinary reply, so that neither host dresses it as a transport error. */
export type Reply = { answer?: unknown } | { fault: Fault };

export type CommandName =
  | "open"
  | "new-model"
  | "new-study"
  | "save"
  | "save-as"
  | "export"
  | "close"
  | "home"
  | "next-tab"
  | "previous-tab"
  | "run"
  | "cancel"
  | "shortcuts"
  | `view-${ViewName}`;

export interface Snapshot {
  version: string;
  files: FileState[];
  sets: StudyState[];
  studyRuns: StudyRuns[];
  runs: RunState[];
  looks: Record<string, Look | undefined>;
  focus: string | null;
  recent: string[];
  examples: Example[];
  preferences: Preferences;
}

export type BackendEvent =
  | ({ type: "snapshot" } & Snapshot)
  | { type: "file"; file: FileState }
  | { type: "set"; set: StudyState }
  | ({ type: "studyRuns" } & StudyRuns)
  | { type: "focus"; fileId: string }
  | { type: "closed"; fileId: string }
  | { type: "run"; run: RunState }
  | { type: "row"; runId: string; index: number; row: Iteration; glimpse?: Glimpse }
  | { type: "output"; runId: string; text: string }
  | { type: "removed"; runId: string }
  | { type: "recent"; recent: string[] }
  | { type: "preferences"; preferences: Preferences }
  /** From a native menu. */
  | { type: "command"; command: CommandName };

export type Emit = (event: BackendEvent) => void;

/** What the page needs of its host. */
export interface Bridge {
  kind: "desktop" | "browser";
  request(name: RequestName, payload: unknown): Promise<Reply>;
  /** The first event is a snapshot. `onLost` is called when the backend can no longer be reached. */
  subscribe(listener: Emit, onLost: () => void): void;
  /** Opens dropped files, or gives them to a tab for a `purpose`. They may be a `folder`'s. */
  openFiles(files: File[], purpose?: Purpose, folder?: string): Promise<Reply>;
  /** The same, from a dialog. */
  chooseFiles(purpose?: Purpose): Promise<Reply>;
}
