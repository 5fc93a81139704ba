import { allows, diagonalLength } from "../cones/kinds.ts";
import type { Problem } from "../problem/problem.ts";
import { matrixStarts } from "../problem/rows.ts";
import { type Range, semidefiniteRange, type Term } from "./semidefinite-range.ts";

/** A block of X vanishes on `range`, which is not spanned by coordinate vectors. */
export interface HiddenFace {
  block: number;
  range: Range;
  /** The constraints that say so. */
  matrices: Set<number>;
}

interface Part extends Term {
  matrix: number;
  range: Range;
}

/** ⟨Aᵢ, X⟩ = 0 for a semidefinite Aᵢ makes X vanish on the range of Aᵢ. */
export function findHiddenFaces(problem: Problem): HiddenFace[] {
  const { b, entries } = problem;
  if (!problem.blocks.some((block) => allows(block, "combining"))) return [];
  const starts = matrixStarts(problem);
  const byBlock = new Map<number, Part[]>();
  for (let matrix = 1; matrix <= b.length; matrix++) {
    if (b[matrix - 1] !== 0) continue;
    for (const part of semidefiniteParts(problem, matrix, starts[matrix], starts[matrix + 1])) {
      const block = entries.block[part.first];
      if (!byBlock.get(block)?.push(part)) byBlock.set(block, [part]);
    }
  }
  return [...byBlock].flatMap(([block, parts]) => {
    const range = parts.length === 1 ? parts[0].range : semidefiniteRange(entries, parts);
    if (!range || range.roots.length === range.support.length) return [];
    return { block, range, matrices: new Set(parts.map(({ matrix }) => matrix)) };
  });
}

/** A matrix's part in each semidefinite block, or nothing unless all of it is of one sign. */
function semidefiniteParts({ blocks, entries }: Problem, matrix: number, from: number, to: number) {
  const { block, row, column, value } = entries;
  // Nearly all other matrices fail here: each row must open with a diagonal entry of that sign.
  for (let e = from; e < to; e++) {
    if (e > from && row[e] === row[e - 1] && block[e] === block[e - 1]) continue;
    if (
      row[e] !== column[e] ||
      value[e] * value[from] < 0 ||
      row[e] >= diagonalLength(blocks[block[e]])
    )
      return [];
  }
  const parts: Part[] = [];
  for (let first = from, end = from; first < to; first = end) {
    while (end < to && block[end] === block[first]) end++;
    if (!allows(blocks[block[first]], "combining")) {
      for (let e = first; e < end; e++) if (row[e] !== column[e]) return [];
      continue;
    }
    const term = { first, end, weight: 1 / value[first] };
    const range = semidefiniteRange(entries, [term]);
    if (!range) return [];
    parts.push({ ...term, matrix, range });
  }
  return parts;
}
