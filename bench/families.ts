import { uniformSequence } from "../src/script/random.ts";
import { EntryList } from "../src/problem/entry-list.ts";
import type { Block, Problem } from "../src/problem/problem.ts";

/** Max-cut on a ring with random chords of bounded length. */
export function maxCut(n: number): Problem {
  const random = uniformSequence(n);
  const list = new EntryList();
  for (let i = 0; i < n; i++) {
    list.add(i + 1, 0, i, i, 1);
    for (const reach of [1, 2 + Math.floor(30 * random())])
      list.add(0, 0, i, (i + reach) % n, random() - 0.5);
  }
  return {
    blocks: [{ kind: "semidefinite", order: n }],
    b: new Float64Array(n).fill(1),
    entries: list.toEntries(),
  };
}

/** The Lovász number of a random graph with n vertices and about m edges. */
export function theta(m: number, n = 200): Problem {
  const [random, list] = [uniformSequence(m), new EntryList()];
  let count = 1;
  for (let i = 0; i < n; i++) {
    list.add(1, 0, i, i, 1);
    for (let j = i; j < n; j++) {
      list.add(0, 0, i, j, -1);
      if (j > i && random() < (2 * m) / n ** 2) list.add(++count, 0, i, j, 1);
    }
  }
  return {
    blocks: [{ kind: "semidefinite", order: n }],
    b: new Float64Array(count).fill(1, 0, 1),
    entries: list.toEntries(),
  };
}

/** A chain of 3×3 blocks, each tied to the next, so that the Schur matrix is banded. */
export function chain(count: number): Problem {
  const [random, list] = [uniformSequence(count), new EntryList()];
  for (let k = 0; k < count; k++)
    for (let i = 0; i < 3; i++) {
      list.add(0, k, i, (i + 1) % 3, random() - 0.5);
      list.add(2 * k + 1 + i, k, i, i, 1);
    }
  const blocks = new Array(count).fill({ kind: "semidefinite", order: 3 }) as Problem["blocks"];
  return { blocks, b: new Float64Array(2 * count + 1).fill(1), entries: list.toEntries() };
}

/**
 * A path of `count` springs in the plane, as modelling tools write it: each stretch is a quadratic
 * cone of order 3, tied by equalities to free positions, and one long cone bounds all the positions.
 */
export function springs(count: number): Problem {
  const [random, list] = [uniformSequence(count), new EntryList()];
  const [FREE, LONG] = [0, count + 1];
  const b: number[] = [];
  const constrain = (value: number, ...terms: [block: number, row: number, value: number][]) => {
    b.push(value);
    for (const [block, row, factor] of terms) list.add(b.length, block, row, row, factor);
  };
  for (let k = 0; k < count; k++) {
    list.add(0, k + 1, 0, 0, 1);
    for (const axis of [0, 1]) {
      const [from, to] = [2 * k + axis, 2 * k + 2 + axis];
      constrain(random() - 0.5, [k + 1, 1 + axis, 1], [FREE, from, 1], [FREE, to, -1]);
    }
  }
  const positions = 2 * count + 2;
  for (let k = 0; k < positions; k++) constrain(0, [FREE, k, 1], [LONG, k + 1, -1]);
  constrain(0.1 * Math.sqrt(count), [LONG, 0, 1]);
  return {
    blocks: [
      { kind: "free", order: positions },
      ...new Array<Block>(count).fill({ kind: "quadratic", order: 3 }),
      { kind: "quadratic", order: positions + 1 },
    ],
    b: Float64Array.from(b),
    entries: list.toEntries(),
  };
}

/** The largest cut of a graph, as a minimum of minus its weight. */
export function cut(order: number, edges: [i: number, j: number, weight: number][]): Problem {
  const [list, degrees] = [new EntryList(), new Float64Array(order)];
  const distinct = new Map(edges.map((edge) => [String(edge.slice(0, 2).sort()), edge]));
  for (const [i, j, weight] of distinct.values()) {
    if (i === j) continue;
    list.add(0, 0, i, j, weight / 4);
    for (const node of [i, j]) degrees[node] += weight;
  }
  degrees.forEach((degree, i) => {
    list.add(0, 0, i, i, -degree / 4);
    list.add(i + 1, 0, i, i, 1);
  });
  const b = new Float64Array(order).fill(1);
  return { blocks: [{ kind: "semidefinite", order }], b, entries: list.toEntries() };
}

/** A random graph of mean degree 6, which has no small separators. */
export function randomCut(n: number): Problem {
  const random = uniformSequence(n);
  const node = () => Math.floor(n * random());
  return cut(
    n,
    Array.from({ length: 3 * n }, () => [node(), node(), 1]),
  );
}

/** Twice the least nuclear norm of an n × n matrix of rank 3, from about `perRow` entries of each row. */
export function completion(n: number, perRow: number): Problem {
  const [random, list] = [uniformSequence(n), new EntryList()];
  const factor = Array.from({ length: 2 * n }, () => [0, 1, 2].map(() => 2 * random() - 1));
  const b: number[] = [];
  for (let i = 0; i < 2 * n; i++) list.add(0, 0, i, i, 1);
  for (let i = 0; i < n; i++)
    for (const j of new Set(Array.from({ length: perRow }, () => n + Math.floor(n * random()))))
      list.add(b.push(factor[i].reduce((sum, x, k) => sum + x * factor[j][k], 0)), 0, i, j, 0.5);
  const blocks = [{ kind: "semidefinite", order: 2 * n }] as const;
  return { blocks, b: Float64Array.from(b), entries: list.toEntries() };
}
