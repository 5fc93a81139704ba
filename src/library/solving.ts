import type {
  Recipe,
  RepeatInput,
  SolveInput,
  SolveOutput,
  SolveProgress,
} from "../jobs/messages.ts";
import { completeOptions, refuseUnknownOptions } from "../problem/check-options.ts";
import { InputError } from "../problem/input-error.ts";
import { DIRECTIONS } from "../problem/options.ts";
import { type Repeats, retimed } from "../problem/result.ts";
import { sdlcpFromArrays } from "../sdlcp/arrays.ts";
import { isWatchAsked } from "../watch/messages.ts";
import { plainSolution } from "./plain-solution.ts";
import { recipeOf } from "./recipes.ts";
import type {
  Answer,
  CompareOptions,
  Problem,
  SdlcpArrays,
  SdlcpSolution,
  SolveOptions,
} from "./types.ts";
import { workers } from "./workers.ts";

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
  problem: Recipe,
  { onIteration, signal, watch = isWatchAsked(), ...given }: SolveOptions,
  timed = false,
): Promise<Answer<S>> {
  refuseUnknownOptions(given, ["onIteration", "signal", "watch"]);
  const options = completeOptions(given);
  const input: SolveInput = {
    problem,
    options,
    watch,
    timed,
    rows: onIteration || signal?.aborted ? "paced" : "none",
  };
  let index = 0;
  const job = workers().start<SolveOutput, SolveProgress>("solve", input, (progress) => {
    if ("notice" in progress) console.error(progress.notice);
    if (!("row" in progress)) return;
    // A model may take several runs, each with its own row 0.
    index = progress.row.muRatio === null ? 0 : index + 1;
    onIteration?.(progress.row, index, options.direction);
    job.goOn();
  });
  const cancel = () => job.cancel();
  if (signal?.aborted) cancel();
  signal?.addEventListener("abort", cancel);
  const { result, solution } = await job.done.finally(() =>
    signal?.removeEventListener("abort", cancel),
  );
  return { ...result, solution: (result.variables ?? plainSolution(solution)) as S };
}

/** A run for each direction, and then repeats of the short ones, for fair times. An abort skips the rest. */
export async function compare<S>(
  problem: Problem<S>,
  { directions = DIRECTIONS, ...options }: CompareOptions = {},
): Promise<Answer<S>[]> {
  if (typeof directions === "string" || !(directions.length > 0))
    throw new InputError(`directions must be a list of some of ${DIRECTIONS.join(", ")}`);
  for (const direction of directions) completeOptions({ direction });
  const answers: Answer<S>[] = [];
  for (const direction of directions) {
    answers.push(await solveRecipe(recipeOf(problem), { ...options, direction }, true));
    if (options.signal?.aborted) return answers;
  }
  const entrants = answers.map(({ direction, status, seconds }) => ({
    options: completeOptions({ ...options, direction }),
    result: { status, seconds },
  }));
  const input: RepeatInput = { problem: recipeOf(problem), entrants };
  const repeats = await workers().start<(Repeats | null)[], never>("repeat", input).done;
  return answers.map((answer, k) => retimed(answer, repeats[k]));
}
