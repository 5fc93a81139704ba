import { allows, diagonalLength, isComplex, isMatrix } from "../cones/kinds.ts";
import { sortedInPlace } from "../native/survey.ts";
import { EntryList } from "../problem/entry-list.ts";
import { fromLimbs, limbsOf, Packing, type Point, zeroPoint } from "../problem/point.ts";
import type { Block, Problem } from "../problem/problem.ts";
import type { Rows } from "../problem/rows.ts";

export const DROPPED = -1;
/** The row is dropped, and each of its entries becomes an equality on y. */
export const PINNED = -2;

/** Says what becomes of each row and constraint. */
export interface Arrangement {
  /** Rows with one group make one block, of that group's kind. */
  group: Int32Array;
  kinds: Omit<Block, "order">[];
  droppedConstraints?: ReadonlySet<number>;
}

export interface Rearranged {
  problem: Problem;
  /** Puts a point back in the old places, with zeros for whatever was dropped. */
  expand: (point: Point) => Point;
}

/** The arrangement that changes nothing. */
export function asItStands(rows: Rows): Arrangement {
  return { group: rows.blockOf.slice(), kinds: [...rows.problem.blocks] };
}

/**
 * A quadratic cone is like a matrix whose entries off the diagonal lie under the norm. So when a
 * row of its diagonal gets the `mark`, those do too, and a row that is left is a scalar.
 */
export function spreadOverCones(rows: Rows, { group, kinds }: Arrangement, mark: number): void {
  rows.problem.blocks.forEach((block, k) => {
    if (isMatrix(block) || !allows(block, "faces")) return;
    const [first, head] = [rows.first[k], diagonalLength(block)];
    if (group[first] !== mark && group[first + head - 1] !== mark) return;
    group.fill(mark, first + head, first + block.order);
    kinds[k] = { kind: "diagonal" };
  });
}

/** Moves and drops rows and constraints. No number is rounded. */
export function rearrange(rows: Rows, arrangement: Arrangement): Rearranged {
  const old = rows.problem;
  const { blocks, members, blockOf, positionOf } = layOut(arrangement);
  const kept = [...old.b.keys()].filter((i) => !arrangement.droppedConstraints?.has(i));
  const matrixOf = new Int32Array(old.b.length + 1).fill(DROPPED, 1);
  kept.forEach((i, k) => (matrixOf[i + 1] = k + 1));

  const oldPacking = new Packing(old.blocks);
  const pins = new Map<number, number>();
  const { matrix: oldMatrix, block, row, column, value } = old.entries;
  const list = new EntryList(value.length);
  for (let e = 0; e < value.length; e++) {
    const matrix = matrixOf[oldMatrix[e]];
    const i = rows.first[block[e]] + row[e];
    const j = rows.first[block[e]] + column[e];
    if (matrix === DROPPED) continue;
    if (blockOf[i] === PINNED || blockOf[j] === PINNED) {
      const index = oldPacking.index(block[e], row[e], column[e]);
      const pin = pins.get(index) ?? pins.size;
      pins.set(index, pin);
      // An entry off the diagonal stands for itself and its mirror image, so it counts twice.
      list.addAsIs(matrix, blocks.length, pin, pin, (i === j ? 1 : 2) * value[e], e);
    } else if (blockOf[i] !== DROPPED && blockOf[j] !== DROPPED) {
      list.addAsIs(matrix, blockOf[i], positionOf[i], positionOf[j], value[e], e);
    }
  }
  if (pins.size > 0) blocks.push({ kind: "free", order: pins.size });
  const { entries, origins } = sortedInPlace(list);

  const { exact } = old;
  const problem: Problem = {
    blocks,
    b: Float64Array.from(kept, (i) => old.b[i]),
    entries,
    exact: exact && {
      b: (i) => exact.b(kept[i]),
      value(e) {
        const number = exact.value(origins[e]);
        return entries.value[e] === value[origins[e]] ? number : number.plus(number);
      },
    },
  };

  const expandLimb = (limb: Point): Point => {
    const full = zeroPoint(old);
    kept.forEach((i, k) => (full.y[i] = limb.y[k]));
    let from = 0;
    members.forEach((oldRows, k) => {
      const isFull = isMatrix(blocks[k]);
      const isSquare = isComplex(blocks[k]);
      for (let position = 0; position < oldRows.length; position++) {
        const i = oldRows[position];
        const local = rows.local(i);
        const offset = oldPacking.index(rows.blockOf[i], local, local) - i;
        const end = isFull ? oldRows.length : position + 1;
        for (let next = isSquare ? 0 : position; next < end; next++, from++) {
          full.X[offset + oldRows[next]] = limb.X[from];
          full.Y[offset + oldRows[next]] = limb.Y[from];
        }
      }
    });
    for (const index of pins.keys()) full.X[index] = limb.X[from++];
    return full;
  };
  return { problem, expand: (point) => fromLimbs(limbsOf(point).map(expandLimb)) };
}

interface Layout {
  blocks: Block[];
  /** The old rows of each new block, ascending. */
  members: number[][];
  blockOf: Int32Array;
  positionOf: Int32Array;
}

function layOut({ group, kinds }: Arrangement): Layout {
  const blockOfGroup = new Int32Array(kinds.length).fill(DROPPED);
  const [labels, members] = [[] as number[], [] as number[][]];
  const [blockOf, positionOf] = [group.slice(), new Int32Array(group.length)];
  for (let row = 0; row < group.length; row++) {
    const label = group[row];
    if (label < 0) continue;
    if (blockOfGroup[label] === DROPPED) {
      blockOfGroup[label] = members.push([]) - 1;
      labels.push(label);
    }
    positionOf[row] = members[(blockOf[row] = blockOfGroup[label])].push(row) - 1;
  }
  const blocks = labels.map((label, k) => ({ ...kinds[label], order: members[k].length }));
  return { blocks, members, blockOf, positionOf };
}
