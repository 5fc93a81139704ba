import { allows, diagonalLength } from "../cones/kinds.ts";
import { Decimal } from "../problem/decimal.ts";
import { EntryList } from "../problem/entry-list.ts";
import { exactNumbers } from "../problem/exact.ts";
import { InputError } from "../problem/input-error.ts";
import { LIMITS, requireWithin } from "../problem/limits.ts";
import { fromLimbs, limbsOf, Packing, type Point, zeroPoint } from "../problem/point.ts";
import type { Block, Problem } from "../problem/problem.ts";
import type { Reduction } from "./reduction.ts";
import { withSymmetricCones } from "./squares-as-cones.ts";

// SDPA and the SDLCP form have no quadratic cones, but a vector lies in one exactly when an arrow matrix is semidefinite:
//
//     quadratic  ⎡tI  u⎤      rotated  ⎡vI   u⎤
//                ⎣uᵀ  t⎦               ⎣uᵀ  2t⎦
//
// A long u is cut into pieces uₖ, each in a block with sₖI along its shaft, where the sₖ are new
// unknowns that sum to t or v. That makes the cost of a cone linear in its length, not cubic.

const STRUCTURAL = -1;

export const isQuadratic = (block: Pick<Block, "kind">) => allows(block, "arrows");

/** The same problem in y, with new unknowns after the old ones. */
export function withArrows(given: Problem, pieceLength = 64): Problem {
  const problem = withSymmetricCones(given, "the SDPA form");
  if (!problem.blocks.some(isQuadratic)) return problem;
  const blocks: Block[] = [];
  const firstBlock = problem.blocks.map((block) => {
    const first = blocks.length;
    if (!isQuadratic(block)) blocks.push(block);
    else
      for (
        let left = Math.max(1, block.order - diagonalLength(block));
        left > 0;
        left -= pieceLength
      )
        blocks.push({ kind: "semidefinite", order: 1 + Math.min(left, pieceLength) });
    return first;
  });
  const lastBlock = (k: number) => (firstBlock[k + 1] ?? blocks.length) - 1;
  const tipOf = (arrow: number) => blocks[arrow].order - 1;
  const { matrix, block, row, column, value: values } = problem.entries;
  const mostCopies = (e: number) => {
    const own = problem.blocks[block[e]];
    if (!isQuadratic(own) || row[e] >= diagonalLength(own)) return 1;
    return Math.ceil(own.order / pieceLength) + Math.min(own.order, pieceLength);
  };
  const count = values.reduce((sum, _, e) => sum + mostCopies(e), 0);
  requireWithin("the number of nonzeros in semidefinite form", count, LIMITS.entries);
  const list = new EntryList(values.length);
  const addToShaft = (matrix: number, arrow: number, value: number, origin: number) => {
    for (let i = 0; i < tipOf(arrow); i++) list.add(matrix, arrow, i, i, value, origin);
  };

  values.forEach((value, e) => {
    const [k, own] = [row[e], problem.blocks[block[e]]];
    const [first, last, head] = [firstBlock[block[e]], lastBlock(block[e]), diagonalLength(own)];
    if (!isQuadratic(own)) return list.add(matrix[e], first, k, column[e], value, e);
    for (let arrow = first; k === 0 && arrow <= last; arrow++)
      list.add(matrix[e], arrow, tipOf(arrow), tipOf(arrow), head * value, e);
    if (k === head - 1) addToShaft(matrix[e], last, value, e);
    if (k < head) return;
    const arrow = first + Math.floor((k - head) / pieceLength);
    list.add(matrix[e], arrow, (k - head) % pieceLength, tipOf(arrow), value, e);
  });
  // The last piece takes what the others leave.
  let m = problem.b.length;
  firstBlock.forEach((first, k) => {
    for (let arrow = first; arrow < lastBlock(k); arrow++) {
      addToShaft(++m, arrow, -1, STRUCTURAL);
      addToShaft(m, lastBlock(k), 1, STRUCTURAL);
    }
  });

  const entries = list.toEntries();
  if (!entries.value.every(Number.isFinite))
    throw new InputError("a coefficient of a rotated cone is too large to be doubled");
  const exact = exactNumbers(problem);
  const b = new Float64Array(m);
  b.set(problem.b);
  return {
    ...{ blocks, b, entries },
    exact: problem.exact && {
      b: (i) => (i < problem.b.length ? exact.b(i) : Decimal.ZERO),
      value(e) {
        const origin = list.origin[list.kept[e]];
        if (origin === STRUCTURAL) return Decimal.of(entries.value[e]);
        return exact.value(origin).times(Decimal.of(entries.value[e] / values[origin]));
      },
    },
  };
}

/**
 * What an entry of an uncut arrow adds to coordinate `k` of the cone: to its value, or with
 * `isMultiplier`, from the dual matrix, to its multiplier.
 */
export function fromArrow(block: Block, i: number, j: number, isMultiplier: boolean) {
  const [size, head] = [block.order, diagonalLength(block)];
  const tip = Math.max(1, size - head);
  if (i === tip && j === tip) return { k: 0, factor: isMultiplier ? head : 1 / head };
  if (j === tip && size > head) return { k: head + i, factor: isMultiplier ? 2 : 1 };
  const counts = i === j && i < tip && (isMultiplier || (head === 2 && i === 0));
  return { k: head - 1, factor: counts ? 1 : 0 };
}

/** Uncut arrows, as a step of presolve. */
export function makeArrows(problem: Problem): Reduction | undefined {
  const embedded = withArrows(problem, Infinity);
  if (embedded === problem) return undefined;
  const packing = new Packing(problem.blocks);
  const undoLimb = (limb: Point): Point => {
    const own = { ...zeroPoint(problem), y: limb.y };
    new Packing(embedded.blocks).forEach((index, block, i, j) => {
      for (const part of ["X", "Y"] as const) {
        const { k, factor } = isQuadratic(problem.blocks[block])
          ? fromArrow(problem.blocks[block], i, j, part === "X")
          : { k: -1, factor: 1 };
        own[part][k < 0 ? packing.index(block, i, j) : packing.index(block, k, k)] +=
          factor * limb[part][index];
      }
    });
    return own;
  };
  return {
    problem: embedded,
    note: "Wrote the quadratic cones as matrices.",
    undo: (point) => fromLimbs(limbsOf(point).map(undoLimb)),
  };
}
