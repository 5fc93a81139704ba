import { isMatrix } from "../cones/kinds.ts";
import { addon, nativeProblem } from "../native/addon.ts";
import { hasB, hasC } from "../problem/feasibility.ts";
import type { Posed } from "../problem/posed.ts";
import { type Block, type Problem, totalOrder } from "../problem/problem.ts";
import { SDLCP_FORMAT } from "../problem/sdlcp.ts";
import { type ProblemSummary, SPARSITY_CELL } from "./problem-summary.ts";

const MOST_CELLS = 96;

export function summarise({
  problem,
  convention,
  format,
}: Posed & { format: string }): ProblemSummary {
  // An SDLCP's problem lists each equation's two matrices as a constraint each.
  const isSdlcp = format === SDLCP_FORMAT;
  const zero = isSdlcp ? null : !hasC(problem) ? "C" : !hasB(problem) ? "b" : null;
  return {
    kind: isSdlcp ? "complementarity" : zero ? "feasibility" : "optimisation",
    zero,
    constraints: problem.b.length / (isSdlcp ? 2 : 1),
    order: totalOrder(problem.blocks),
    nonzeros: problem.entries.value.length,
    blocks: groupBlocks(problem.blocks),
    convention,
    sparsity: sparsityPicture(problem),
  };
}

function groupBlocks(blocks: readonly Block[]): ProblemSummary["blocks"] {
  const groups = new Map<string, Block & { count: number }>();
  // Blocks come in long runs of one kind and order.
  for (let k = 0, group = groups.get(""); k < blocks.length; k++) {
    const { kind, order } = blocks[k];
    if (group?.kind !== kind || group.order !== order) {
      const key = `${kind} ${order}`;
      groups.set(key, (group = groups.get(key) ?? { kind, order, count: 0 }));
    }
    group.count++;
  }
  return [...groups.values()].sort((a, b) => b.order - a.order);
}

function sparsityPicture(problem: Problem): string[] {
  const n = totalOrder(problem.blocks);
  const size = Math.min(n, MOST_CELLS);
  const cellOf = (index: number) => Math.floor((index * size) / n);
  const { outside, zero, cost, constraint, both } = SPARSITY_CELL;
  const codes = new TextEncoder().encode(zero + cost + constraint + both);
  const cells = new Uint8Array(size * size).fill(outside.charCodeAt(0));
  const reached = addon().reachedCells(nativeProblem(problem), size);
  const draw = (k: number) => (cells[k] = codes[reached[k]]);

  for (let i = 0; i < size; i++) draw(i * size + i);
  let offset = 0;
  for (const block of problem.blocks) {
    const first = cellOf(offset);
    const last = cellOf((offset += block.order) - 1);
    if (first === last || !isMatrix(block)) continue;
    for (let i = first; i <= last; i++) for (let j = first; j <= last; j++) draw(i * size + j);
  }
  const text = new TextDecoder().decode(cells);
  return Array.from({ length: size }, (_, i) => text.slice(i * size, (i + 1) * size));
}
