import { addon, type Clique, nativeBlocks } from "../native/addon.ts";
import { Packing } from "../problem/point.ts";

/**
 * Fills in the entries of a packed X that no clique covers, so that its determinant is greatest
 * (Grone, Johnson, Sá and Wolkowicz, 1984). Where a clique is a little outside its cone, X is left
 * at most twice as far outside.
 */
export function completeFromCliques(X: Float64Array, order: number, cliques: Clique[]): void {
  const packing = new Packing([{ kind: "semidefinite", order }]);
  const at = (i: number, j: number) => packing.symmetricIndex(0, i, j);
  const shift = shiftIntoCones(cliques, (i, j) => X[at(i, j)]);
  const part = (rows: Float64Array, columns: Float64Array) => {
    const numbers = new Float64Array(rows.length * columns.length);
    columns.forEach((j, b) =>
      rows.forEach((i, a) => (numbers[b * rows.length + a] = X[at(i, j)] + (i === j ? shift : 0))),
    );
    return { rows: rows.length, columns: columns.length, isComplex: false, numbers };
  };

  // From the root down. Row k of `done` is row sequence[k] of X, with its columns in that order.
  const sequence: number[] = [];
  const turn = new Int32Array(order);
  const done = Array.from({ length: order }, () => new Float64Array(order));
  for (const { rows, own } of cliques.toReversed()) {
    const [fresh, shared] = [rows.subarray(0, own), rows.subarray(own)];
    const known = sequence.length;
    fresh.forEach((row) => (turn[row] = sequence.push(row) - 1));
    const weights =
      shared.length > 0
        ? addon().decompose("solve", "", part(shared, shared), part(shared, fresh))[0].numbers
        : [];
    fresh.forEach((row, a) => {
      const line = done[known + a];
      shared.forEach((other, s) =>
        addMultiple(line, weights[a * shared.length + s], done[turn[other]], known),
      );
      for (const other of rows) line[turn[other]] = X[at(row, other)];
      for (let k = 0; k < known; k++) X[at(row, sequence[k])] = done[k][known + a] = line[k];
    });
  }
}

function addMultiple(to: Float64Array, factor: number, from: Float64Array, length: number): void {
  for (let k = 0; k < length; k++) to[k] += factor * from[k];
}

/** The multiple of the identity that puts every clique well clear of singular. */
function shiftIntoCones(cliques: Clique[], entry: (i: number, j: number) => number): number {
  const blocks = cliques.map(({ rows }) => ({ kind: "semidefinite", order: rows.length }) as const);
  const packing = new Packing(blocks);
  const packed = new Float64Array(packing.length);
  let largest = Number.MIN_VALUE;
  packing.forEach((index, k, i, j) => {
    packed[index] = entry(cliques[k].rows[i], cliques[k].rows[j]);
    largest = Math.max(largest, packed[index]);
  });
  return 2 * addon().coneViolation(nativeBlocks(blocks), packed) + 1e-14 * largest;
}
