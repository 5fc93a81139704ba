import { basename, join } from "node:path";
import { readInputFile } from "../../../src/formats/files.ts";
import type { ProblemFile } from "../../../src/formats/problem-file.ts";
import { parseStart } from "../../../src/formats/save-solution.ts";
import { type Input, open } from "../../../src/open.ts";
import { InputError } from "../../../src/problem/input-error.ts";
import type { Point } from "../../../src/problem/point.ts";

/** A file as it was when opened or last edited, so that every job sees the same problem. */
export interface Source {
  name: string;
  /** The path of a private copy, or the editor's text. */
  content: { copy: string } | { text: string };
  /** Where a model's data lies: among the files opened with it, by name, or else in its folder. */
  dataFiles: [name: string, path: string][];
  folder: string | null;
  /** The `.sol` file that runs start from. */
  initial?: { name: string; copy: string };
}

export function inputOf({ name, content, dataFiles, folder }: Source): Input {
  const bytes = "text" in content ? Buffer.from(content.text) : readInputFile(content.copy);
  const readSibling = (wanted: string) => {
    const sibling = basename(wanted);
    const path = new Map(dataFiles).get(sibling) ?? (folder && join(folder, sibling));
    if (path) return readInputFile(path);
    throw new InputError('it was not opened with the model; use "Add data files"', sibling);
  };
  return { name, bytes, readSibling };
}

export function openSource(source: Source): Promise<ProblemFile> {
  return open(inputOf(source));
}

export function startOf({ initial }: Source, file: ProblemFile): Point | undefined {
  return initial && parseStart(initial.name, readInputFile(initial.copy), file);
}
