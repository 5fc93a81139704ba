import { existsSync, readFileSync } from "node:fs";
import type { Checkpoint } from "../engines/interior/checkpoint.ts";
import { writeAtomically } from "../formats/files.ts";
import type { ProblemFile } from "../formats/problem-file.ts";
import { InputError } from "../problem/input-error.ts";
import type { Keeper } from "../problem/outcome.ts";
import type { InputHashes } from "../report/report.ts";
import { decodeFrame, encodeFrame } from "../worker/frames.ts";
import { hashOf } from "./open-recipe.ts";

// One line with the format's version and two SHA-256 hashes, of the problem's file and of what
// follows. That is a frame of docs/protocol.md.
const FORMAT_VERSION = 1;
const HEAD = /^conewalk checkpoint (\d+)(?: (\w{64}) (\w{64})\n)?/;

/** Saving takes at most this share of the time, and happens at most once a second. */
const SHARE_OF_TIME = 0.02;

export function keeperAt(
  path: string,
  { sha256: problem }: InputHashes,
  file: ProblemFile,
  warn: (text: string) => void,
): Keeper & { savedHash?: string } {
  if (file.driver)
    throw new InputError("a checkpoint is of one solve, so convert a model or script first", path);
  let due = performance.now() + 1000;
  return {
    ...(existsSync(path) && read(path, problem)),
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

/** Whether the file is from a version that took every block as real. */
export function predatesHermitianBlocks(path: string, { sha256 }: InputHashes): boolean {
  const { recipe } = (existsSync(path) ? read(path, sha256).saved : {}) as Partial<Checkpoint>;
  return recipe !== undefined && recipe[1].complex === undefined;
}

function read(path: string, wanted: string) {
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
  return { saved: decodeFrame(frame) as object, savedHash: content };
}
