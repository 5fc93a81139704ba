import { allows, isScalars } from "../cones/kinds.ts";
import { addon, nativeBlocks } from "../native/addon.ts";
import { surveyOf } from "../native/survey.ts";
import { slack } from "../problem/operators.ts";
import { Packing } from "../problem/point.ts";
import { costEntryCount, largestMagnitude, type Problem } from "../problem/problem.ts";
import { Rows } from "../problem/rows.ts";

/** People bound a variable by at least this much when they mean no bound at all. */
const LARGE = 1e5;
/** A loose bound allows this many times the size that any other constraint asks of a variable. */
const ROOM = 1e4;

/**
 * Finds the cones that hold for all but a huge y, such as −1e9 ≤ y ≤ 1e9, and gives their entries.
 * Their constants would swamp the others in every scaling and every relative error.
 */
export function findLooseBounds(problem: Problem): number[] {
  const { matrix, block, row, value } = problem.entries;
  const costs = costEntryCount(problem);
  const { least, matrixSizes, rowSizes } = surveyOf(problem);
  if (matrixSizes[0] < LARGE * Math.min(1, least)) return [];

  // A cone goes by its first row.
  const rows = new Rows(problem);
  const isVector = problem.blocks.map(isScalars);
  const coneOf = (e: number) => rows.first[block[e]] + (isVector[block[e]] ? row[e] : 0);
  const [constant, coefficient] = [new Float64Array(rows.length), rowSizes.slice()];
  problem.blocks.forEach(({ order }, k) => {
    const first = rows.first[k];
    if (!isVector[k])
      coefficient[first] = largestMagnitude(rowSizes.subarray(first, first + order));
  });
  let hasLarge = false;
  for (let e = 0; e < costs; e++) {
    const cone = coneOf(e);
    constant[cone] = Math.max(constant[cone], Math.abs(value[e]));
    hasLarge ||= constant[cone] >= LARGE * Math.min(1, coefficient[cone]);
  }
  if (!hasLarge) return [];
  const room = roomAtZero(
    problem,
    rows,
    (cone) => constant[cone] >= LARGE * Math.min(1, coefficient[cone]),
  );
  const isLoose = room.map((size, cone) =>
    Number(size > 0 && size >= LARGE * Math.min(1, coefficient[cone])),
  );
  if (!isLoose.includes(1) || constant.every((size, cone) => !size || isLoose[cone])) return [];

  // What a constraint asks of a variable is its constant over the largest of that one's coefficients.
  const asked = new Float64Array(problem.b.length + 1);
  for (let e = costs, largest = 0; e < value.length; e++) {
    largest = Math.max(largest, Math.abs(value[e]));
    const cone = coneOf(e);
    if (matrix[e + 1] === matrix[e] && coneOf(e + 1) === cone) continue;
    const isLeading = largest > coefficient[cone] / ROOM;
    if (!isLoose[cone] && isLeading)
      asked[matrix[e]] = Math.max(asked[matrix[e]], constant[cone] / largest);
    largest = 0;
  }
  for (let e = costs; e < value.length; e++)
    if (room[coneOf(e)] < ROOM * asked[matrix[e]] * Math.abs(value[e])) isLoose[coneOf(e)] = 0;
  return [...value.keys()].filter((e) => isLoose[coneOf(e)]);
}

/** The least eigenvalue of C in each cone that is wanted. */
function roomAtZero(problem: Problem, rows: Rows, isWanted: (cone: number) => boolean) {
  const C = slack(problem, 1, new Float64Array(problem.b.length));
  const { offsets, length } = new Packing(problem.blocks);
  const room = new Float64Array(rows.length);
  problem.blocks.forEach((block, k) => {
    const [first, part] = [rows.first[k], C.subarray(offsets[k], offsets[k + 1] ?? length)];
    if (!allows(block, "loose-bounds")) return;
    if (isScalars(block)) room.set(part, first);
    else if (isWanted(first)) room[first] = addon().eigenvalues(nativeBlocks([block]), part)[0];
  });
  return room;
}
