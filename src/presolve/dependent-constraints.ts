import { isFree } from "../cones/kinds.ts";
import { addon, type Dependency, nativeProblem } from "../native/addon.ts";
import { rowsOf } from "../native/survey.ts";
import { Packing, type Point, zeroPoint } from "../problem/point.ts";
import { largestMagnitude, type Problem } from "../problem/problem.ts";
import type { Ray } from "../verify/rays.ts";
import { asItStands, DROPPED, rearrange } from "./rearrange.ts";
import { count, type Reduction, withoutRows } from "./reduction.ts";
import { matrixStarts, Rows } from "../problem/rows.ts";

/** Linear equations that contradict each other, as a certificate of infeasibility. */
export interface Contradiction {
  ray: Ray;
  point: Point;
  note: string;
}

/** Right-hand sides that differ by less than this, relatively, differ by rounding. */
const CONSISTENCY = 1e-10;

export function dependentConstraints(problem: Problem, repeatsFirst = false): Dependency[] {
  const keys = addon().packedKeys(nativeProblem(problem));
  return addon().dependencies(
    {
      starts: matrixStarts(problem).subarray(1),
      keys,
      values: problem.entries.value,
    },
    repeatsFirst,
  );
}

/** The constraints ⟨Aᵢ, X⟩ = bᵢ. */
export function dropDependentConstraints(
  problem: Problem,
  repeatsFirst?: boolean,
): Reduction | Contradiction | undefined {
  const dependencies = dependentConstraints(problem, repeatsFirst);
  if (dependencies.length === 0) return undefined;
  const clash = worstClash(dependencies, problem.b);
  if (clash) {
    const point = zeroPoint(problem);
    for (const [i, weight] of clash) point.y[i] = weight;
    return { ray: "y-ray", point, note: "Found dependent constraints that contradict each other." };
  }
  const rows = new Rows(problem);
  const droppedConstraints = new Set(dependencies.map(({ index }) => index));
  const { problem: reduced, expand } = rearrange(rows, { ...asItStands(rows), droppedConstraints });
  return {
    problem: reduced,
    note: `Dropped ${count(dependencies.length, "empty or dependent constraint")}.`,
    undo: expand,
    units: (units) =>
      units && {
        ...units,
        constraints: units.constraints.filter((_, i) => !droppedConstraints.has(i)),
      },
  };
}

/** The equalities on y, which are the rows of the free blocks. */
export function dropDependentEqualities(
  problem: Problem,
  repeatsFirst?: boolean,
): Reduction | Contradiction | undefined {
  if (!problem.blocks.some(isFree)) return undefined;
  const rows = new Rows(problem);
  const { starts, keys, values, constants, numbers: freeRows } = rowsOf(problem, isFree, false);
  const rightSides = constants.map((value) => 0 - value);
  const dependencies = addon().dependencies({ starts, keys, values }, repeatsFirst);
  if (dependencies.length === 0) return undefined;

  const clash = worstClash(dependencies, rightSides);
  if (clash) {
    const point = zeroPoint(problem);
    const { offsets } = new Packing(problem.blocks);
    for (const [k, weight] of clash)
      point.X[offsets[rows.blockOf[freeRows[k]]] + rows.local(freeRows[k])] = weight;
    return { ray: "X-ray", point, note: "Found equalities that contradict each other." };
  }
  const arrangement = asItStands(rows);
  for (const { index } of dependencies) arrangement.group[freeRows[index]] = DROPPED;
  const { problem: reduced, expand } = rearrange(rows, arrangement);
  return {
    problem: reduced,
    note: `Dropped ${count(dependencies.length, "dependent equality", "dependent equalities")}.`,
    undo: expand,
    units: withoutRows((row) => arrangement.group[row] === DROPPED),
  };
}

/** Weights under which the vectors cancel but their right-hand sides sum to a positive number. */
function worstClash(
  dependencies: Dependency[],
  rightSides: Float64Array,
): Map<number, number> | undefined {
  let worst: Map<number, number> | undefined;
  let threshold = CONSISTENCY;
  for (const { index, indices, coefficients } of dependencies) {
    const sum = indices.reduce(
      (total, i, k) => total + coefficients[k] * rightSides[i],
      -rightSides[index],
    );
    // A tiny weight may be mere rounding, so each is in doubt by a share of the largest.
    const size =
      Math.max(1, largestMagnitude(coefficients)) *
      indices.reduce((total, i) => total + Math.abs(rightSides[i]), Math.abs(rightSides[index]));
    if (!(Math.abs(sum) > threshold * size)) continue;
    threshold = Math.abs(sum) / size;
    const weights = [...Array.from(indices, (i, k) => [i, coefficients[k]]), [index, -1]];
    worst = new Map(weights.map(([k, weight]) => [k, weight * Math.sign(sum)]));
  }
  return worst;
}
