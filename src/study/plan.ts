import { basename } from "node:path";
import { readWrittenJson } from "../formats/text/json.ts";
import { InputError } from "../problem/input-error.ts";
import { requireWithin } from "../problem/limits.ts";
import { type Layout, MEASURES, type StudyFile } from "../report/study/record.ts";
import type { FileRecipe, Recipe } from "../run/request.ts";
import { type Blame, Field } from "./checks.ts";
import { MOST_RUNS, problemsOf, tooMany } from "./problems.ts";
import { settingsOf } from "./settings.ts";

const KEYS = [
  "formatVersion",
  "title",
  "description",
  "problems",
  "options",
  "vary",
  "timed",
  "measure",
];
const LONGEST_STUDY = 4_000_000;

/** A study whose every key has been checked, with what it takes to make each of its problems. */
export interface Plan extends Layout {
  sources: Recipe[];
}

/** Gives the file for a path of the study, or throws an `InputError`. */
export type Locate = (path: string) => FileRecipe;

export function readPlan(name: string, bytes: Buffer, locate: Locate): Plan {
  requireWithin("the number of bytes of a study", bytes.length, LONGEST_STUDY, name);
  const json = readWrittenJson(name, bytes);
  return planOf(basename(name), json.value, locate, (path, reason) => json.error(path, reason));
}

/** Refuses whatever would keep a run from starting, so that no mistake shows hours later. */
export function planOf(
  name: string,
  content: unknown,
  locate: Locate,
  blame: Blame = (_, reason) => new InputError(reason),
): Plan {
  const root = new Field(content, blame);
  root.keys();
  const version = root.at("formatVersion");
  if (Number(version.value) > 1)
    throw version.error(
      `this study has format ${Number(version.value)}; update Conewalk to run it`,
    );
  if ((version.value ?? 1) !== 1) throw version.expected("1");
  root.keys(KEYS);
  for (const key of ["title", "description"]) root.at(key).optional()?.text();
  root.at("timed").optional()?.oneOf([true, false]);
  root.at("measure").optional()?.oneOf(MEASURES);

  const { factors, settings } = settingsOf(
    root.at("options").optional(),
    root.at("vary").optional(),
  );
  const entries = problemsOf(root.at("problems"));
  if (entries.length * settings.length > MOST_RUNS) throw tooMany(root.at("problems"));
  return {
    ...{ name, factors, settings },
    study: { formatVersion: 1, ...(content as object) } as StudyFile,
    problems: entries.map(([problem]) => problem),
    sources: entries.map(([{ recipe, name: path }, entry]) =>
      recipe ? { generate: recipe } : { file: entry.checked(() => locate(path)) },
    ),
  };
}
