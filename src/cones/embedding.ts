import { type Block, isMatrix, isScalars } from "./kinds.ts";
import { blockKindOf, type Cone, entryOf } from "./stated.ts";

// A Hermitian matrix R + iS is semidefinite exactly when the real one [R, −S; S, R] is. Every factor
// here is ±1 (svec aside), so the file's numbers carry over without rounding.

export type Visit = (block: number, row: number, column: number, factor: number) => void;

/** Lays cones out in blocks, in order. Equalities share one block, and so do scalar inequalities. */
export class Embedding {
  readonly blocks: { -readonly [Key in keyof Block]: Block[Key] }[] = [];
  /** For each cone, its block, and its first row there. */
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
      if (isScalars({ kind })) shared.set(kind, block);
      this.firstRow[c] = blocks[block].order;
      blocks[block].order += cone.kind === "hermitian" ? 2 * cone.size : cone.size;
    });
  }

  /** Whether every factor is ±1, so that no number is rounded. */
  get isExact(): boolean {
    return this.cones.every(({ kind }) => kind !== "svec");
  }

  /** Visits the entries, in upper triangles, in which coordinate `k` of cone `c` appears. */
  place(c: number, k: number, visit: Visit, factor = 1): void {
    const cone = this.cones[c];
    const block = this.blockOf[c];
    const { kind, size } = cone;
    if (kind === "free") return;
    if (!isMatrix(this.blocks[block])) {
      const row = this.firstRow[c] + k;
      return visit(block, row, row, kind === "nonpositive" ? -factor : factor);
    }
    const { row, column, imaginary } = entryOf(cone, k);
    if (imaginary) {
      visit(block, row, size + column, -factor);
      visit(block, column, size + row, factor);
    } else {
      visit(block, row, column, kind === "svec" && row !== column ? Math.SQRT1_2 * factor : factor);
      if (kind === "hermitian") visit(block, size + row, size + column, factor);
    }
  }
}

/** How often the blocks hold each of a cone's entries. */
export function copiesOf({ kind }: Cone): number {
  return kind === "hermitian" ? 2 : 1;
}
