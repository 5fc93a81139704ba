import { completeOptions } from "../problem/check-options.ts";
import { InputError } from "../problem/input-error.ts";
import { DEFAULT_OPTIONS, DIRECTIONS, type Options } from "../problem/options.ts";
import type { Iteration } from "../problem/result.ts";
import { sdlcpFromArrays } from "../sdlcp/arrays.ts";
import { inWorker } from "./in-worker.ts";
import type { Recipe } from "./messages.ts";
import { recipeOf } from "./recipes.ts";
import type {
  Answer,
  CompareOptions,
  Problem,
  SdlcpArrays,
  SdlcpSolution,
  SolveOptions,
} from "./types.ts";

/** Resolves for every verdict, and rejects with an `InputError` for a bad problem or option. */
export async function solve<S>(
  problem: Problem<S>,
  options: SolveOptions = {},
): Promise<Answer<S>> {
  return solveRecipe(recipeOf(problem), options);
}

/** Algorithm 4.2 on a monotone semidefinite linear complementarity problem. */
export async function solveSdlcp(
  arrays: SdlcpArrays,
  options: SolveOptions = {},
): Promise<Answer<SdlcpSolution>> {
  return solveRecipe({ sdlcp: sdlcpFromArrays(arrays) }, options);
}

async function solveRecipe<S>(
  recipe: Recipe,
  { onIteration, signal, ...given }: SolveOptions,
): Promise<Answer<S>> {
  const options = checked(given);
  let index = 0;
  const onRow = (row: Iteration) => {
    // A model may take several runs, each with its own row 0.
    index = row.muRatio === null ? 0 : index + 1;
    onIteration?.(row, index, options.direction);
  };
  const input = { recipe, options, isWatched: Boolean(onIteration) };
  return (await inWorker("solve", input, { signal, onRow })) as Answer<S>;
}

/** A run for each direction, one after another so that times are fair. An abort skips the rest. */
export async function compare<S>(
  problem: Problem<S>,
  { directions = DIRECTIONS, ...options }: CompareOptions = {},
): Promise<Answer<S>[]> {
  if (typeof directions === "string" || !(directions.length > 0))
    throw new InputError(`directions must be a list of some of ${DIRECTIONS.join(", ")}`);
  for (const direction of directions) checked({ direction });
  const answers: Answer<S>[] = [];
  for (const direction of directions) {
    answers.push(await solve(problem, { ...options, direction }));
    if (options.signal?.aborted) break;
  }
  return answers;
}

function checked(given: Partial<Options>): Options {
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(DEFAULT_OPTIONS, name));
  if (unknown === undefined) return completeOptions(given);
  const known = Object.keys(DEFAULT_OPTIONS).join(", ");
  throw new InputError(
    `there is no option ${unknown}; the options are ${known}, onIteration and signal`,
  );
}
