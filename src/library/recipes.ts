import type { Recipe } from "../run/request.ts";
import { InputError } from "../problem/input-error.ts";
import type { FinishedRun, ProblemRecord } from "../report/report.ts";
import type { Answer, Problem } from "./types.ts";

/** Kept apart from the problems, so that their insides are no part of the public interface. */
const recipes = new WeakMap<object, Recipe>();

export function register<S>(problem: Problem<S>, recipe: Recipe): Problem<S> {
  recipes.set(Object.freeze(problem), recipe);
  return problem;
}

export function recipeOf(problem: Problem<unknown>): Recipe {
  const recipe = recipes.get(problem);
  if (recipe) return recipe;
  throw new InputError(
    problem instanceof Promise
      ? "the problem is still a promise; await it first"
      : "the problem must come from readProblem, parseProblem or createProblem",
  );
}

/** What a report needs to know of an answer. */
export const origins = new WeakMap<object, { problem: ProblemRecord; run: FinishedRun }>();

export function originOf(answer: Answer<unknown>) {
  const origin = origins.get(answer);
  if (origin) return origin;
  throw new InputError("a report takes answers just as solve or compare gave them");
}
