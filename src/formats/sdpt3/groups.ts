import type { Vector } from "../../conic/arithmetic.ts";
import {
  type Cone,
  ConeProduct,
  Ranges,
  triangleIndex,
  triangleLength,
} from "../../cones/stated.ts";
import { LIMITS } from "../../problem/limits.ts";
import { column, sparseMatrix, symmetricMatrix } from "../mat/build.ts";
import { describe, type Scope } from "../mat/scope.ts";
import { elementCount, type MatValue } from "../mat/values.ts";

const KINDS = new Map<string, Cone["kind"]>([
  ["s", "semidefinite"],
  ["q", "quadratic"],
  ["l", "nonnegative"],
  ["u", "free"],
]);

/** A row of blk: cones of one kind, whose matrices lie along the diagonal of one larger matrix. */
export class Group extends ConeProduct {
  /** Each cone's rows of that matrix. */
  readonly span: Ranges;

  constructor(
    readonly kind: Cone["kind"],
    sizes: number[],
    /** Its first coordinate among all the variables. */
    readonly offset: number,
  ) {
    super(sizes.map((size) => ({ kind, size })));
    this.span = new Ranges(sizes);
  }

  /** The coordinate of an entry of the large matrix, unless it lies outside the blocks. */
  coordinateOf(i: number, j: number): number | undefined {
    const c = this.span.find(i);
    if (c !== this.span.find(j)) return undefined;
    const first = this.span.starts[c];
    return this.offset + this.starts[c] + triangleIndex(this.cones[c].size, i - first, j - first);
  }

  /** For a position in svec, which runs down the columns of upper triangles. */
  svecEntry(position: number): { coordinate: number; isDiagonal: boolean } {
    const c = this.find(position);
    const k = position - this.starts[c];
    const j = Math.floor((Math.sqrt(8 * k + 1) - 1) / 2);
    const i = k - triangleLength(j);
    const coordinate = this.offset + this.starts[c] + triangleIndex(this.cones[c].size, i, j);
    return { coordinate, isDiagonal: i === j };
  }

  /** The group's cell of X or Z: as in SDPT3, several matrices make one sparse matrix. */
  cell(coordinates: Vector<number>): MatValue {
    const own = coordinates.slice(this.offset, this.offset + this.length);
    if (this.kind !== "semidefinite") return column(own);
    const blocks = this.cones.map(({ size }, c) => symmetricMatrix(size, this.slice(own, c)));
    if (blocks.length === 1) return blocks[0];
    const entries = blocks
      .flatMap(({ real, dimensions: [order] }, c) =>
        Array.from(real, (value, k) => ({
          row: this.span.starts[c] + (k % order),
          column: this.span.starts[c] + Math.floor(k / order),
          value,
        })),
      )
      .filter(({ value }) => value !== 0);
    return sparseMatrix(
      [this.span.length, this.span.length],
      Int32Array.from(entries, (entry) => entry.row),
      Int32Array.from(entries, (entry) => entry.column),
      Float64Array.from(entries, (entry) => entry.value),
    );
  }
}

export function readGroups(scope: Scope): Group[] {
  const blk = scope.get("blk");
  if (blk?.kind !== "cell" || blk.dimensions.length > 2 || blk.dimensions[1] < 2)
    throw scope.error(`blk must be a cell array with two columns, but is ${blk && describe(blk)}`);
  const [count] = blk.dimensions;
  if (blk.cells.slice(2 * count).some((cell) => elementCount(cell) > 0))
    throw scope.error(
      "low-rank constraints (the third column of blk) are not supported; write them out in At",
    );
  let offset = 0;
  return blk.cells.slice(0, count).map((letter, p) => {
    const kind = letter.kind === "text" && KINDS.get(letter.text);
    if (!kind) throw scope.error(`blk{${p + 1},1} must be 's', 'q', 'l' or 'u'`);
    const most = kind === "semidefinite" ? LIMITS.semidefiniteOrder : LIMITS.diagonalOrder;
    const group = new Group(
      kind,
      scope.counts(`blk{${p + 1},2}`, blk.cells[count + p], most),
      offset,
    );
    offset += group.length;
    return group;
  });
}
