import { addon, type CliqueTree, nativeProblem } from "../native/addon.ts";
import { analysisOf } from "../native/analysis.ts";
import { EntryList } from "../problem/entry-list.ts";
import { packedLength, Packing, type Point, zeroPoint } from "../problem/point.ts";
import type { Block, Problem } from "../problem/problem.ts";
import { count, type Reduction, type Units } from "./reduction.ts";
import { Rows } from "../problem/rows.ts";

/** A block that is split, and the number of the first new block. The others follow it. */
interface Split extends CliqueTree {
  first: number;
  /** For each row, the last clique that has it. */
  owner: Int32Array;
  /** For each clique, where it has each of its rows. */
  places: Map<number, number>[];
}

/** Two cliques' copies of the entry that joins two rows, counted over all blocks, are equal. */
type Tie = [top: number, bottom: number];

/**
 * Chordal decomposition (Fukuda, Kojima, Murota and Nakata, 2001). Only the entries of X within the
 * cliques matter, and the rest can be filled in whenever each clique is positive semidefinite. So
 * each becomes a block, with equations where it overlaps its parent. Y is the sum of their parts.
 * The filling in is done in double, so this cannot give many digits.
 */
export function splitIntoCliques(problem: Problem, isForNt = false): Reduction | undefined {
  const trees = addon().cliqueTrees(nativeProblem(problem), isForNt);
  if (trees.length === 0) return undefined;
  const blocks: Block[] = [];
  const splits = new Map<number, Split>();
  const firstOf = problem.blocks.map((block, k) => {
    const first = blocks.length;
    const tree = trees.find((candidate) => candidate.block === k);
    if (tree) splits.set(k, splitOf(tree, block.order, first));
    for (const order of tree?.cliques.map(({ rows }) => rows.length) ?? [block.order])
      blocks.push({ ...block, order });
    return first;
  });

  const rows = new Rows(problem);
  const list = placeEntries(problem, splits, firstOf);
  const ties: Tie[] = [];
  for (const split of splits.values()) tieCliques(split, rows, list, ties);
  const b = new Float64Array(problem.b.length + ties.length);
  b.set(problem.b);
  const reduced: Problem = { blocks, b, entries: list.toEntries() };

  // Constraints that span cliques can fill the factor, which only its pattern shows.
  const flopsToSpare = trees.reduce((sum, tree) => sum + tree.flopsToSpare, 0);
  if (analysisOf(reduced, isForNt ? "nt" : "hkm", "double").flops > flopsToSpare) return undefined;

  const cliques = blocks.length - problem.blocks.length + trees.length;
  return {
    problem: reduced,
    note: `Split ${count(trees.length, "sparse block")} into ${count(cliques, "overlapping clique")}.`,
    units: (units) => units && unitsOf(units, rows, splits, ties),
    undo: (point) => joinCliques(problem, reduced, splits, firstOf, point),
  };
}

function splitOf(tree: CliqueTree, order: number, first: number): Split {
  const owner = new Int32Array(order);
  const places = tree.cliques.map(({ rows }, k) => {
    for (const row of rows) owner[row] = k;
    return new Map(Array.from(rows, (row, place) => [row, place]));
  });
  return { ...tree, first, owner, places };
}

/** A matrix's entries go into one clique as far as they can, which keeps the Schur matrix sparse. */
function placeEntries(problem: Problem, splits: Map<number, Split>, firstOf: number[]): EntryList {
  const { matrix, block, row, column, value } = problem.entries;
  const list = new EntryList(value.length);
  for (let from = 0, to = 0; from < value.length; from = to) {
    while (matrix[to] === matrix[from] && block[to] === block[from]) to++;
    const split = splits.get(block[from]);
    if (!split) {
      for (let e = from; e < to; e++)
        list.addAsIs(matrix[e], firstOf[block[e]], row[e], column[e], value[e]);
      continue;
    }
    const { owner, places, first } = split;
    const lastWith = (e: number) => Math.min(owner[row[e]], owner[column[e]]);
    let home = Infinity;
    for (let e = from; e < to; e++) home = Math.min(home, lastWith(e));
    for (let e = from; e < to; e++) {
      const k = places[home].has(row[e]) && places[home].has(column[e]) ? home : lastWith(e);
      const [i, j] = [row[e], column[e]].map((end) => places[k].get(end) ?? -1);
      list.add(matrix[e], first + k, i, j, value[e]);
    }
  }
  return list;
}

function tieCliques(split: Split, rows: Rows, list: EntryList, ties: Tie[]): void {
  const { first, places } = split;
  const offset = rows.first[split.block];
  split.cliques.forEach(({ rows: members, own, parent }, k) => {
    const above = members.map((row) => places[parent]?.get(row) ?? -1);
    for (let i = own; i < members.length; i++)
      for (let j = i; j < members.length; j++) {
        const matrix =
          rows.problem.b.length + ties.push([offset + members[i], offset + members[j]]);
        list.add(matrix, first + k, i, j, 1);
        list.add(matrix, first + parent, above[i], above[j], -1);
      }
  });
}

function unitsOf(units: Units, rows: Rows, splits: Map<number, Split>, ties: Tie[]): Units {
  const oldRows = rows.problem.blocks.flatMap(({ order }, k) => {
    const local =
      splits.get(k)?.cliques.flatMap((clique) => [...clique.rows]) ?? Array(order).keys();
    return [...local].map((row) => rows.first[k] + row);
  });
  // A tie is in the units of X, and those times the units of Y are the objective's.
  const ofTies = ties.map(([i, j]) => units.objective / (units.rows[i] * units.rows[j]));
  return {
    ...units,
    constraints: Float64Array.from([...units.constraints, ...ofTies]),
    rows: Float64Array.from(oldRows, (row) => units.rows[row]),
  };
}

function joinCliques(
  problem: Problem,
  reduced: Problem,
  splits: Map<number, Split>,
  firstOf: number[],
  point: Point,
): Point {
  const [whole, parts] = [new Packing(problem.blocks), new Packing(reduced.blocks)];
  const full = zeroPoint(problem);
  full.y.set(point.y.subarray(0, full.y.length));
  problem.blocks.forEach((block, k) => {
    const [from, to] = [parts.offsets[firstOf[k]], whole.offsets[k]];
    const cliques = splits.get(k)?.cliques;
    if (!cliques) {
      for (const side of ["X", "Y"] as const)
        full[side].set(point[side].subarray(from, from + packedLength(block)), to);
      return;
    }
    // Of the copies of an entry of X, the last clique's stands.
    let next = from;
    for (const { rows } of cliques)
      for (let i = 0; i < rows.length; i++)
        for (let j = i; j < rows.length; j++, next++) {
          const index = whole.symmetricIndex(k, rows[i], rows[j]);
          full.X[index] = point.X[next];
          full.Y[index] += point.Y[next];
        }
    addon().completeFromCliques(
      full.X.subarray(to, to + packedLength(block)),
      block.order,
      cliques,
    );
  });
  return full;
}
