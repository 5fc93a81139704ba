import { Mistake } from "../mistake.ts";
import { pairwise, total } from "../values/arithmetic.ts";
import {
  add,
  conjugate,
  type Constant,
  divide,
  type Entry,
  modulus,
  multiply,
  subtract,
} from "../values/scalar.ts";
import {
  column,
  countOf,
  isVector,
  numeric,
  type Numeric,
  sameDims,
  scalar,
  type Value,
} from "../values/value.ts";
import type { BuiltIn, Call, Library } from "./call.ts";
import { diagonalOf } from "./construction.ts";
import { extremeOf } from "./epigraphs.ts";

/**
 * Maps each line of an array along a dimension: that of the call's operand `k`, or else the first
 * that is longer than 1. All lines must map to the same length. `words` may stand in that operand.
 */
export function alongLines<T extends Entry>(
  call: Call,
  k: number,
  array: Numeric<T>,
  map: (line: T[]) => Entry[],
  words = ["all"],
): Numeric {
  const isGiven = call.has(k) && call.text(k) === undefined;
  if (call.option(k, ...words) === "all" || (!isGiven && sameDims(array.dims, [0, 0])))
    array = column(array.items);
  const { dims, items } = array;
  const first = dims.findIndex((size) => size !== 1);
  const along = isGiven ? call.dimension(k) : Math.max(first, 0);
  const [stride, length] = [countOf(dims.slice(0, along)), dims[along] ?? 1];
  const lines = Array.from({ length: stride * countOf(dims.slice(along + 1)) }, (_, line) => {
    const start = (line % stride) + Math.floor(line / stride) * stride * length;
    return map(Array.from({ length }, (_, step) => items[start + step * stride]));
  });
  const mapped = lines.at(0)?.length ?? Math.min(length, 1);
  return numeric(
    dims.map((size, d) => (d === along ? mapped : size)),
    (index) => {
      const rest = Math.floor(index / stride);
      return lines[(index % stride) + Math.floor(rest / mapped) * stride][rest % mapped];
    },
  );
}

const ofLines = (map: (line: Entry[]) => Entry[]): BuiltIn => [
  1,
  2,
  (call) => alongLines(call, 1, call.numeric(0), map),
];

const quantifier = (method: "some" | "every"): BuiltIn => [
  1,
  2,
  (call) => ({
    ...alongLines(call, 1, call.constant(0), (line) => [Number(line[method]((x) => x !== 0))]),
    logical: true,
  }),
];

function partialSums(line: Entry[]): Entry[] {
  let sum: Entry = 0;
  return line.map((entry) => (sum = add(sum, entry)));
}

/** Ascending for `sign` 1, with NaN last. Complex numbers go by their size. */
function ranking(line: Constant[], sign: number): number[] {
  const isReal = line.every((x) => typeof x === "number");
  const keys = line.map((x) => sign * (isReal ? (x as number) : modulus(x)));
  const last = (k: number) => Number(Number.isNaN(keys[k]));
  return [...keys.keys()].sort((a, b) => last(a) - last(b) || keys[a] - keys[b] || 0);
}

/** The first `count` of each line in order, and where they were. */
function ranked(call: Call, k: number, sign: number, count: number, words?: string[]): Value[] {
  const pick = (entry: (line: Constant[], place: number) => Entry) =>
    alongLines(
      call,
      k,
      call.constant(0),
      (line) =>
        ranking(line, sign)
          .slice(0, count)
          .map((place) => entry(line, place)),
      words,
    );
  const values = pick((line, place) => line[place]);
  return call.outputs > 1 ? [values, pick((_, place) => place + 1)] : [values];
}

const extreme = (sign: 1 | -1): BuiltIn => [
  1,
  3,
  (call) => {
    const best = (line: Entry[]) =>
      extremeOf(call, sign, line, (values) => values[ranking(values, -sign)[0]]);
    if (call.has(1))
      return pairwise(call.numeric(0), call.numeric(1), call.name, (a, b) => best([a, b]));
    if (call.hasVariables) return alongLines(call, 2, call.numeric(0), (line) => [best(line)]);
    return ranked(call, 2, -sign, 1);
  },
];

function sort(call: Call): Value[] {
  const orders = ["ascend", "descend"];
  const descending = call.option(call.operands.length - 1, ...orders) === "descend";
  return ranked(call, 1, descending ? -1 : 1, Infinity, orders);
}

function dot(call: Call): Value {
  const operands = [call.numeric(0), call.numeric(1)];
  const [a, b] = operands.every(isVector) ? operands.map(({ items }) => column(items)) : operands;
  if (!sameDims(a.dims, b.dims)) throw new Mistake("dot needs two arrays of the same size");
  const products = pairwise(a, b, call.name, (x, y) => multiply(conjugate(x), y));
  return alongLines(call, 2, products, (line) => [total(line)]);
}

const differences = (line: Entry[]) => line.slice(1).map((entry, k) => subtract(entry, line[k]));

export const REDUCTIONS: Library = {
  sum: ofLines((line) => [total(line)]),
  mean: ofLines((line) => [divide(total(line), line.length)]),
  prod: ofLines((line) => [line.reduce(multiply, 1)]),
  cumsum: ofLines(partialSums),
  diff: [1, 1, (call) => alongLines(call, 1, call.numeric(0), differences)],
  any: quantifier("some"),
  all: quantifier("every"),
  max: extreme(1),
  min: extreme(-1),
  sort: [1, 3, sort],
  dot: [2, 3, dot],
  trace: [1, 1, (call) => scalar(total(diagonalOf(call.square(0)).items))],
};
