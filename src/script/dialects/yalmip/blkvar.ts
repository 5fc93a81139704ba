import { adjoint } from "../../../modelling/arrays/arithmetic.ts";
import {
  at,
  empty,
  type Grid,
  isSquare,
  type Numeric,
  scalar,
} from "../../../modelling/arrays/array.ts";
import { fromBlocks, withZerosSized } from "../../../modelling/arrays/blocks.ts";
import { select, store, type Subscript } from "../../../modelling/arrays/indexing.ts";
import { asNumber, asNumeric, Instance, isEmpty, type Value } from "../../values/value.ts";

/** A matrix that is given block by block. A block that is left out is zero, or in a square its mirror image. */
export class BlockVariable extends Instance {
  readonly className = "blkvar";
  readonly description = "a blkvar";
  readonly remedy = "turn it into a matrix with sdpvar";

  constructor(private readonly blocks: Grid<Numeric> = { dims: [0, 0], items: [] }) {
    super();
  }

  /** In blocks, so that `end` counts them. */
  override get dims(): number[] {
    return this.blocks.dims;
  }

  override index(indices: Value[]): Value[] {
    return select(this.blocks, this.placeOf(indices)).items;
  }

  override withPart(indices: Value[], value: Value): Value {
    const blocks = { dims: this.blocks.dims, items: [...this.blocks.items] };
    store(blocks, this.placeOf(indices), { dims: [1, 1], items: [asNumeric(value)] }, empty());
    return new BlockVariable(blocks);
  }

  override numbers(): Numeric {
    const { blocks } = this;
    const [rows, columns] = blocks.dims.map((count) => [...Array(count).keys()]);
    const given = (i: number, j: number) =>
      isEmpty(at(blocks, i, j)) ? undefined : at(blocks, i, j);
    const mirrored = (i: number, j: number) => (isSquare(blocks) && given(j, i)) || scalar(0);
    const block = (i: number, j: number) => given(i, j) ?? adjoint(mirrored(i, j));
    return fromBlocks(withZerosSized(rows.map((i) => columns.map((j) => block(i, j)))));
  }

  private placeOf(indices: Value[]): Subscript[] {
    if (indices.length !== 2) this.refuse("any index but a row and a column");
    return indices.map((index) => scalar(asNumber(index, "a block's index")));
  }
}
