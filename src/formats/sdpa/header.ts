import { LIMITS } from "../../problem/limits.ts";
import type { Block } from "../../problem/problem.ts";
import type { Scanner, Syntax } from "../text/scanner.ts";
import type { Source } from "../text/source.ts";

export const SDPA_SYNTAX: Syntax = {
  separators: ",;{}()[]",
  comments: '*"%#!=',
  hasFractions: true,
};

export interface Header {
  blocks: Block[];
  /** Where their sizes begin. */
  sizesOffset: number;
  /** SDPA's c, which is the paper's b. */
  costs: Float64Array;
  /** Where each of them stands in the file. */
  costOffsets: Int32Array;
  /** Where the matrices begin. */
  end: number;
  warnings: string[];
}

/** The four parts that sparse and dense files share. Each may be followed by a label. */
export function readHeader(scanner: Scanner): Header {
  scanner.seekField();
  const m = scanner.integer("the number of variables", 0, LIMITS.constraints);
  skipLabel(scanner, "the number of variables");
  scanner.seekField();
  const blockCount = scanner.integer("the number of blocks", 1, LIMITS.blocks);
  skipLabel(scanner, "the number of blocks");

  scanner.seekField();
  const sizesOffset = scanner.offset;
  const blocks: Block[] = [];
  while (blocks.length < blockCount) blocks.push(readBlock(scanner, blocks.length + 1));
  skipLabel(scanner, `the ${blockCount} block size${blockCount === 1 ? "" : "s"}`);

  const costs = new Float64Array(m);
  const costOffsets = new Int32Array(m);
  const what = `one of the ${m} objective coefficients`;
  for (let i = 0; i < m; i++) {
    scanner.seekField();
    costs[i] = scanner.number(what);
    costOffsets[i] = scanner.fieldStart;
  }
  if (m > 0) skipLabel(scanner, `the ${m} objective coefficient${m === 1 ? "" : "s"}`);
  const header: Header = {
    blocks,
    sizesOffset,
    costs,
    costOffsets,
    end: scanner.offset,
    warnings: [],
  };
  if (endsInEntry(scanner.source, header))
    header.warnings.push(
      `Line ${scanner.source.place(costOffsets[m - 1]).line} was read as the last five objective coefficients, ` +
        "but looks like an entry of matrix 0. If it is one, five coefficients are missing.",
    );
  return header;
}

/** Whether the first four numbers name a position in one of the matrices. */
export function isEntry(fields: ArrayLike<number>, blocks: readonly Block[], m: number): boolean {
  const [matrix, block, row, column] = Array.from(fields);
  const isUpTo = (value: number, most: number) =>
    Number.isInteger(value) && value >= 1 && value <= most;
  return (
    isUpTo(matrix + 1, m + 1) &&
    isUpTo(block, blocks.length) &&
    [row, column].every((index) => isUpTo(index, blocks[block - 1].order))
  );
}

/** The costs may be wrapped over lines, so too short a list could swallow the first entry. */
function endsInEntry(source: Source, { blocks, costs, costOffsets }: Header): boolean {
  const first = costs.length - 5;
  if (first < 1 || costs[first] !== 0 || !isEntry(costs.subarray(first), blocks, 0)) return false;
  const breaks = (from: number, to: number) =>
    /[\r\n]/.test(source.text(costOffsets[from], costOffsets[to]));
  return breaks(first - 1, first) && !breaks(first, first + 4);
}

function readBlock(scanner: Scanner, position: number): Block {
  scanner.seekField();
  const size = scanner.integer("a block size", -Infinity, Infinity);
  if (size === 0) throw scanner.error(`block ${position} has size 0`);
  const kind = size > 0 ? "semidefinite" : "diagonal";
  const limit = size > 0 ? LIMITS.factoredOrder : LIMITS.diagonalOrder;
  const order = Math.abs(size);
  if (order > limit)
    throw scanner.error(
      `block ${position} has order ${order}; the limit for a ${kind} block is ${limit}`,
    );
  return { kind, order };
}

/** A number here would mean that the header's counts are wrong, so it is not taken for a label. */
function skipLabel(scanner: Scanner, content: string): void {
  const start = scanner.offset;
  const [first = NaN] = scanner.sampleLine(1);
  if (Number.isNaN(first)) return;
  scanner.offset = start;
  scanner.endLine(content);
}
