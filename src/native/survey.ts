import type { EntryList } from "../problem/entry-list.ts";
import type { Block, Entries, Problem } from "../problem/problem.ts";
import { addon, nativeProblem, type RowLists, type Survey } from "./addon.ts";

const known = new WeakMap<Problem, Survey>();

/** One pass over the entries, which everything that asks about them shares. Do not change it. */
export function surveyOf(problem: Problem): Survey {
  const survey = known.get(problem) ?? addon().survey(nativeProblem(problem));
  known.set(problem, survey);
  return survey;
}

/** The rows of the wanted blocks, which must be vectors, and each one's number among all rows. */
export function rowsOf(
  problem: Problem,
  isWanted: (block: Block) => boolean,
  listsCost: boolean,
): RowLists & { numbers: number[] } {
  const wanted = new Int32Array(problem.blocks.length);
  const numbers: number[] = [];
  let first = 0;
  problem.blocks.forEach((block, k) => {
    wanted[k] = Number(isWanted(block));
    for (let i = 0; wanted[k] && i < block.order; i++) numbers.push(first + i);
    first += block.order;
  });
  return { ...addon().rowLists(nativeProblem(problem), wanted, listsCost), numbers };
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
