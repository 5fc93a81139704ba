import type { Problem } from "./problem.ts";
import { Rows } from "./rows.ts";

/**
 * Both triangles of a symmetric pattern, with the rows of all blocks in one sequence. Row i has the
 * slots from starts[i] up to starts[i + 1], by ascending column. A matrix has a number for each slot.
 */
export interface Pattern {
  starts: Int32Array;
  columns: Int32Array;
  /** The slot of each row's diagonal entry, and of each slot's transpose. */
  diagonal: Int32Array;
  mirror: Int32Array;
}

/** Where C, an Aᵢ or the diagonal has an entry. `slots` has that of each of the problem's entries. */
export interface AggregatePattern extends Pattern {
  slots: Int32Array;
}

const known = new WeakMap<Int32Array, AggregatePattern>();

export function aggregatePattern(problem: Problem): AggregatePattern {
  // Scaling a problem keeps its indices.
  const { row } = problem.entries;
  const pattern = known.get(row) ?? findPattern(problem);
  known.set(row, pattern);
  return pattern;
}

function findPattern(problem: Problem): AggregatePattern {
  const rows = new Rows(problem);
  const [n, count] = [rows.length, problem.entries.value.length];
  const [tops, bottoms] = [new Int32Array(count + n), new Int32Array(count + n)];
  for (let e = 0; e < count; e++) tops[e] = rows.top(e);
  for (let e = 0; e < count; e++) bottoms[e] = rows.bottom(e);
  for (let i = 0; i < n; i++) tops[count + i] = bottoms[count + i] = i;
  const order = sortedBy(tops, n, sortedBy(bottoms, n));
  const isNew = (k: number) =>
    k === 0 || tops[order[k]] !== tops[order[k - 1]] || bottoms[order[k]] !== bottoms[order[k - 1]];

  const starts = new Int32Array(n + 1);
  for (let k = 0; k < order.length; k++) {
    if (!isNew(k)) continue;
    const e = order[k];
    starts[tops[e] + 1]++;
    if (tops[e] !== bottoms[e]) starts[bottoms[e] + 1]++;
  }
  for (let i = 0; i < n; i++) starts[i + 1] += starts[i];

  const [columns, mirror] = [new Int32Array(starts[n]), new Int32Array(starts[n])];
  const [next, slots] = [starts.slice(), new Int32Array(count + n)];
  for (let k = 0, slot = 0; k < order.length; k++) {
    const e = order[k];
    if (isNew(k)) {
      slot = next[tops[e]]++;
      const across = tops[e] === bottoms[e] ? slot : next[bottoms[e]]++;
      columns[slot] = bottoms[e];
      columns[across] = tops[e];
      mirror[slot] = across;
      mirror[across] = slot;
    }
    slots[e] = slot;
  }
  return { starts, columns, diagonal: slots.slice(count), mirror, slots: slots.subarray(0, count) };
}

/** A stable counting sort of the indices, by keys below `end`. */
function sortedBy(keys: Int32Array, end: number, indices?: Int32Array): Int32Array {
  const [next, sorted] = [new Int32Array(end + 1), new Int32Array(keys.length)];
  for (let k = 0; k < keys.length; k++) next[keys[k] + 1]++;
  for (let key = 0; key < end; key++) next[key + 1] += next[key];
  for (let k = 0; k < keys.length; k++) {
    const index = indices ? indices[k] : k;
    sorted[next[keys[index]]++] = index;
  }
  return sorted;
}

/** C − Aᵀy, on the aggregate pattern. */
export function sparseSlack(problem: Problem, y: Float64Array): Float64Array {
  const { matrix, value } = problem.entries;
  const { slots, mirror } = aggregatePattern(problem);
  const sum = new Float64Array(mirror.length);
  for (let e = 0; e < value.length; e++) {
    sum[slots[e]] += (matrix[e] === 0 ? 1 : -y[matrix[e] - 1]) * value[e];
    sum[mirror[slots[e]]] = sum[slots[e]];
  }
  return sum;
}
