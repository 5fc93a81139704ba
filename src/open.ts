import { basename, dirname, join } from "node:path";
import { readInputFile } from "./formats/files.ts";
import type { ProblemFile } from "./formats/problem-file.ts";
import { parseProblem } from "./formats/read-problem.ts";
import { unpack } from "./formats/unpack.ts";
import { isModel } from "./script/recognise.ts";
import type { ScriptControls } from "./script/watcher.ts";

/** A file's content, from a disk or from an upload. */
export interface Input {
  /** For messages only. */
  name: string;
  bytes: Buffer;
  /** Reads a file that lies beside this one, such as a model's data. */
  readSibling?: (name: string) => Buffer;
}

export function inputAt(path: string): Input {
  const readSibling = (name: string) => readInputFile(join(dirname(path), basename(name)));
  return { name: path, bytes: readInputFile(path), readSibling };
}

/**
 * Every host opens its files here. Rejects with an `InputError` when the file is at fault.
 * A script runs up to its first solve, under `controls`.
 */
export async function open(
  { name, bytes: packed, readSibling }: Input,
  controls?: ScriptControls,
): Promise<ProblemFile> {
  const bytes = unpack(name, packed);
  if (!isModel(name, bytes))
    return parseProblem(name, bytes, async (source) =>
      (await import("./sdlcp/read.ts")).readSdlcp(source),
    );
  // The language is loaded only here, so that other files start quickly.
  const { readModel } = await import("./script/read.ts");
  return readModel(name, bytes, readSibling, controls);
}
