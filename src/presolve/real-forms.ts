import { allows, diagonalLength, isComplex } from "../cones/kinds.ts";
import { EntryList } from "../problem/entry-list.ts";
import { findRealForms } from "../native/real-forms.ts";
import type { Block, Problem } from "../problem/problem.ts";
import {
  type Choice,
  foldPoint,
  unfoldPoint,
  withEntries,
  withRealForms,
} from "../problem/real-form.ts";
import { matrixStarts, Rows } from "../problem/rows.ts";
import { count, type Reduction, type Units } from "./reduction.ts";

/** Below this order, the kernels for small real blocks are the quicker. */
const SMALLEST_COMPLEX_ORDER = 3;
/** A block may split into cliques if it has this order, and at most this share of its entries. */
const SPARSE = { order: 100, share: 0.25 };

/** Writes Hermitian blocks as real ones: all of them, or those that are chosen. */
export function writeRealForms(problem: Problem, isChosen?: Choice): Reduction | undefined {
  const real = withRealForms(problem, isChosen);
  if (real === problem) return undefined;
  return {
    problem: real,
    note: `Wrote ${count(changedCount(problem, real), "Hermitian block")} in real form.`,
    units: (units) => units && rowUnitsIn(real, problem, units),
    undo: (point) => foldPoint(problem.blocks, real.blocks, point),
  };
}

/** Those that are tiny, and those that hidden faces or cliques may reduce, which take real blocks only. */
export function writeReducibleAsReal(problem: Problem): Reduction | undefined {
  if (!problem.blocks.some(isComplex)) return undefined;
  const mayHaveFace = blocksWithFaces(problem);
  const sparse = sparseBlocks(problem);
  return writeRealForms(
    problem,
    (k) => problem.blocks[k].order < SMALLEST_COMPLEX_ORDER || mayHaveFace.has(k) || sparse.has(k),
  );
}

/** Takes each real block whose matrices are all [R, −S; S, R] as the Hermitian block R + iS. */
export function recogniseHermitianBlocks(problem: Problem): Reduction | undefined {
  const { entries, exact } = problem;
  const orders = problem.blocks.map((block) => {
    const half = allows(block, "combining") ? block.order / 2 : 0;
    return Number.isInteger(half) && half >= SMALLEST_COMPLEX_ORDER ? half : 0;
  });
  const folding =
    orders.some(Boolean) && findRealForms(orders, entries, exact && ((e) => exact.value(e)));
  if (!folding) return undefined;

  const { isFolded, sign, twin } = folding;
  const list = new EntryList(entries.value.length);
  entries.value.forEach((value, e) => {
    const [matrix, k] = [entries.matrix[e], entries.block[e]];
    if (!isFolded[k]) list.addAsIs(matrix, k, entries.row[e], entries.column[e], value, e);
    else if (twin[e] < 0)
      list.addAsIs(matrix, k, folding.row[e], folding.column[e], sign[e] * value, e);
  });
  const blocks = problem.blocks.map((block, k): Block =>
    isFolded[k] ? { kind: "hermitian", order: orders[k] } : block,
  );
  const folded = withEntries(problem, blocks, list);
  return {
    problem: folded,
    note: `Recognised ${count(changedCount(problem, folded), "block")} as Hermitian, of half the order.`,
    units: (units) => units && rowUnitsIn(folded, problem, units),
    undo: (point) => unfoldPoint(blocks, problem.blocks, point),
  };
}

function changedCount(before: Problem, after: Problem): number {
  return after.blocks.filter((block, k) => block !== before.blocks[k]).length;
}

/** The two halves of a real form have the units of the Hermitian block's rows. */
function rowUnitsIn(after: Problem, before: Problem, units: Units): Units {
  const [old, rows] = [new Rows(before), new Rows(after)];
  const unitOf = (k: number, row: number) =>
    units.rows[old.first[k] + (rows.local(row) % before.blocks[k].order)];
  return { ...units, rows: Float64Array.from(rows.blockOf, unitOf) };
}

/** ⟨Aᵢ, X⟩ = 0 hides a face if Aᵢ is semidefinite, and then its trace is at least its norm. */
function blocksWithFaces(problem: Problem): Set<number> {
  const { block, row, column, value } = problem.entries;
  const starts = matrixStarts(problem);
  const diagonals = problem.blocks.map(diagonalLength);
  const found = new Set<number>();
  for (let i = 0; i < problem.b.length; i++) {
    if (problem.b[i] !== 0) continue;
    let trace = 0;
    let square = 0;
    for (let e = starts[i + 1]; e < starts[i + 2]; e++) {
      if (row[e] >= diagonals[block[e]]) square = Infinity;
      else if (row[e] === column[e]) trace += value[e];
      square += (row[e] === column[e] ? 1 : 2) * value[e] ** 2;
    }
    if (trace ** 2 < (1 - 1e-6) * square) continue;
    for (let e = starts[i + 1]; e < starts[i + 2]; e++)
      if (row[e] !== column[e]) found.add(block[e]);
  }
  return found;
}

function sparseBlocks({ blocks, entries: { block, row, column } }: Problem): Set<number> {
  const places = blocks.map((own) =>
    isComplex(own) && own.order >= SPARSE.order ? new Set<number>() : undefined,
  );
  for (let e = places.some(Boolean) ? 0 : block.length; e < block.length; e++) {
    const [own, { order }] = [places[block[e]], blocks[block[e]]];
    if (own && own.add(row[e] * order + column[e]).size > Math.min(SPARSE.share * order ** 2, 1e7))
      places[block[e]] = undefined;
  }
  return new Set(places.flatMap((own, k) => (own ? k : [])));
}
