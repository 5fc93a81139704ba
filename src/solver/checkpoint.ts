import type { Start } from "../native/open-workspace.ts";
import { presolve, type Presolved } from "../presolve/presolve.ts";
import { InputError } from "../problem/input-error.ts";
import type { Iteration } from "../problem/result.ts";
import type { Course } from "./leg.ts";
import { longSteps } from "./methods/mehrotra.ts";
import type { State } from "./state.ts";

/** Where a run has got to. Version 1 of the checkpoint file holds this, so its keys are kept. */
export interface Checkpoint extends Pick<Course, "model" | "precision"> {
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

/** The planned course, from the checkpoint on. A finish resumes as long steps, and hands over again. */
export function resumed(course: Course, saved: Checkpoint): Course {
  const { recipe, model, precision, start, history } = saved;
  const isSame = JSON.stringify(recipe) === JSON.stringify(course.presolved.recipe);
  const presolved =
    isSame && !course.presolved.bound
      ? course.presolved
      : presolve(course.presolved.original, ...recipe);
  if (shapeOf(presolved) !== saved.shape)
    throw new InputError(
      "the checkpoint is from a version that presolves this problem differently",
    );
  const keepsMethod = course.method.hasTrajectory && model === "homogeneous";
  const method = keepsMethod ? course.method : longSteps(presolved.problem, model);
  return { ...course, presolved, method, model, precision, start, history };
}
