import { surveyOf } from "../../native/survey.ts";
import type { Convention } from "../../problem/convention.ts";
import { costEntryCount, largestMagnitude, type Problem } from "../../problem/problem.ts";
import { looksTyped } from "../uncertainty.ts";
import { contextOf, faintLines, judgeLine, type Leaning } from "./faint-lines.ts";
import { Lines } from "./lines.ts";
import { isTinyBothWays, judgeLoneNumbers } from "./lone-numbers.ts";
import { SIZE } from "./sizes.ts";

// Finds the numbers that rounding has left where a zero was meant. Size alone cannot tell them from
// data in tiny units, so each needs a further sign, and without one it is only suspect.

/** Numbers are counted through `entries`, and on through b. */
export interface Noise {
  certain: number[];
  suspect: number[];
  leaning: Leaning;
  /** Names the first few constraints or variables that the numbers belong to. */
  placesOf(numbers: readonly number[]): string;
}

export const NO_NOISE: Noise = { certain: [], suspect: [], leaning: "nothing", placesOf: () => "" };

/** The entries in `loose` are those of loose bounds, which give no other number its scale. */
export function findNoise(
  problem: Problem,
  primal: Convention["primal"],
  loose: number[] = [],
): Noise {
  const small = smallNumbers(problem);
  if (small.size === 0) return NO_NOISE;
  const lines = new Lines(problem, primal, new Set(loose));
  const faints = new Map(faintLines(lines, small).map((faint) => [faint.line, faint]));
  const isOnFaintLine = (k: number) => lines.through(k).some((line) => faints.has(line));
  const lone = judgeLoneNumbers(
    lines,
    [...small].filter((k) => isTinyBothWays(lines, k) && !isOnFaintLine(k)),
  );
  const [certain, suspect] = [new Set(lone.certain), new Set(lone.suspect)];
  const context = faints.size > 0 && {
    ...contextOf(lines, faints),
    faints,
    hasWildUnits: lone.hasWildUnits,
  };

  let leaning: Leaning = "nothing";
  for (const faint of faints.values()) {
    const finding = context && judgeLine(lines, faint, context);
    if (!finding || finding === "meant") continue;
    for (const k of faint.numbers) (finding === "certain" ? certain : suspect).add(k);
    if (finding !== "certain" && finding !== "nothing" && leaning !== "size") leaning = finding;
  }
  const placesOf = (numbers: readonly number[]) => {
    const all = [...new Set(numbers.flatMap((k) => lines.through(k)))];
    const whole = all.filter((line) => faints.has(line));
    const names = (whole.length > 0 ? whole : all).map((line) => lines.name(line));
    const shown = names.length > 4 ? [...names.slice(0, 3), `${names.length - 3} more`] : names;
    return new Intl.ListFormat("en-GB").format(shown);
  };
  const rest = [...suspect].filter((k) => !certain.has(k));
  return { certain: [...certain], suspect: rest, leaning, placesOf };
}

function smallNumbers(problem: Problem): Set<number> {
  const { b, entries } = problem;
  const { matrixSizes, least } = surveyOf(problem);
  const limit =
    SIZE.cancelledThroughout * Math.max(largestMagnitude(matrixSizes), largestMagnitude(b));
  const small = new Set<number>();
  const collect = (numbers: Float64Array, first: number) => {
    for (let k = 0; k < numbers.length; k++) {
      const value = numbers[k];
      if (value <= limit && value >= -limit && value !== 0 && !looksTyped(value))
        small.add(first + k);
    }
  };
  collect(least > limit ? entries.value.subarray(0, costEntryCount(problem)) : entries.value, 0);
  collect(b, entries.value.length);
  return small;
}
