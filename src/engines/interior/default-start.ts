import { isMatrix } from "../../cones/kinds.ts";
import { surveyOf } from "../../native/survey.ts";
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
  const { blocks } = problem;
  const inside = feasibleMultiple(problem);
  if (inside)
    return multiplesOfIdentity(problem, inside, 0.5 * Math.max(1, largestRowSum(problem)));

  if (hasManyCones(blocks)) return modestStart(problem);

  let primal = blocks.reduce((size, { order }) => Math.max(size, Math.sqrt(order)), 10);
  const { largestNorm, demands } = surveyOf(problem);
  let dual = Math.max(primal, largestNorm);
  blocks.forEach((block, k) => {
    const spread = isMatrix(block) ? block.order : Math.sqrt(block.order);
    primal = Math.max(primal, spread * demands[k]);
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
  const largest = surveyOf(problem).matrixSizes;
  const primal = problem.b.reduce(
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
function feasibleMultiple(problem: Problem): number | undefined {
  const [{ b }, traces] = [problem, surveyOf(problem).traces.subarray(1)];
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
