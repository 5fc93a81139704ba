import { type Convention, fileObjective, inFileOrder } from "../problem/convention.ts";
import { Decimal } from "../problem/decimal.ts";
import { supportedText } from "../problem/digits.ts";
import type { Result } from "../problem/result.ts";
import type { Score } from "./dimacs.ts";

export type Objectives = Pick<
  Result,
  "objective" | "dualObjective" | "objectiveText" | "dualObjectiveText"
>;

export const NO_OBJECTIVES: Objectives = {
  objective: null,
  dualObjective: null,
  objectiveText: null,
  dualObjectiveText: null,
};

/** A run that is far from its answer still gets a few digits. */
const LARGEST_ERROR = 1e-4;

/** A point's two objectives, in the terms of the user's file. */
export function objectivesOf(score: Score, convention: Convention): Objectives {
  const { primalValue, dualValue, longValues, worst } = score;
  const error = Math.max(Math.min(worst || 0, LARGEST_ERROR), longValues ? 1e-62 : 1e-15);
  const uncertainty = error * (1 + Math.abs(primalValue) + Math.abs(dualValue));
  const [ofX, ofY] = [primalValue, dualValue].map((value, side) => {
    const number = fileObjective(convention, value);
    if (!Number.isFinite(number + uncertainty)) return { number, text: null };
    const long = (longValues?.[side] ?? Decimal.of(value))
      .times(Decimal.of(convention.sign))
      .plus(Decimal.parse(String(convention.constant)));
    return { number, text: supportedText(long, uncertainty) };
  });
  const [primal, dual] = inFileOrder(convention, ofX, ofY);
  return {
    ...{ objective: primal.number, dualObjective: dual.number },
    ...{ objectiveText: primal.text, dualObjectiveText: dual.text },
  };
}
