import { fileURLToPath } from "node:url";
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
  { onRun, signal, jobs, journal, fresh, folder, ...others }: StudyOptions = {},
): Promise<StudyReport> {
  const [stray] = Object.keys(others);
  if (stray) throw new InputError(`runStudy has no option ${stray}; a solver's go in the study`);
  const rules = new Rules();
  const given = study instanceof URL ? fileURLToPath(study) : rules.allNamed(study);
  return (await import("../study/index.ts")).runGiven(given, {
    ...{ pool: workers(), sources: rules.sources, onRun, signal, jobs, journal, fresh, folder },
    choose: ({ rule, facts, iterate }) => rules.choose(rule, facts, iterate as ServedIterate),
  });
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
