import { type Block, isMatrix, isScalars } from "./kinds.ts";
import { blockKindOf, type Cone, entryOf } from "./stated.ts";

/** The entry of a block that holds `factor` times a coordinate. */
export interface Place {
  block: number;
  row: number;
  column: number;
  factor: number;
}

/** Lays cones out in blocks, in order. Equalities share one block, and so do scalar inequalities. */
export class Embedding {
  readonly blocks: { -readonly [Key in keyof Block]: Block[Key] }[] = [];
  /** For each cone, its block, and its first row there, which is −1 for a matrix. */
  private readonly blockOf: Int32Array;
  private readonly firstRow: Int32Array;

  constructor(readonly cones: readonly Cone[]) {
    const { blocks } = this;
    this.blockOf = new Int32Array(cones.length);
    this.firstRow = new Int32Array(cones.length);
    const shared = new Map<Block["kind"], number>();
    cones.forEach((cone, c) => {
      if (cone.kind === "free" || cone.size === 0) return;
      const kind = blockKindOf(cone);
      const { exponent } = cone;
      const empty = exponent === undefined ? { kind, order: 0 } : { kind, order: 0, exponent };
      const block = (this.blockOf[c] = shared.get(kind) ?? blocks.push(empty) - 1);
      if (isScalars(empty)) shared.set(kind, block);
      this.firstRow[c] = isMatrix(empty) ? -1 : blocks[block].order;
      blocks[block].order += cone.size;
    });
  }

  /** Whether every factor is ±1, so that no number is rounded. */
  get isExact(): boolean {
    return this.cones.every(({ kind }) => kind !== "svec");
  }

  /** Where a multiple of coordinate `k` of cone `c` lies. That of a free cone lies nowhere. */
  place(c: number, k: number, factor = 1): Place | undefined {
    const cone = this.cones[c];
    const block = this.blockOf[c];
    const { kind } = cone;
    if (kind === "free") return undefined;
    if (this.firstRow[c] >= 0) {
      const row = this.firstRow[c] + k;
      return { block, row, column: row, factor: kind === "nonpositive" ? -factor : factor };
    }
    const { row, column, imaginary } = entryOf(cone, k);
    if (imaginary) return { block, row: column, column: row, factor };
    return {
      block,
      row,
      column,
      factor: kind === "svec" && row !== column ? Math.SQRT1_2 * factor : factor,
    };
  }
}
