import { isSquares } from "../cones/kinds.ts";
import { surveyOf } from "../native/survey.ts";
import { withNumbers } from "../problem/exact.ts";
import type { Problem } from "../problem/problem.ts";
import { matrixStarts, type Rows } from "../problem/rows.ts";

// A sum of squares keeps its form only if its rows are scaled by √(β / ρ₀), in the letters of
// equilibrate.ts. So they have no factors of their own, and β must suit them.

/** A Hessian this near 1 does no harm. */
const HARMLESS = 2 ** 10;

/** A square of one unknown says nothing of that unknown's size, so other entries must settle it. */
export function withoutLoneSquares(rows: Rows): Problem {
  const { problem } = rows;
  if (!problem.blocks.some(isSquares)) return problem;
  const { matrix, block, row } = problem.entries;
  const [starts, counts] = [matrixStarts(problem), surveyOf(problem).rowTerms.slice()];
  for (let e = 0; e < starts[1]; e++) counts[rows.top(e)]++;
  const [inSquares, { first }] = [problem.blocks.map(isSquares), rows];
  const isKept = (e: number) =>
    !inSquares[block[e]] ||
    counts[first[block[e]] + row[e]] > 1 ||
    starts[matrix[e] + 1] - starts[matrix[e]] === 1;
  return withNumbers(problem, isKept, () => true);
}

/** The largest entry of the squares, with each matrix times its factor, if it has one. */
function largestInSquares({ problem: { blocks, entries } }: Rows, rho: Float64Array): number {
  const counts = blocks.map(isSquares);
  let largest = 0;
  for (let e = counts.includes(true) ? entries.value.length : 0; e-- > 0;)
    if (counts[entries.block[e]])
      largest = Math.max(largest, Math.abs((rho[entries.matrix[e]] ?? 1) * entries.value[e]));
  return largest;
}

/** A β for which that root is a power of two, and neither the squares nor b are much above 1. */
export function fitToSquares(rows: Rows, rho: Float64Array, beta: number): number {
  if (!rows.problem.blocks.some(isSquares)) return beta;
  const largest = largestInSquares(rows, rho);
  const countsB = largest === 0 || rows.problem.b.some((value) => value !== 0);
  const root = Math.min(countsB ? Math.sqrt(beta / rho[0]) : Infinity, 1 / largest);
  return rho[0] * 4 ** Math.round(Math.log2(root));
}

/** Whether the squares alone call for scaling. */
export function needsFitting(rows: Rows): boolean {
  const beta = fitToSquares(rows, Float64Array.of(1), 1);
  return beta > HARMLESS || beta < 1 / HARMLESS;
}
