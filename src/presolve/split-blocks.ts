import { allows, BLOCK_KINDS, isScalars } from "../cones/kinds.ts";
import type { Problem } from "../problem/problem.ts";
import { type Arrangement, DROPPED, rearrange } from "./rearrange.ts";
import { count, type Reduction } from "./reduction.ts";
import { Rows } from "../problem/rows.ts";

/** Drops rows that no matrix touches, and splits blocks that fall apart. */
export function splitBlocks(problem: Problem): Reduction | undefined {
  const rows = new Rows(problem);
  const { used, leader } = connectRows(rows);
  const size = new Int32Array(rows.length);
  for (let row = 0; row < rows.length; row++) size[leader[row]]++;

  // The first groups gather the scalar rows of each kind; each larger piece gets one of its own.
  const kinds: Arrangement["kinds"] = BLOCK_KINDS.map((kind) => ({ kind }));
  const group = new Int32Array(rows.length);
  const split = new Set<number>();
  let empty = 0;
  for (let row = 0; row < rows.length; row++) {
    const block = rows.block(row);
    if (!used[row]) [group[row], empty] = [DROPPED, empty + 1];
    else if (size[leader[row]] === 1)
      group[row] = BLOCK_KINDS.indexOf(isScalars(block) ? block.kind : "diagonal");
    else group[row] = leader[row] === row ? kinds.push(block) - 1 : group[leader[row]];
    if (used[row] && !isScalars(block) && size[leader[row]] < block.order)
      split.add(rows.blockOf[row]);
  }
  if (empty === 0 && split.size === 0) return undefined;

  const { problem: reduced, expand } = rearrange(rows, { group, kinds });
  const notes = [
    empty > 0 && `Dropped ${count(empty, "empty row")}.`,
    split.size > 0 && `Split ${count(split.size, "block")} into independent parts.`,
  ];
  return { problem: reduced, note: notes.filter(Boolean).join(" "), undo: expand };
}

/** Union-find. A row's leader is the first row of its connected part. */
function connectRows(rows: Rows): { used: Uint8Array; leader: Int32Array } {
  const used = new Uint8Array(rows.length);
  const leader = new Int32Array(rows.length);
  for (let row = 0; row < rows.length; row++) leader[row] = row;
  const find = (row: number): number => {
    while (leader[row] !== row) row = leader[row] = leader[leader[row]];
    return row;
  };
  for (let e = 0; e < rows.problem.entries.value.length; e++) {
    used[rows.top(e)] = used[rows.bottom(e)] = 1;
    const a = find(rows.top(e));
    const b = find(rows.bottom(e));
    leader[Math.max(a, b)] = Math.min(a, b);
  }
  // Any other cone stays or goes as a whole.
  rows.problem.blocks.forEach((block, k) => {
    if (isScalars(block) || allows(block, "splitting")) return;
    const [first, end] = [rows.first[k], rows.first[k] + block.order];
    for (let row = first; row < end; row++) used[first] |= used[row];
    for (let row = first; row < end; row++) [used[row], leader[row]] = [used[first], first];
  });
  for (let row = 0; row < rows.length; row++) leader[row] = find(row);
  return { used, leader };
}
