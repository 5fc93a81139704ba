import { isMatrix, kindOf } from "../../cones/kinds.ts";
import type { Presolved } from "../../presolve/presolve.ts";
import { Rows } from "../../problem/rows.ts";
import { dot, Packing, type Point } from "../../problem/point.ts";
import {
  costEntryCount,
  hasManyCones,
  largestMagnitude,
  type Problem,
} from "../../problem/problem.ts";

/**
 * Multiples of the identity that are likely to dominate the solution, as an infeasible method
 * needs. The sizes follow Toh, Todd and Tütüncü.
 */
export function defaultStart({ problem, units }: Pick<Presolved, "problem" | "units">): Point {
  const { blocks, b } = problem;
  const inside = feasibleMultiple(problem);
  if (inside)
    return multiplesOfIdentity(problem, inside, 0.5 * Math.max(1, largestRowSum(problem)));

  if (hasManyCones(blocks)) return modestStart(problem);

  let primal = blocks.reduce((size, { order }) => Math.max(size, Math.sqrt(order)), 10);
  let dual = primal;
  forEachBlockNorm(problem, (matrix, block, norm) => {
    dual = Math.max(dual, norm);
    if (matrix === 0) return;
    const { order } = blocks[block];
    const spread = isMatrix(blocks[block]) ? order : Math.sqrt(order);
    primal = Math.max(primal, (spread * (1 + Math.abs(b[matrix - 1]))) / (1 + norm));
  });
  // Data that needed equilibrating tend to have a Y far larger than their norms now suggest.
  if (units) dual *= 50;
  return multiplesOfIdentity(problem, primal, dual);
}

/**
 * Those sizes allow for one cone that bears everything. Among thousands, each is about as large as
 * its own data, and a start far above that costs up to twice the iterations, and digits at the end.
 */
function modestStart(problem: Problem): Point {
  const { b, entries } = problem;
  const largest = new Float64Array(b.length + 1);
  for (let e = 0; e < entries.value.length; e++)
    largest[entries.matrix[e]] = Math.max(largest[entries.matrix[e]], Math.abs(entries.value[e]));
  const primal = b.reduce(
    (size, value, i) => Math.max(size, Math.abs(value) / (largest[i + 1] || Infinity)),
    1,
  );
  return multiplesOfIdentity(problem, 5 * primal, 5 * Math.max(1, largest[0]));
}

function multiplesOfIdentity({ blocks, b }: Problem, primal: number, dual: number): Point {
  const packing = new Packing(blocks);
  return { X: packing.identity(primal), y: new Float64Array(b.length), Y: packing.identity(dual) };
}

/** The t > 0 with A(tI) = b, if there is one. Then X need not be guessed large. */
function feasibleMultiple({ blocks, b, entries }: Problem): number | undefined {
  const { matrix, block, row, column, value } = entries;
  const traces = new Float64Array(b.length);
  for (let e = 0; e < value.length; e++) {
    const home = blocks[block[e]];
    if (matrix[e] > 0 && row[e] === column[e])
      traces[matrix[e] - 1] += kindOf(home).identity(row[e], home) * value[e];
  }
  const t = dot(traces, b) / dot(traces, traces);
  return t > 0 &&
    b.every((wanted, i) => Math.abs(t * traces[i] - wanted) <= 1e-9 * Math.abs(wanted))
    ? t
    : undefined;
}

/** Gershgorin's bound on the eigenvalues of C. */
function largestRowSum(problem: Problem): number {
  const rows = new Rows(problem);
  const sums = new Float64Array(rows.length);
  for (let e = costEntryCount(problem); e-- > 0;) {
    sums[rows.top(e)] += Math.abs(problem.entries.value[e]);
    if (rows.top(e) !== rows.bottom(e)) sums[rows.bottom(e)] += Math.abs(problem.entries.value[e]);
  }
  return largestMagnitude(sums);
}

/** Visits the Frobenius norm of each nonzero block of each matrix. */
function forEachBlockNorm(
  { entries }: Problem,
  visit: (matrix: number, block: number, norm: number) => void,
): void {
  const { matrix, block, row, column, value } = entries;
  let sum = 0;
  for (let e = 0; e < value.length; e++) {
    sum += (row[e] === column[e] ? 1 : 2) * value[e] ** 2;
    if (e + 1 < value.length && matrix[e + 1] === matrix[e] && block[e + 1] === block[e]) continue;
    visit(matrix[e], block[e], Math.sqrt(sum));
    sum = 0;
  }
}
