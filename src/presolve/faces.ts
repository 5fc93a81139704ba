import { allows } from "../cones/kinds.ts";
import { surveyOf } from "../native/survey.ts";
import { Decimal } from "../problem/decimal.ts";
import { exactSlack, written } from "../problem/exact.ts";
import { limbsOf, Packing, type Point } from "../problem/point.ts";
import type { Problem } from "../problem/problem.ts";
import { completingMultiple } from "./completion.ts";
import { asItStands, DROPPED, PINNED, rearrange, spreadOverCones } from "./rearrange.ts";
import { count, type Reduction } from "./reduction.ts";
import { matrixStarts, Rows } from "../problem/rows.ts";

/** Where a diagonal entry of Y is zero whatever y is, the rest of its row must be zero too. */
export function removeZeroDiagonals(problem: Problem): Reduction | undefined {
  const rows = new Rows(problem);
  const { hasDiagonal } = surveyOf(problem);
  const pinned: number[] = [];
  for (let i = 0; i < rows.length; i++)
    if (!hasDiagonal[i] && allows(rows.block(i), "faces") && rows.isDiagonal(i)) pinned.push(i);
  if (pinned.length === 0) return undefined;

  const arrangement = asItStands(rows);
  for (const i of pinned) arrangement.group[i] = PINNED;
  spreadOverCones(rows, arrangement, PINNED);
  const { problem: reduced, expand } = rearrange(rows, arrangement);
  return {
    problem: reduced,
    note: `Turned ${count(pinned.length, "row")} with a zero diagonal entry into equalities.`,
    undo(point, recovery) {
      const full = expand(point);
      if (recovery.kind === "y-ray") return full;
      // Those diagonal entries of X cost nothing and are in no constraint.
      const packing = new Packing(problem.blocks);
      const diagonal = new Map(
        pinned.map((i) => [packing.index(rows.blockOf[i], rows.local(i), rows.local(i)), 1]),
      );
      const multiple = completingMultiple(problem, full, "X", diagonal, recovery);
      for (const index of diagonal.keys()) full.X[index] = multiple;
      return full;
    },
  };
}

/** ⟨Aᵢ, X⟩ = 0, for a diagonal Aᵢ of one sign, makes those rows of X zero. */
export function removeVanishingRows(problem: Problem): Reduction | undefined {
  const rows = new Rows(problem);
  const { block, row, column, value } = problem.entries;
  const starts = matrixStarts(problem);
  const packing = new Packing(problem.blocks);
  const arrangement = asItStands(rows);
  /** For each such constraint, the multiple of it whose largest entry is near +1. */
  const weights = new Map<number, number>();
  const diagonal = new Map<number, number>();
  problem.b.forEach((b, i) => {
    const first = starts[i + 1];
    const end = starts[i + 2];
    if (b !== 0 || first === end) return;
    for (let e = first; e < end; e++)
      if (row[e] !== column[e] || value[e] * value[first] < 0 || !rows.isDiagonal(rows.top(e)))
        return;
    const weight = Math.sign(value[first]) * 2 ** -Math.round(Math.log2(Math.abs(value[first])));
    weights.set(i, weight);
    for (let e = first; e < end; e++) {
      const index = packing.index(block[e], row[e], row[e]);
      diagonal.set(index, (diagonal.get(index) ?? 0) + weight * value[e]);
      arrangement.group[rows.top(e)] = DROPPED;
    }
  });
  if (weights.size === 0) return undefined;
  spreadOverCones(rows, arrangement, DROPPED);

  const { problem: reduced, expand } = rearrange(rows, {
    ...arrangement,
    droppedConstraints: new Set(weights.keys()),
  });
  const removed = new Set<number>();
  for (let e = 0; e < value.length; e++)
    if (arrangement.group[rows.top(e)] === DROPPED || arrangement.group[rows.bottom(e)] === DROPPED)
      removed.add(packing.index(block[e], row[e], column[e]));

  const fillIn = (point: Point, tau: 0 | 1, indices: ReadonlySet<number>) => {
    const slack = exactSlack(problem, tau, written(point, "y"), indices);
    const limbs = limbsOf(point);
    for (const index of indices)
      (slack.get(index) ?? Decimal.ZERO)
        .split(limbs.length)
        .forEach((limb, k) => (limbs[k].Y[index] = limb));
  };
  return {
    problem: reduced,
    note: `Removed ${count(diagonal.size, "row")} that ${count(weights.size, "constraint")} with a zero right-hand side forced to zero.`,
    undo(point, recovery) {
      const full = expand(point);
      if (recovery.kind === "X-ray") return full;
      // Those constraints' multipliers cost nothing, and add to the diagonal of Y.
      const tau = recovery.kind === "solution" ? 1 : 0;
      fillIn(full, tau, removed);
      const multiple = completingMultiple(problem, full, "y", diagonal, recovery);
      for (const [i, weight] of weights) full.y[i] = 0 - weight * multiple;
      fillIn(full, tau, new Set(diagonal.keys()));
      return full;
    },
  };
}
