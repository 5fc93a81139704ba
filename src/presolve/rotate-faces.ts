import { EntryList } from "../problem/entry-list.ts";
import { Packing } from "../problem/point.ts";
import type { Entries, Problem } from "../problem/problem.ts";
import { findHiddenFaces, type HiddenFace } from "./hidden-faces.ts";
import { count, type Reduction } from "./reduction.ts";
import type { Range } from "./semidefinite-range.ts";

/** T is the identity, but for −ratio at (parent, child) of each edge. */
interface Edge {
  child: number;
  parent: number;
  ratio: number;
}

/** A block's T, whose columns other than the roots' are orthogonal to the face's range. */
interface Rotation extends HiddenFace {
  /** From the roots down. */
  edges: Edge[];
  rowsOfT: { index: number; weight: number }[][];
}

/** The rotated data may have this many times as many terms, and this many more. */
const MOST_FILL = { factor: 30, terms: 1e6 };

/**
 * A hidden face leaves X no interior. This changes the basis, X = T X̂ Tᵀ, so that the face is about
 * a few coordinates. The eigenvalues that must vanish are then diagonal entries, where floating
 * point keeps their digits, rather than differences of large numbers. It rounds the data, so it is
 * for double only.
 */
export function rotateFaces(problem: Problem): Reduction | undefined {
  const { blocks, b } = problem;
  const rotations = findHiddenFaces(problem).map((face) =>
    rotationOf(face, blocks[face.block].order),
  );
  const entries = rotations.length > 0 && rotateEntries(problem.entries, rotations);
  if (!entries) return undefined;

  const packing = new Packing(blocks);
  /** Adds a multiple of one row to another, and the same for the columns. */
  const combine = (M: Float64Array, block: number, to: number, from: number, factor: number) => {
    const at = (i: number, j: number) => packing.symmetricIndex(block, i, j);
    M[at(to, to)] += factor * (2 * M[at(to, from)] + factor * M[at(from, from)]);
    for (let j = 0; j < blocks[block].order; j++)
      if (j !== to) M[at(to, j)] += factor * M[at(from, j)];
  };
  const constraints = new Set(rotations.flatMap(({ matrices }) => [...matrices]));
  return {
    problem: { blocks, b, entries },
    note: `Changed the basis of ${count(rotations.length, "block")} to bring out the face that ${count(constraints.size, "constraint")} with a zero right-hand side revealed.`,
    undo(point) {
      for (const { block, edges } of rotations)
        for (const { child, parent, ratio } of edges) {
          combine(point.X, block, parent, child, -ratio);
          combine(point.Y, block, child, parent, ratio);
        }
      return point;
    },
  };
}

function rotationOf(face: HiddenFace, order: number): Rotation {
  const edges = face.range.roots.length === 1 ? binaryTree(face.range) : stars(face.range);
  const rowsOfT = Array.from({ length: order }, (_, index) => [{ index, weight: 1 }]);
  for (const { child, parent, ratio } of edges)
    rowsOfT[parent].push({ index: child, weight: -ratio });
  return { ...face, edges, rowsOfT };
}

/**
 * For one vector a. A row has at most two children, so sparse data stay sparse; and |a| falls along
 * each edge, so no ratio is above 1.
 */
function binaryTree({ support, roots: [root], vectors: [a] }: Range): Edge[] {
  const others = [...support.keys()].filter((i) => i !== root);
  const heap = [root, ...others.sort((i, j) => Math.abs(a[j]) - Math.abs(a[i]))];
  return heap.slice(1).map((child, k) => {
    const parent = heap[k >> 1];
    return { child: support[child], parent: support[parent], ratio: a[child] / a[parent] };
  });
}

/** For several, every other row is a child of each root. */
function stars({ support, roots, vectors }: Range): Edge[] {
  const children = [...support.keys()].filter((i) => !roots.includes(i));
  return roots.flatMap((root, k) =>
    children
      .filter((i) => vectors[k][i] !== 0)
      .map((i) => ({ child: support[i], parent: support[root], ratio: vectors[k][i] })),
  );
}

/** Each A becomes Tᵀ A T, unless that fills in too much. */
function rotateEntries(entries: Entries, rotations: Rotation[]): Entries | undefined {
  const { matrix, block, row, column, value } = entries;
  const rotationOfBlock: (Rotation | undefined)[] = [];
  const isRoot: Uint8Array[] = [];
  for (const rotation of rotations) {
    const { support, roots } = rotation.range;
    rotationOfBlock[rotation.block] = rotation;
    isRoot[rotation.block] = new Uint8Array(rotation.rowsOfT.length);
    for (const root of roots) isRoot[rotation.block][support[root]] = 1;
  }

  const list = new EntryList();
  for (let e = 0; e < value.length; e++) {
    const rotation = rotationOfBlock[block[e]];
    if (!rotation || rotation.matrices.has(matrix[e])) {
      // Of the face's own matrices, all but the entries between roots cancels.
      if (!rotation || (isRoot[block[e]][row[e]] && isRoot[block[e]][column[e]]))
        list.addAsIs(matrix[e], block[e], row[e], column[e], value[e]);
      continue;
    }
    for (const p of rotation.rowsOfT[row[e]])
      for (const q of rotation.rowsOfT[column[e]]) {
        // An entry off the diagonal stands for its mirror image too.
        const copies =
          row[e] === column[e] ? Number(p.index <= q.index) : p.index === q.index ? 2 : 1;
        if (copies > 0)
          list.add(matrix[e], block[e], p.index, q.index, copies * p.weight * q.weight * value[e]);
      }
    if (list.length > MOST_FILL.factor * value.length + MOST_FILL.terms) return undefined;
  }
  return list.toEntries();
}
