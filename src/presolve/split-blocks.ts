import { allows, BLOCK_KINDS, isScalars } from "../cones/kinds.ts";
import { surveyOf } from "../native/survey.ts";
import type { Problem } from "../problem/problem.ts";
import { type Arrangement, DROPPED, rearrange } from "./rearrange.ts";
import { count, type Reduction } from "./reduction.ts";
import { Rows } from "../problem/rows.ts";

/** Drops rows that no matrix touches, and splits blocks that fall apart. */
export function splitBlocks(problem: Problem): Reduction | undefined {
  const rows = new Rows(problem);
  const leader = connectRows(rows);
  const size = new Int32Array(rows.length);
  for (let row = 0; row < rows.length; row++) if (leader[row] >= 0) size[leader[row]]++;

  // The first groups gather the scalar rows of each kind; each larger piece gets one of its own.
  const kinds: Arrangement["kinds"] = BLOCK_KINDS.map((kind) => ({ kind }));
  const group = new Int32Array(rows.length);
  const split = new Set<number>();
  let empty = 0;
  problem.blocks.forEach((block, k) => {
    const standsAlone = isScalars(block);
    const scalars = BLOCK_KINDS.indexOf(standsAlone ? block.kind : "diagonal");
    for (let row = rows.first[k], end = row + block.order; row < end; row++) {
      const first = leader[row];
      if (first < 0) empty++;
      if (first < 0) group[row] = DROPPED;
      else if (size[first] === 1) group[row] = scalars;
      else group[row] = first === row ? kinds.push(block) - 1 : group[first];
      if (first >= 0 && !standsAlone && size[first] < block.order) split.add(k);
    }
  });
  if (empty === 0 && split.size === 0) return undefined;

  const { problem: reduced, expand } = rearrange(rows, { group, kinds });
  const notes = [
    empty > 0 && `Dropped ${count(empty, "empty row")}.`,
    split.size > 0 && `Split ${count(split.size, "block")} into independent parts.`,
  ];
  return { problem: reduced, note: notes.filter(Boolean).join(" "), undo: expand };
}

/** A row's leader is the first row of its connected part, or −1 if no matrix touches it. */
function connectRows(rows: Rows): Int32Array {
  const leader = surveyOf(rows.problem).leaders.slice();
  // Any other cone stays or goes as a whole.
  rows.problem.blocks.forEach((block, k) => {
    if (isScalars(block) || allows(block, "splitting")) return;
    const [first, end] = [rows.first[k], rows.first[k] + block.order];
    let isUsed = false;
    for (let row = first; row < end; row++) isUsed ||= leader[row] >= 0;
    for (let row = first; isUsed && row < end; row++) leader[row] = first;
  });
  return leader;
}
