import { isMatrix } from "../cones/kinds.ts";
import type { Convention } from "../problem/convention.ts";
import { hasB, hasC } from "../problem/feasibility.ts";
import type { Posed } from "../problem/posed.ts";
import { type Block, type Problem, totalOrder } from "../problem/problem.ts";
import { SDLCP_FORMAT } from "../problem/sdlcp.ts";

export interface ProblemSummary {
  kind: "optimisation" | "feasibility" | "complementarity";
  /** Which of C and b is zero, in a feasibility problem. */
  zero: "C" | "b" | null;
  /** m and n. */
  constraints: number;
  order: number;
  /** In the upper triangles of C and all the Aᵢ. */
  nonzeros: number;
  /** Blocks of one kind and order are counted together, largest first. */
  blocks: (Block & { count: number })[];
  convention: Convention;
  /** Rows of a square picture of X's shape, in which each character is from `SPARSITY_CELL`. */
  sparsity: string[];
}

export const SPARSITY_CELL = { outside: " ", zero: ".", cost: "c", constraint: "a", both: "b" };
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
  for (const { kind, order } of blocks) {
    const key = `${kind} ${order}`;
    groups.set(key, { kind, order, count: (groups.get(key)?.count ?? 0) + 1 });
  }
  return [...groups.values()].sort((a, b) => b.order - a.order);
}

function sparsityPicture({ blocks, entries }: Problem): string[] {
  const [INSIDE, COST, CONSTRAINT] = [1, 2, 4];
  const n = totalOrder(blocks);
  const size = Math.min(n, MOST_CELLS);
  const cellOf = (index: number) => Math.floor((index * size) / n);
  const cells = new Uint8Array(size * size);

  const offsets: number[] = [];
  let offset = 0;
  for (const block of blocks) {
    const { order } = block;
    const [first, last] = [cellOf(offset), cellOf(offset + order - 1)];
    for (let i = first; i <= last; i++) {
      const [from, to] = isMatrix(block) ? [first, last] : [i, i];
      cells.fill(INSIDE, i * size + from, i * size + to + 1);
    }
    offsets.push(offset);
    offset += order;
  }
  const { matrix, block, row, column } = entries;
  // C comes first, so nothing changes once some Aᵢ has reached every cell.
  let unreached = cells.reduce((sum, cell) => sum + cell, 0);
  for (let e = 0; e < matrix.length && unreached > 0; e++) {
    const i = (((offsets[block[e]] + row[e]) * size) / n) | 0;
    const j = (((offsets[block[e]] + column[e]) * size) / n) | 0;
    if (matrix[e] > 0 && cells[i * size + j] < CONSTRAINT) unreached -= i === j ? 1 : 2;
    cells[j * size + i] = cells[i * size + j] |= matrix[e] === 0 ? COST : CONSTRAINT;
  }

  const { outside, zero, cost, constraint, both } = SPARSITY_CELL;
  const codes = Array.from([outside, zero, cost, constraint, both], (symbol) =>
    symbol.charCodeAt(0),
  );
  for (let k = 0; k < cells.length; k++) cells[k] = codes[cells[k] && 1 + (cells[k] >> 1)];
  const text = new TextDecoder().decode(cells);
  return Array.from({ length: size }, (_, i) => text.slice(i * size, (i + 1) * size));
}
