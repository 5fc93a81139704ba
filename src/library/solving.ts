import { refuseUnknownOptions } from "../problem/check-options.ts";
import { InputError } from "../problem/input-error.ts";
import { comparisons, DIRECTIONS, METHODS } from "../problem/options.ts";
import { type Repeats, retimed } from "../problem/result.ts";
import { withRule } from "../problem/rule.ts";
import type { Recipe } from "../run/request.ts";
import { sdlcpFromArrays } from "../sdlcp/arrays.ts";
import type { ExecuteInput, ServedEvent } from "../serve/messages.ts";
import { isWatchAsked } from "../watch/messages.ts";
import { plainIterate, plainSolution } from "./plain-solution.ts";
import { origins, recipeOf } from "./recipes.ts";
import { Rules } from "./rules.ts";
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
  return (await ask<S>(recipeOf(problem), options))[0];
}

/** Algorithm 4.2 on a monotone semidefinite linear complementarity problem. */
export async function solveSdlcp(
  arrays: SdlcpArrays,
  options: SolveOptions = {},
): Promise<Answer<SdlcpSolution>> {
  return (await ask<SdlcpSolution>({ sdlcp: sdlcpFromArrays(arrays) }, options))[0];
}

/** A run for each direction, and then repeats of the short ones, for fair times. An abort skips the rest. */
export async function compare<S>(
  problem: Problem<S>,
  {
    methods,
    directions = methods ? undefined : DIRECTIONS,
    steps,
    ...options
  }: CompareOptions = {},
): Promise<Answer<S>[]> {
  if (typeof directions === "string" || (directions !== undefined && !(directions?.length > 0)))
    throw new InputError(`directions must be a list of some of ${DIRECTIONS.join(", ")}`);
  if (typeof steps === "string" || steps?.length === 0)
    throw new InputError("steps must be a list of step rules");
  if (typeof methods === "string" || methods?.length === 0)
    throw new InputError(`methods must be a list of some of ${METHODS.join(", ")}`);
  const changes = comparisons({ method: options.method }, methods, directions).flatMap((change) =>
    (steps ?? [options.step]).map((step) => ({ ...change, step })),
  );
  return ask(recipeOf(problem), options, changes);
}

/** With `changes`, this is a comparison. */
async function ask<S>(
  problem: Recipe,
  {
    onIteration,
    onIterate,
    allDigits,
    signal,
    certificate,
    watch = isWatchAsked(),
    ...given
  }: SolveOptions,
  changes?: Pick<SolveOptions, "method" | "direction" | "step">[],
): Promise<Answer<S>[]> {
  refuseUnknownOptions(given, [
    "onIteration",
    "onIterate",
    "allDigits",
    "signal",
    "watch",
    "certificate",
  ]);
  const rules = new Rules();
  const trials = (changes ?? [given]).map(({ method, direction, step }) => ({
    ...withRule({ ...given, method, direction, step: rules.named(step) }),
    ...(certificate && { certifies: true }),
  }));
  const input: ExecuteInput = {
    request: { tasks: [{ problem, trials }], compares: Boolean(changes) },
    iterates: Boolean(onIterate),
    digits: allDigits,
    rows: onIteration || onIterate || signal?.aborted ? "paced" : "none",
    watch,
  };
  const finished: (ServedEvent & { type: "finished" })[] = [];
  const times: Repeats[] = [];
  const job = workers().start<null, ServedEvent>("execute", input, (event) => {
    if (event.type === "notice") console.error(event.text);
    if (event.type === "row") {
      const { direction } = trials[finished.length].options;
      onIteration?.(event.row, event.index, direction);
      if (event.iterate) onIterate?.(plainIterate(event.iterate), event.index, direction);
      job.goOn();
    }
    if (event.type === "choose") job.goOn(rules.choose(event.rule, event.facts, event.iterate));
    if (event.type === "finished") finished.push(event);
    if (changes && "times" in event) times[event.trial] = event.times;
  });
  const cancel = () => job.cancel();
  if (signal?.aborted) cancel();
  signal?.addEventListener("abort", cancel);
  await job.done.finally(() => signal?.removeEventListener("abort", cancel));
  return finished.map(({ run, solution, certificate, problem: record }, k) => {
    const result = retimed(run.result, times[k]);
    const answer = {
      ...result,
      solution: (result.variables ?? plainSolution(solution!)) as S,
      ...(certificate && { certificate }),
    };
    origins.set(answer, { problem: record!, run: { ...run, result } });
    return answer;
  });
}
