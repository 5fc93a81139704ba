import {
  completeRecipe,
  DRAWS,
  KINDS,
  type Recipe,
  recipeName,
  ZEROS,
} from "../generate/recipe.ts";
import { InputError } from "../problem/input-error.ts";
import { problemLabel, type StudyProblem } from "../report/study/record.ts";
import { Field, isRecord } from "./checks.ts";

/** All of a study's records are held in memory. */
export const MOST_RUNS = 20_000;

const FILES = "Files";

/** Each problem, with the entry that asks for it. */
export function problemsOf(list: Field): [StudyProblem, Field][] {
  const problems = new Map<string, [StudyProblem, Field]>();
  for (const entry of list.items())
    for (const problem of expanded(entry)) {
      const label = problemLabel(problem);
      if (problems.has(label)) throw entry.error(`${label} is in the study already`);
      if (problems.set(label, [problem, entry]).size > MOST_RUNS) throw tooMany(list);
    }
  return [...problems.values()];
}

export const tooMany = (field: Field) =>
  field.error(`this makes more runs than the limit of ${MOST_RUNS}; split the study`);

function expanded(entry: Field): StudyProblem[] {
  if (typeof entry.value === "string") return [{ name: entry.text(), family: FILES }];
  if (!isRecord(entry.value)) throw entry.expected('a path, or an object with "generate"');
  const isFile = entry.keys(["generate", "seeds", "file", "family"]).includes("file");
  const family = entry.at("family").optional()?.text();
  if (isFile) {
    entry.keys(["file", "family"]);
    return [{ name: entry.at("file").text(), family: family ?? FILES }];
  }
  const [generate, seeds] = [entry.at("generate"), entry.at("seeds")];
  const recipe = recipeOf(generate);
  const name = recipeName(recipe);
  return (seeds.optional() ? seedsOf(seeds) : [recipe.seed]).map((seed) => ({
    ...{ name, family: family ?? name },
    recipe: seeds.checked(() =>
      completeRecipe({ draw: "generic", ...(generate.value as object), seed }),
    ),
  }));
}

/** As a study reads it, so that the draw is generic unless it says otherwise. */
export function checkedRecipe(given: unknown): Recipe {
  return recipeOf(new Field(given, (_, reason) => new InputError(reason)));
}

function recipeOf(generate: Field): Recipe {
  const choices = { kind: KINDS, zero: ZEROS, draw: DRAWS };
  const sizes = ["order", "constraints", "rank", "seed"];
  generate.keys([...Object.keys(choices), ...sizes]);
  for (const [key, names] of Object.entries(choices)) generate.at(key).optional()?.oneOf(names);
  for (const key of sizes) generate.at(key).optional()?.whole();
  return generate.checked(() => completeRecipe({ draw: "generic", ...(generate.value as object) }));
}

function seedsOf(seeds: Field): number[] {
  if (Array.isArray(seeds.value)) return seeds.distinct((seed) => seed.whole());
  if (!isRecord(seeds.value))
    throw seeds.expected('a list, or a range such as {"from": 1, "to": 50}');
  seeds.keys(["from", "to"]);
  const [from, to] = [seeds.at("from").whole(), seeds.at("to").whole()];
  if (to < from) throw seeds.at("to").expected(`at least ${from}, where the seeds begin`);
  if (to - from >= MOST_RUNS) throw tooMany(seeds);
  return Array.from({ length: to - from + 1 }, (_, k) => from + k);
}
