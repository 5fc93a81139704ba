import type { Start } from "../../native/open-workspace.ts";
import type { Settings } from "../../policy/attempt.ts";
import { presolve, type Presolved } from "../../presolve/presolve.ts";
import { AS_WRITTEN, type Reading } from "../../presolve/reading.ts";
import { InputError } from "../../problem/input-error.ts";
import type { Iteration } from "../../problem/result.ts";
import { longSteps } from "./methods/mehrotra.ts";
import type { Preparation } from "../preparation.ts";
import type { Setup } from "./setup.ts";
import type { State } from "./state.ts";

/** Where a run has got to. Version 1 of the checkpoint file holds this, so its keys are kept. */
export interface Checkpoint extends Pick<Settings, "model" | "precision"> {
  /** Without it, the data are read as written. */
  reading?: Reading;
  recipe: Presolved["recipe"];
  /** How presolve left the problem, which shows whether it has done the same again. */
  shape: string;
  start: Start;
  history: State[];
  rows: Iteration[];
}

export function shapeOf({ problem: { b, entries }, units }: Presolved): string {
  const sum = entries.value.reduce((total, value) => total + Math.abs(value), 0);
  return [b.length, entries.value.length, sum.toPrecision(8), units?.objective].join();
}

/** The planned attempt, from the checkpoint on. A finish resumes as long steps, and hands over again. */
export function resumed(planned: Setup, saved: Checkpoint, preparation: Preparation): Setup {
  const { reading = AS_WRITTEN, recipe, model, precision, start, history } = saved;
  const { problem } = preparation.read(reading);
  const { original, isBounded } = planned.presolved;
  const isSame = JSON.stringify(recipe) === JSON.stringify(planned.presolved.recipe);
  const presolved =
    isSame && original === problem && !isBounded ? planned.presolved : presolve(problem, ...recipe);
  if (shapeOf(presolved) !== saved.shape)
    throw new InputError(
      "the checkpoint is from a version that presolves this problem differently",
    );
  const keepsMethod = planned.method.hasTrajectory && model === "homogeneous";
  const settings: Settings = {
    ...{ ...planned.settings, ...reading, model, precision, boundsLeft: undefined },
    presolve: recipe[1].unitFree ? "unit-free" : recipe[0],
    method: keepsMethod ? "paper" : "long-steps",
  };
  preparation.adopt(settings, presolved);
  const method = keepsMethod ? planned.method : longSteps(presolved.problem, model);
  return { ...planned, settings, presolved, method, start, history };
}
