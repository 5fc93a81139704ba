import { type Block, isMatrix, isScalars } from "./kinds.ts";
import { blockKindOf, type Cone } from "./stated.ts";

/** Lays cones out in blocks, in order. Equalities share one block, and so do scalar inequalities. */
export class Embedding {
  readonly blocks: { -readonly [Key in keyof Block]: Block[Key] }[] = [];
  /** For each cone, its block, and its first row there, which is −1 for a matrix. */
  readonly blockOf: Int32Array;
  readonly firstRow: Int32Array;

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
}
