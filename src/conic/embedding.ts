import type { Block } from "../problem/problem.ts";
import { type Cone, entryOf } from "./cones.ts";

// A vector lies in its cone exactly when a matrix that depends linearly on it is semidefinite:
//
//     quadratic  ⎡t  uᵀ⎤      rotated  ⎡2t  uᵀ⎤      hermitian R + iS  ⎡R  −S⎤
//                ⎣u  tI⎦               ⎣u   vI⎦                        ⎣S   R⎦
//
// Every factor is a power of two (svec aside), so the file's numbers carry over without rounding.
// A long u is cut into pieces uₖ, each in a block with sₖI in place of tI or vI, where the sₖ are
// new unknowns that sum to t or v. That makes the cost of a cone linear in its length, not cubic.

const PIECE_LENGTH = 64;

export type Visit = (block: number, row: number, column: number, factor: number) => void;

/** How many coordinates of a quadratic or rotated cone come before u. */
function headLength({ kind }: Cone): number {
  return kind === "rotated" ? 2 : 1;
}

export function isQuadratic({ kind }: Cone): boolean {
  return kind === "quadratic" || kind === "rotated";
}

/** The number of new unknowns that a cone's embedding needs. */
export function shareCount(cone: Cone): number {
  if (!isQuadratic(cone)) return 0;
  return Math.max(0, Math.ceil((cone.size - headLength(cone)) / PIECE_LENGTH) - 1);
}

/** Lays cones out in blocks: one free block, one diagonal block, and then the others in order. */
export class Embedding {
  readonly blocks: Block[] = [];
  /** For each cone, its first block, and its first row there. */
  private readonly firstBlock: number[] = [];
  private readonly firstRow: number[] = [];

  constructor(readonly cones: readonly Cone[]) {
    this.gather("free", ["zero"]);
    this.gather("diagonal", ["nonnegative", "nonpositive"]);
    cones.forEach((cone, c) => {
      const orders = semidefiniteOrders(cone);
      if (orders.length > 0) this.firstBlock[c] = this.blocks.length;
      for (const order of orders) this.blocks.push({ kind: "semidefinite", order });
    });
  }

  /** Visits the entries, in upper triangles, in which coordinate `k` of cone `c` appears. */
  place(c: number, k: number, visit: Visit): void {
    const cone = this.cones[c];
    const block = this.firstBlock[c];
    switch (cone.kind) {
      case "free":
        return;
      case "zero":
      case "nonnegative":
      case "nonpositive": {
        const row = this.firstRow[c] + k;
        return visit(block, row, row, cone.kind === "nonpositive" ? -1 : 1);
      }
      case "quadratic":
      case "rotated":
        return this.placeInArrows(c, k, visit);
      default:
        return placeInMatrix(cone, block, k, visit);
    }
  }

  /** The same for the new unknown sₖ. The last piece takes what the others leave. */
  placeShare(c: number, k: number, visit: Visit): void {
    this.placeAlongShaft(this.firstBlock[c] + k, 1, visit);
    this.placeAlongShaft(this.firstBlock[c] + shareCount(this.cones[c]), -1, visit);
  }

  /** No fewer than the entries that `place` visits. */
  mostPlaces(c: number, k: number): number {
    const cone = this.cones[c];
    if (!isQuadratic(cone)) return cone.kind === "hermitian" ? 2 : 1;
    return k < headLength(cone) ? shareCount(cone) + Math.min(cone.size, PIECE_LENGTH) + 1 : 1;
  }

  private placeInArrows(c: number, k: number, visit: Visit): void {
    const cone = this.cones[c];
    const head = headLength(cone);
    const first = this.firstBlock[c];
    const last = first + shareCount(cone);
    if (k === 0) for (let block = first; block <= last; block++) visit(block, 0, 0, head);
    if (k === head - 1) this.placeAlongShaft(last, 1, visit);
    if (k >= head)
      visit(first + Math.floor((k - head) / PIECE_LENGTH), 0, 1 + ((k - head) % PIECE_LENGTH), 1);
  }

  private placeAlongShaft(block: number, factor: number, visit: Visit): void {
    for (let i = 1; i < this.blocks[block].order; i++) visit(block, i, i, factor);
  }

  private gather(kind: Block["kind"], coneKinds: Cone["kind"][]): void {
    let order = 0;
    this.cones.forEach((cone, c) => {
      if (!coneKinds.includes(cone.kind)) return;
      this.firstBlock[c] = this.blocks.length;
      this.firstRow[c] = order;
      order += cone.size;
    });
    if (order > 0) this.blocks.push({ kind, order });
  }
}

function semidefiniteOrders(cone: Cone): number[] {
  if (cone.kind === "semidefinite" || cone.kind === "svec") return [cone.size];
  if (cone.kind === "hermitian") return [2 * cone.size];
  if (!isQuadratic(cone)) return [];
  const whole = Array<number>(shareCount(cone)).fill(1 + PIECE_LENGTH);
  return [...whole, 1 + Math.max(1, cone.size - headLength(cone) - whole.length * PIECE_LENGTH)];
}

function placeInMatrix(cone: Cone, block: number, k: number, visit: Visit): void {
  const { row, column, imaginary } = entryOf(cone, k);
  const { kind, size } = cone;
  if (imaginary) {
    visit(block, row, size + column, -1);
    visit(block, column, size + row, 1);
  } else {
    visit(block, row, column, kind === "svec" && row !== column ? Math.SQRT1_2 : 1);
    if (kind === "hermitian") visit(block, size + row, size + column, 1);
  }
}
