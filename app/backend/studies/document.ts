// A study's file as the window holds it, and where the problems that it names lie.
import { basename, dirname, relative, sep } from "node:path";
import { InputError } from "../../../src/problem/input-error.ts";
import { DEFAULT_OPTIONS, type Options } from "../../../src/problem/options.ts";
import type { ProblemEntry, StudyFile } from "../../../src/report/study/record.ts";
import type { FileRecipe } from "../../../src/run/request.ts";
import { locatorIn } from "../../../src/study/locate.ts";
import type { DataFiles, Offer } from "../offers.ts";

/** It outlives a crash. */
export interface StudyDocument {
  id: string;
  name: string;
  /** Null for an upload, an example or a new study. */
  path: string | null;
  study: StudyFile;
  /** Its text as last opened or saved, to tell whether it has been edited. */
  saved: string;
  /** The page may name no other files than these, and those that the study named when it was opened. */
  given: Offer[];
  dataFiles: DataFiles;
  named: string[];
  /** Where the `named` files are looked for. */
  folder?: string;
}

export const textOf = (study: StudyFile) => `${JSON.stringify(study, null, 2)}\n`;

export function pathOfEntry(entry: ProblemEntry): string | undefined {
  return typeof entry === "string" ? entry : "file" in entry ? entry.file : undefined;
}

export function locate(
  { given, dataFiles, named, folder }: StudyDocument,
  name: string,
): FileRecipe {
  const isNamed = named.includes(name);
  // A browser gives the names of files without their folders.
  const offer =
    given.find((each) => each.name === name) ??
    (folder ? undefined : given.find((each) => each.name === name.replace(/^.*[/\\]/, "")));
  if (offer)
    return { name, path: offer.path, siblings: dataFiles, ...(offer.isUpload && { folder: null }) };
  if (folder && isNamed) return locatorIn(folder)(name);
  throw new InputError(`${name} did not come with the study; use "Add files"`);
}

/** The same with paths from a new place. An upload has no path, and keeps its name. */
export function movedTo(document: StudyDocument, path: string): StudyDocument {
  const folder = dirname(path);
  const moved = (name: string) => {
    try {
      const { path: own, folder: upload } = locate(document, name);
      return upload === null ? name : relative(folder, own!).replaceAll(sep, "/");
    } catch {
      return name;
    }
  };
  const problems = document.study.problems.map((entry) =>
    typeof entry === "string"
      ? moved(entry)
      : "file" in entry
        ? { ...entry, file: moved(entry.file) }
        : entry,
  );
  return {
    ...{ ...document, name: basename(path), path, folder },
    study: { ...document.study, problems },
    given: document.given.filter(({ isUpload }) => isUpload),
    named: problems.flatMap((entry) => pathOfEntry(entry) ?? []),
  };
}

/** The options and the variation of a study that runs each problem under each of these. */
export function settingsFrom(runs: Options[]): Pick<StudyFile, "options" | "vary"> {
  const names = Object.keys(DEFAULT_OPTIONS) as (keyof Options)[];
  const varied = names.filter((name) => runs.some((run) => run[name] !== runs[0][name]));
  const fixed = names.filter(
    (name) => !varied.includes(name) && runs[0][name] !== DEFAULT_OPTIONS[name],
  );
  const picked = (run: Options, some: typeof names) =>
    Object.fromEntries(some.map((name) => [name, run[name]]));
  const distinct = [...new Map(runs.map((run) => [JSON.stringify(run), run])).values()];
  return {
    options: picked(runs[0], fixed),
    vary:
      varied.length > 1
        ? { runs: distinct.map((run) => picked(run, varied)) }
        : Object.fromEntries(varied.map((name) => [name, distinct.map((run) => run[name])])),
  };
}
