import type { EntryList } from "../problem/entry-list.ts";
import type { Entries, Problem } from "../problem/problem.ts";
import { addon, nativeProblem, type Survey } from "./addon.ts";

const known = new WeakMap<Problem, Survey>();

/** One pass over the entries, which everything that asks about them shares. Do not change it. */
export function surveyOf(problem: Problem): Survey {
  const survey = known.get(problem) ?? addon().survey(nativeProblem(problem));
  known.set(problem, survey);
  return survey;
}

/** As `toEntries`, but in place, for a list whose entries are distinct. */
export function sortedInPlace(list: EntryList): { entries: Entries; origins: Int32Array } {
  const [matrix, block, row, column, origin] = [
    list.matrix,
    list.block,
    list.row,
    list.column,
    list.origin,
  ].map((indices) => indices.subarray(0, list.length));
  const entries = { matrix, block, row, column, value: list.value.subarray(0, list.length) };
  addon().sortEntries({ ...entries, origin });
  return { entries, origins: origin };
}
