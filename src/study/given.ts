import { resolve } from "node:path";
import { readInputFileAsync } from "../formats/files.ts";
import { InputError } from "../problem/input-error.ts";
import type { StudyReport, StudyRun } from "../report/study/record.ts";
import { planOfFile } from "./file.ts";
import { Journal, journalPathOf } from "./journal.ts";
import { locatorIn } from "./locate.ts";
import { planOf } from "./plan.ts";
import { completeStudy, type StudyControls } from "./run.ts";
import { Study } from "./study.ts";

export interface GivenControls extends Omit<StudyControls, "onRun"> {
  journal?: string | false;
  fresh?: boolean;
  /** What an object's paths are relative to. */
  folder?: string;
  /** The text of each of the caller's own rules. */
  sources: Map<string, string>;
  onRun?: (run: StudyRun, done: number, total: number) => void;
}

/** Runs what a program asks for: the study in the file of that path, or that object. */
export async function runGiven(
  given: unknown,
  { journal, fresh, folder = ".", sources, onRun, ...controls }: GivenControls,
): Promise<StudyReport> {
  const { jobs = 1 } = controls;
  if (!(Number.isInteger(jobs) && jobs > 0))
    throw new InputError("jobs must be a whole number above 0");
  const isPath = typeof given === "string";
  const plan = isPath
    ? planOfFile(given, await readInputFileAsync(given)).plan
    : planOf("study.json", given, locatorIn(resolve(folder)));
  const path = journal ?? (isPath && journalPathOf(given));
  const kept = path ? await Journal.open(path) : new Journal();
  if (fresh) kept.clear();
  const made = await Study.open(plan, kept, sources);
  await completeStudy(made, {
    ...controls,
    onRun: (run) => onRun?.(run, made.runs.size, made.size),
  });
  if (kept.failure) console.error(`Warning: ${kept.failure}`);
  return made.report();
}
