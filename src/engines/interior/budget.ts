import { memoryLimit } from "../../native/resources.ts";
import type { Budget, Settings } from "../../policy/attempt.ts";
import type { Preparation } from "../preparation.ts";
import { secondsPerFactorisation } from "./cost.ts";
import { estimateMemory } from "./memory.ts";

/** A fresh one, with no work done. */
export function budgetOf(preparation: Preparation): Budget {
  const { noise, options, file } = preparation;
  const { direction } = options;
  const workOf = (settings: Settings) => {
    const [problem, { precision }] = [preparation.problemFor(settings), settings];
    const fits = estimateMemory(problem, { direction, precision }) <= memoryLimit();
    return fits ? secondsPerFactorisation(problem, direction, precision) : Infinity;
  };
  return {
    ...{ options, primal: file.convention.primal, workOf, done: 0 },
    ...(noise.suspect.length > 0 && { suspects: noise.leaning }),
  };
}
