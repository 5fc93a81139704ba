import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { checkWritable, writeAtomically } from "../formats/files.ts";
import type { ProblemFile } from "../formats/problem-file.ts";
import { InputError } from "../problem/input-error.ts";
import type { Keeper } from "../problem/outcome.ts";
import { decodeFrame, encodeFrame } from "../worker/frames.ts";

// One line with the format's version and two SHA-256 hashes, of the problem's file and of what
// follows. That is a frame of docs/protocol.md.
const FORMAT_VERSION = 1;
const HEAD = /^conewalk checkpoint (\d+)(?: (\w{64}) (\w{64})\n)?/;

/** Saving takes at most this share of the time, and happens at most once a second. */
const SHARE_OF_TIME = 0.02;

const hashOf = (chunks: Uint8Array[]) =>
  chunks.reduce((hash, chunk) => hash.update(chunk), createHash("sha256")).digest("hex");

export function keeperAt(
  path: string,
  problemBytes: Uint8Array,
  file: ProblemFile,
  warn: (text: string) => void,
): Keeper {
  if (file.driver)
    throw new InputError("a checkpoint is of one solve, so convert a model or script first", path);
  checkWritable(path);
  const problem = hashOf([problemBytes]);
  let due = performance.now() + 1000;
  return {
    saved: existsSync(path) ? read(path, problem) : undefined,
    isDue: () => performance.now() >= due,
    save(checkpoint) {
      const began = performance.now();
      try {
        const frame = encodeFrame(checkpoint);
        const head = `conewalk checkpoint ${FORMAT_VERSION} ${problem} ${hashOf(frame)}\n`;
        writeAtomically(path, [head, ...frame]);
      } catch (error) {
        // A full disk must not cost the run as well.
        if (!(error instanceof InputError)) throw error;
        warn(`Warning: no checkpoint was saved: ${error.message}`);
      }
      due = began + Math.max(1000, (performance.now() - began) / SHARE_OF_TIME);
    },
  };
}

function read(path: string, wanted: string): object {
  const bytes = readFileSync(path);
  const [head = "", version, problem, content] = HEAD.exec(bytes.toString("latin1", 0, 200)) ?? [];
  const frame = bytes.subarray(head.length);
  const fault =
    (!version && "this is not a checkpoint, and is left as it is") ||
    (Number(version) > FORMAT_VERSION &&
      `this checkpoint has format ${version}; update Conewalk to resume from it`) ||
    (content !== hashOf([frame]) && "this checkpoint is damaged; delete it to start afresh") ||
    (problem !== wanted && "this checkpoint is of another problem");
  if (fault) throw new InputError(fault, path);
  return decodeFrame(frame) as object;
}
