import type { Options } from "../problem/options.ts";
import type { Problem as Pair } from "../problem/problem.ts";
import type { Iteration } from "../problem/result.ts";
import type { Sdlcp } from "../problem/sdlcp.ts";
import type { Steering } from "../worker/messages.ts";
import type { Answer, Problem } from "./types.ts";

/** A file, with the data files that it loads. */
export interface Files {
  name: string;
  bytes: Uint8Array;
  siblings: Map<string, Uint8Array>;
  /** Whether other siblings are read from beside the file. */
  onDisk: boolean;
}

/** All that a worker needs to make a problem again. */
export type Recipe = Files | { pair: Pair } | { sdlcp: Sdlcp };

/** What each job takes and gives. */
export interface Jobs {
  read: (input: Files) => Promise<{ problem: Problem; siblings: Files["siblings"] }>;
  solve: (
    input: { recipe: Recipe; options: Options; isWatched: boolean },
    steering: Steering<Iteration>,
  ) => Promise<Answer<unknown>>;
}

export type JobInput<Name extends keyof Jobs> = Parameters<Jobs[Name]>[0];

export type JobOutput<Name extends keyof Jobs> = Awaited<ReturnType<Jobs[Name]>>;

/** The bytes on a worker's standard input that answer each row. */
export const GO_ON = 1;
export const STOP = 2;
