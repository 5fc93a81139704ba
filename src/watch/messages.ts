// A watched run is one request to a window, whose body is frames: an `Arrival`, and then the run's
// events. The window answers at once, and writes a byte to its answer if the user cancels.
import type { Options } from "../problem/options.ts";
import type { ProblemRecord } from "../report/report.ts";

export interface Arrival {
  problem: ProblemRecord;
  bytes: Uint8Array;
  siblings: [name: string, bytes: Uint8Array][];
  options: Options;
  initial?: { name: string; bytes: Uint8Array };
}

/** For callers that pass no options. */
export function isWatchAsked(): boolean {
  return !/^(|0|false|no|off)$/i.test(process.env.CONEWALK_WATCH ?? "");
}
