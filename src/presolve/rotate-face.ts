import { EntryList } from "../problem/entry-list.ts";
import { Packing } from "../problem/point.ts";
import type { Entries, Problem } from "../problem/problem.ts";
import type { Reduction } from "./reduction.ts";
import { matrixStarts } from "./rows.ts";

/** A constraint ⟨±aaᵀ, X⟩ = 0. */
interface Face {
  matrix: number;
  block: number;
  /** Zero outside its support. */
  a: Float64Array;
  support: number[];
}

/** Column `child` of T is e_child − ratio × e_parent, which is orthogonal to a. */
interface Edge {
  child: number;
  parent: number;
  ratio: number;
}

/**
 * A constraint aᵀXa = 0 leaves X no interior. This changes the basis, X = T X̂ Tᵀ, so that a is a
 * coordinate vector. The eigenvalue that must vanish is then a diagonal entry, where floating point
 * keeps its digits, rather than a difference of large numbers. It rounds the data, so it is for
 * double only.
 */
export function rotateFace(problem: Problem): Reduction | undefined {
  const face = findFace(problem);
  if (!face) return undefined;
  const tree = binaryTree(face);
  const packing = new Packing(problem.blocks);
  /** Adds a multiple of one row to another, and the same for the columns. */
  const combine = (M: Float64Array, to: number, from: number, factor: number) => {
    const at = (i: number, j: number) => packing.index(face.block, Math.min(i, j), Math.max(i, j));
    M[at(to, to)] += factor * (2 * M[at(to, from)] + factor * M[at(from, from)]);
    for (let j = 0; j < face.a.length; j++) if (j !== to) M[at(to, j)] += factor * M[at(from, j)];
  };
  return {
    problem: { blocks: problem.blocks, b: problem.b, entries: rotateEntries(problem, face, tree) },
    note: `Changed the basis of a block so that the face of constraint ${face.matrix} is a coordinate plane.`,
    undo(point) {
      for (const { child, parent, ratio } of tree) {
        combine(point.X, parent, child, -ratio);
        combine(point.Y, child, parent, ratio);
      }
      return point;
    },
  };
}

function findFace(problem: Problem): Face | undefined {
  const { block, row, column, value } = problem.entries;
  const starts = matrixStarts(problem);
  for (let matrix = 1; matrix <= problem.b.length; matrix++) {
    const [first, end] = [starts[matrix], starts[matrix + 1]];
    const size = (Math.sqrt(8 * (end - first) + 1) - 1) / 2;
    if (problem.b[matrix - 1] !== 0 || size < 2 || !Number.isInteger(size)) continue;
    if (
      block[first] !== block[end - 1] ||
      row[first] !== column[first] ||
      row[first + size - 1] !== row[first]
    )
      continue;
    const a = new Float64Array(problem.blocks[block[first]].order);
    for (let e = first; e < first + size; e++) a[column[e]] = value[e];
    let e = first;
    while (e < end && Math.abs((a[row[e]] * a[column[e]]) / (value[first] * value[e]) - 1) <= 1e-15)
      e++;
    if (e === end)
      return { matrix, block: block[first], a, support: [...column.subarray(first, first + size)] };
  }
  return undefined;
}

/**
 * From the root down. A row has at most two children, so sparse data stay sparse; and |a| falls
 * along each edge, so no ratio is above 1.
 */
function binaryTree({ a, support }: Face): Edge[] {
  const heap = support.toSorted((i, j) => Math.abs(a[j]) - Math.abs(a[i]));
  return heap.slice(1).map((child, k) => {
    const parent = heap[k >> 1];
    return { child, parent, ratio: a[child] / a[parent] };
  });
}

/** Each A becomes Tᵀ A T. */
function rotateEntries({ entries }: Problem, face: Face, tree: Edge[]): Entries {
  const { matrix, block, row, column, value } = entries;
  const rowsOfT = Array.from(face.a, (_, index) => [{ index, weight: 1 }]);
  for (const { child, parent, ratio } of tree)
    rowsOfT[parent].push({ index: child, weight: -ratio });

  const list = new EntryList();
  for (let e = 0; e < value.length; e++) {
    const [i, j] = [row[e], column[e]];
    // Of the face's own matrix, all but the root's entry cancels.
    if (block[e] !== face.block || (matrix[e] === face.matrix && i === tree[0].parent && i === j))
      list.add(matrix[e], block[e], i, j, value[e]);
    else if (matrix[e] !== face.matrix)
      for (const p of rowsOfT[i])
        for (const q of rowsOfT[j]) {
          // An entry off the diagonal stands for its mirror image too.
          const copies = i === j ? Number(p.index <= q.index) : p.index === q.index ? 2 : 1;
          list.add(matrix[e], block[e], p.index, q.index, copies * p.weight * q.weight * value[e]);
        }
  }
  return list.toEntries();
}
