import { forEachCopy } from "../cones/hermitian.ts";
import { isComplex } from "../cones/kinds.ts";
import { EntryList } from "./entry-list.ts";
import { fromLimbs, limbsOf, Packing, type Point } from "./point.ts";
import type { Block, Problem } from "./problem.ts";

// Between Hermitian blocks R + iS and their real forms [R, −S; S, R]. Y is the same matrix in both.
// X is halved in the real form, so that inner products with the data are the same.

/** Which Hermitian blocks, by number. */
export type Choice = (block: number) => boolean;

export function realFormBlocks(blocks: readonly Block[], isChosen: Choice = () => true): Block[] {
  return blocks.map((block, k) =>
    isComplex(block) && isChosen(k) ? { kind: "semidefinite", order: 2 * block.order } : block,
  );
}

/** The same problem with real blocks, and the same y. No number is rounded. */
export function withRealForms(problem: Problem, isChosen?: Choice): Problem {
  const blocks = realFormBlocks(problem.blocks, isChosen);
  if (blocks.every((block, k) => block === problem.blocks[k])) return problem;
  const { matrix, block, row, column, value } = problem.entries;
  const list = new EntryList(2 * value.length);
  let e = 0;
  const add = (i: number, j: number, sign: number) =>
    list.addAsIs(matrix[e], block[e], i, j, sign * value[e], e);
  for (; e < value.length; e++) {
    const own = problem.blocks[block[e]];
    if (own === blocks[block[e]]) add(row[e], column[e], 1);
    else forEachCopy(own.order, row[e], column[e], add);
  }
  return withEntries(problem, blocks, list);
}

/** For a list whose entries are the problem's own but for their signs, each with its index as origin. */
export function withEntries(problem: Problem, blocks: Block[], list: EntryList): Problem {
  const { b, exact } = problem;
  const entries = list.toEntries();
  const { origin, kept } = list;
  return {
    ...{ ...problem, blocks, b, entries },
    exact: exact && {
      b: (i) => exact.b(i),
      value(e) {
        const number = exact.value(origin[kept[e]]);
        return number.sign === Math.sign(entries.value[e]) ? number : number.negated();
      },
    },
  };
}

/**
 * Visits each packed index of the real blocks that holds a number of the folded ones, with its sign,
 * and how many copies that number has.
 */
export function forEachPackedCopy(
  folded: readonly Block[],
  real: readonly Block[],
  visit: (foldedIndex: number, realIndex: number, sign: number, copies: number) => void,
): void {
  const packing = new Packing(real);
  let [index, block] = [0, 0];
  const copy = (i: number, j: number, sign: number) =>
    visit(index, packing.index(block, i, j), sign, 2);
  new Packing(folded).forEach((at, k, row, column) => {
    index = at;
    block = k;
    if (folded[k].order === real[k].order) visit(at, packing.index(k, row, column), 1, 1);
    else forEachCopy(folded[k].order, row, column, copy);
  });
}

/** A point of the folded blocks, as one of the real ones. */
export function unfoldPoint(folded: readonly Block[], real: readonly Block[], point: Point): Point {
  if (real.every(({ order }, k) => order === folded[k].order)) return point;
  const { length } = new Packing(real);
  const unfoldLimb = (limb: Point): Point => {
    const [X, Y] = [new Float64Array(length), new Float64Array(length)];
    forEachPackedCopy(folded, real, (from, to, sign, copies) => {
      X[to] = (sign * limb.X[from]) / copies;
      Y[to] = sign * limb.Y[from];
    });
    return { X, y: limb.y, Y };
  };
  return fromLimbs(limbsOf(point).map(unfoldLimb));
}

/** The reverse. Where the copies differ it takes their mean, which keeps a matrix semidefinite. */
export function foldPoint(folded: readonly Block[], real: readonly Block[], point: Point): Point {
  const { length } = new Packing(folded);
  const limbs = limbsOf(point);
  const sums = limbs.map(({ y }) => ({
    X: new Float64Array(length),
    y,
    Y: new Float64Array(length),
  }));
  for (const part of ["X", "Y"] as const) {
    const to = sums.map((limb) => limb[part]);
    for (const { [part]: from } of limbs)
      forEachPackedCopy(folded, real, (index, at, sign, copies) =>
        addToLimbs(to, index, (sign * from[at]) / (part === "X" ? 1 : copies)),
      );
  }
  return fromLimbs(sums);
}

/** Each limb passes on what rounding takes from its sum (Knuth's two-sum). */
function addToLimbs(limbs: Float64Array[], index: number, term: number): void {
  for (let k = 0; k < limbs.length; k++) {
    const old = limbs[k][index];
    const sum = (limbs[k][index] = old + term);
    const taken = sum - old;
    term = old - (sum - taken) + (term - taken);
  }
}
