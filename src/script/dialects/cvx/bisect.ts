import { Mistake } from "../../../modelling/mistake.ts";
import type { Objective, Parameter } from "../../../modelling/program.ts";
import type { Trial } from "../../interpreter/language.ts";

/** What `bisect` states, and the parameter's value in this run. */
export type Range = Omit<Parameter, "direction" | "at"> & { offset: number };

/** The direction comes from the objective at a second value. Only the first run needs it. */
export function searchOver(
  range: Range,
  objective: (Objective & { offset: number }) | undefined,
  trial: Trial,
): Parameter {
  const { name, value, upper } = range;
  const at = (other: number) => trial.rerun(other);
  if (trial.value !== undefined) return { ...range, at, direction: 1 };
  const remedy = `write minimize(${name}) or maximize(${name})`;
  if (!objective) throw new Mistake(`bisect needs a direction; ${remedy}`, range.offset);
  const higher = at((value + upper) / 2).objective?.value;
  if (
    typeof objective.value !== "number" ||
    typeof higher !== "number" ||
    higher === objective.value
  )
    throw new Mistake(
      `with bisect, the objective must depend on ${name} alone; ${remedy}`,
      objective.offset,
    );
  return { ...range, at, direction: higher > objective.value === objective.maximize ? 1 : -1 };
}
