// A watched run is one request to a window, whose body is frames: an `Arrival`, and then `News`.
// The window answers at once, and writes a byte to its answer if the user cancels.
import type { ProblemFile } from "../formats/problem-file.ts";
import type { Options } from "../problem/options.ts";
import type { Iteration, Result } from "../problem/result.ts";
import type { ProblemRecord } from "../report/report.ts";

/** A problem, and the file that it came from, if there is one. */
export interface Shown {
  name: string;
  file: ProblemFile;
  bytes?: Buffer;
  siblings: [name: string, bytes: Uint8Array][];
}

export interface Arrival {
  problem: ProblemRecord;
  bytes: Uint8Array;
  siblings: Shown["siblings"];
  options: Options;
}

export type News = { activity: string } | { row: Iteration } | { result: Result };

/** For callers that pass no options. */
export function isWatchAsked(): boolean {
  return !/^(|0|false|no|off)$/i.test(process.env.CONEWALK_WATCH ?? "");
}
