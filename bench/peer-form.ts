import { isMatrix } from "../src/cones/kinds.ts";
import { asItStands, rearrange } from "../src/presolve/rearrange.ts";
import { Rows } from "../src/problem/rows.ts";
import type { Block, Problem } from "../src/problem/problem.ts";

/**
 * An SDPA file's problem, restated so that no peer fails for the way it is written. The entries
 * keep their order, so it is for writing only.
 */
export function inPeerForm(problem: Problem): Problem {
  return withDiagonalsLast(withUsualSigns(withoutEmptyConstraints(problem)));
}

/** CSDP refuses them. */
function withoutEmptyConstraints(problem: Problem): Problem {
  const { b, entries } = problem;
  const used = new Set(entries.matrix);
  const droppedConstraints = new Set([...b.keys()].filter((i) => !used.has(i + 1) && b[i] === 0));
  const rows = new Rows(problem);
  return rearrange(rows, { ...asItStands(rows), droppedConstraints }).problem;
}

/** DSDP's start for max-cut assumes b > 0, so a problem with b < 0 is put in −y. */
function withUsualSigns({ blocks, b, entries }: Problem): Problem {
  if (!b.every((cost) => cost < 0)) return { blocks, b, entries };
  const value = entries.value.map((entry, e) => (entries.matrix[e] === 0 ? entry : -entry));
  return { blocks, b: b.map((cost) => -cost), entries: { ...entries, value } };
}

/** DSDP saves a diagonal block last, wherever it stood. */
function withDiagonalsLast({ blocks, b, entries }: Problem): Problem {
  const rank = (block: Block) => (isMatrix(block) ? 0 : 1);
  const order = [...blocks.keys()].sort((j, k) => rank(blocks[j]) - rank(blocks[k]));
  const places = new Int32Array(blocks.length);
  order.forEach((k, place) => (places[k] = place));
  const block = entries.block.map((k) => places[k]);
  return { blocks: order.map((k) => blocks[k]), b, entries: { ...entries, block } };
}
