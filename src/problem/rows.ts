import { diagonalLength, kindOf } from "../cones/kinds.ts";
import type { Block, Problem } from "./problem.ts";

/** Numbers the rows of all blocks in one sequence. */
export class Rows {
  readonly first: number[] = [];
  readonly length: number = 0;
  readonly blockOf: Int32Array;

  constructor(readonly problem: Problem) {
    for (const { order } of problem.blocks) {
      this.first.push(this.length);
      this.length += order;
    }
    this.blockOf = new Int32Array(this.length);
    problem.blocks.forEach(({ order }, k) =>
      this.blockOf.fill(k, this.first[k], this.first[k] + order),
    );
  }

  /** The two rows that an entry joins. */
  top(entry: number): number {
    return this.first[this.problem.entries.block[entry]] + this.problem.entries.row[entry];
  }

  bottom(entry: number): number {
    return this.first[this.problem.entries.block[entry]] + this.problem.entries.column[entry];
  }

  block(row: number): Block {
    return this.problem.blocks[this.blockOf[row]];
  }

  /** Whether it is on the diagonal of a cone: not free, and not under a quadratic cone's norm. */
  isDiagonal(row: number): boolean {
    return this.local(row) < diagonalLength(this.block(row));
  }

  /** The two rows whose factors scale its diagonal entry. */
  scaledBy(row: number): number[] {
    const first = this.first[this.blockOf[row]];
    return kindOf(this.block(row))
      .scalingRows(row - first)
      .map((local) => first + local);
  }

  /** The row's number within its block. */
  local(row: number): number {
    return row - this.first[this.blockOf[row]];
  }
}

/** Matrix k's entries are those from starts[k] up to starts[k + 1]. */
export function matrixStarts({ b, entries }: Problem): Int32Array {
  const starts = new Int32Array(b.length + 2);
  const { matrix } = entries;
  for (let k = 0, end = 0; k <= b.length; starts[++k] = end)
    // The stride doubles while it stays in this matrix, and then starts again.
    for (let stride = 1; end < matrix.length && matrix[end] === k;)
      if (end + stride <= matrix.length && matrix[end + stride - 1] === k) {
        end += stride;
        stride *= 2;
      } else stride = 1;
  return starts;
}
