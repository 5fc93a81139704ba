import { uniformSequence } from "../../src/script/random.ts";
import { EntryList } from "../../src/problem/entry-list.ts";
import { products, slack } from "../../src/problem/operators.ts";
import { dot, Packing } from "../../src/problem/point.ts";

/** A point of a cone and one of its dual that are orthogonal, and whose sum is well inside. */
function complementary(block, random) {
  const { kind, order } = block;
  const vector = (make) => Array.from({ length: order }, (_, i) => make(i));
  if (kind === "free") return [vector(() => random() - 0.5), vector(() => 0)];
  if (kind === "diagonal")
    return [0, 1].map((side) => vector((i) => (i % 2 === side ? 1 + random() : 0)));
  const raw = vector((i) => (kind === "semidefinite" || i > 0 ? random() - 0.5 : 0));
  const u = raw.map((value) => value / Math.hypot(...raw));
  if (kind === "semidefinite") {
    const [X, Y] = [[], []];
    new Packing([block]).forEach(
      (k, _, i, j) => ([X[k], Y[k]] = [u[i] * u[j], Number(i === j) - u[i] * u[j]]),
    );
    return [X, Y];
  }
  return [1, -1].map((sign) => {
    const [, v, ...rest] = u.map((value) => sign * value);
    return kind === "quadratic"
      ? [1, v, ...rest]
      : [(1 + v) / Math.SQRT2, (1 - v) / Math.SQRT2, ...rest];
  });
}

/**
 * A sparse problem with a known optimum. Each constraint ties a few coordinates that lie near each
 * other; the `crowded` ones, given as [block, row], are in every other constraint.
 */
export function network(seed, blocks, m, crowded = []) {
  const random = uniformSequence(seed);
  const packing = new Packing(blocks);
  const places = [];
  packing.forEach((index, block, i, j) => places.push({ index, block, i, j, at: random() }));
  // Short blocks lie side by side, and long ones are spread out among them.
  for (const place of places)
    if (blocks[place.block].order < 9) place.at = place.block / blocks.length;
  places.sort((a, b) => a.at - b.at);
  const list = new EntryList();
  const add = (matrix, { block, i, j }) => list.add(matrix + 1, block, i, j, random() - 0.5);
  places.forEach((place, k) => {
    const near = Math.floor((k * m) / places.length);
    for (const reach of [0, 1 + Math.floor(5 * random())]) add((near + reach) % m, place);
  });
  for (const [block, i] of crowded) for (let k = 0; k < m; k += 2) add(k, { block, i, j: i });

  const pairs = blocks.map((block) => complementary(block, random));
  const [X, Y] = [0, 1].map((side) => Float64Array.from(pairs.flatMap((pair) => pair[side])));
  const y = Float64Array.from({ length: m }, () => random() - 0.5);
  const bare = { blocks, b: y, entries: list.toEntries() };
  const minusAdjoint = slack(bare, 0, y);
  const whole = new EntryList();
  const { matrix, block, row, column, value } = bare.entries;
  value.forEach((number, e) => whole.add(matrix[e], block[e], row[e], column[e], number));
  for (const { index, block, i, j } of places)
    whole.add(0, block, i, j, Y[index] - minusAdjoint[index]);
  const b = products(bare, X).AX.slice();
  return { problem: { blocks, b, entries: whole.toEntries() }, optimum: dot(b, y) };
}

export const many = (count, kind, order) => Array.from({ length: count }, () => ({ kind, order }));
