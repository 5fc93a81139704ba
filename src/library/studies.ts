import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { readInputFileAsync } from "../formats/files.ts";
import { InputError } from "../problem/input-error.ts";
import type { StudyReport } from "../report/study/record.ts";
import type { ServedIterate } from "../serve/messages.ts";
import { parseProblem } from "./problems.ts";
import { Rules } from "./rules.ts";
import type { GeneratorRecipe, Problem, StudyDefinition, StudyOptions } from "./types.ts";
import { workers } from "./workers.ts";

/** Runs a study, from its file or as an object. After an abort, the report has the finished runs. */
export async function runStudy(
  study: string | URL | StudyDefinition,
  { onRun, signal, jobs, journal, fresh, folder = ".", ...others }: StudyOptions = {},
): Promise<StudyReport> {
  const [stray] = Object.keys(others);
  if (stray) throw new InputError(`runStudy has no option ${stray}; a solver's go in the study`);
  if (jobs !== undefined && !(Number.isInteger(jobs) && jobs > 0))
    throw new InputError("jobs must be a whole number above 0");
  const studies = await import("../study/index.ts");
  const given = study instanceof URL ? fileURLToPath(study) : study;
  const isPath = typeof given === "string";
  const rules = new Rules();
  const plan = isPath
    ? studies.planOfFile(given, await readInputFileAsync(given)).plan
    : studies.planOf("study.json", rules.allNamed(given), studies.locatorIn(resolve(folder)));
  const path = journal ?? (isPath && studies.journalPathOf(given));
  const kept = path ? await studies.Journal.open(path) : new studies.Journal();
  if (fresh) kept.clear();
  const made = await studies.Study.open(plan, kept, rules.sources);
  await studies.completeStudy(made, {
    ...{ pool: workers(), jobs, signal },
    choose: ({ rule, facts, iterate }) => rules.choose(rule, facts, iterate as ServedIterate),
    onRun: (run) => onRun?.(run, made.runs.size, made.size),
  });
  if (kept.failure) console.error(`Warning: ${kept.failure}`);
  return made.report();
}

/** The SDPA file of a seeded feasibility problem. Its first line says how to make it again. */
export async function generateText(recipe: GeneratorRecipe = {}): Promise<string> {
  return (await generated(recipe)).bytes.toString();
}

/** The problem that a study makes of this recipe. */
export async function generateProblem(recipe: GeneratorRecipe = {}): Promise<Problem> {
  const { name, bytes } = await generated(recipe);
  return parseProblem(bytes, { name });
}

async function generated(recipe: GeneratorRecipe) {
  const { checkedRecipe } = await import("../study/index.ts");
  return (await import("../generate/generate.ts")).generatedInput(checkedRecipe(recipe));
}
