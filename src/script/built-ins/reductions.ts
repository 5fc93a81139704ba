import { diagonalOf, pairwise, total } from "../../modelling/arrays/arithmetic.ts";
import {
  column,
  empty,
  isVector,
  numeric,
  sameDims,
  scalar,
} from "../../modelling/arrays/array.ts";
import {
  add,
  angle,
  conjugate,
  type Constant,
  divide,
  type Entry,
  modulus,
  multiply,
  subtract,
} from "../../modelling/arrays/scalar.ts";
import { extremeOf } from "../../modelling/atoms/epigraphs.ts";
import { spend } from "../../modelling/limits.ts";
import { Mistake } from "../../modelling/mistake.ts";
import { type BuiltIn, type Call, type Library, likeOperands } from "../interpreter/call.ts";
import type { Value } from "../values/value.ts";
import { alongLines, alongOperand } from "./lines.ts";

const ofLines = (map: (line: Entry[]) => Entry[]): BuiltIn => [
  1,
  2,
  (call) => alongOperand(call, 1, call.numeric(0), map),
];

/** As MATLAB documents, `any` passes over NaN. */
const quantifier = (method: "some" | "every"): BuiltIn => [
  1,
  2,
  (call) => ({
    ...alongOperand(call, 1, call.constant(0), (line) => [
      Number(line[method]((x) => x !== 0 && (method === "every" || !Number.isNaN(x)))),
    ]),
    logical: true,
  }),
];

const accumulating = (operate: typeof add) => (line: Entry[]) => {
  let sofar: Entry;
  return line.map((entry, k) => (sofar = k ? operate(sofar, entry) : entry));
};

/** The places of the first `count` entries. Ascending for `sign` 1. Complex numbers go by size, then angle. */
function ranking(
  line: Constant[],
  sign: number,
  count: number,
  isReal = line.every((x) => typeof x === "number"),
): number[] {
  const keys = line.map((x) => sign * (isReal ? (x as number) : modulus(x)));
  // NaN comes last, but first in a descending sort.
  const lateness = (k: number) => (Number.isNaN(keys[k]) ? (count > 1 ? sign : 1) : 0);
  const order = (a: number, b: number) => {
    spend(1);
    const byAngle = () => (isReal ? 0 : sign * (angle(line[a]) - angle(line[b])));
    return lateness(a) - lateness(b) || keys[a] - keys[b] || byAngle() || 0;
  };
  const places = [...keys.keys()];
  if (count > 1 || line.length === 0) return places.sort(order);
  return [places.reduce((best, k) => (order(k, best) < 0 ? k : best))];
}

/** The first `count` of each line in order, and where they were. */
function ranked(call: Call, k: number, sign: number, count: number, words?: string[]): Value[] {
  const { items, logical } = call.constant(0);
  const isReal = items.every((x) => typeof x === "number");
  const pick = (entry: (line: Constant[], place: number) => Entry) =>
    alongOperand(
      call,
      k,
      call.constant(0),
      (line) => ranking(line, sign, count, isReal).map((place) => entry(line, place)),
      words,
    );
  const values = { ...pick((line, place) => line[place]), logical };
  return call.outputs > 1 ? [values, pick((_, place) => place + 1)] : [values];
}

const extreme = (sign: 1 | -1): BuiltIn => [
  1,
  3,
  (call) => {
    const best = (line: Entry[]) =>
      extremeOf(call, sign, line, (values) => values[ranking(values, -sign, 1)[0]]);
    if (call.operands.length === 2)
      return likeOperands(
        call,
        pairwise(call.numeric(0), call.numeric(1), call.name, (a, b) => best([a, b])),
        2,
      );
    if (call.isSet(1))
      throw new Mistake(`with a dimension, ${call.name} takes [] as its second operand`);
    if (call.hasVariables) return alongOperand(call, 2, call.numeric(0), (line) => [best(line)]);
    return ranked(call, 2, -sign, 1);
  },
];

function sort(call: Call): Value[] {
  const orders = ["ascend", "descend"];
  if (call.has(2)) call.dimension(1);
  const descending =
    (call.has(2) ? call.word(2, ...orders) : call.has(1) && call.option(1, ...orders)) ===
    "descend";
  return ranked(call, 1, descending ? -1 : 1, Infinity, orders);
}

function dot(call: Call): Value {
  const operands = [call.numeric(0), call.numeric(1)];
  const [a, b] =
    operands.every(isVector) && !call.has(2)
      ? operands.map(({ items }) => column(items))
      : operands;
  if (!sameDims(a.dims, b.dims)) throw new Mistake("dot needs two arrays of the same size");
  const products = pairwise(a, b, call.name, (x, y) => multiply(conjugate(x), y));
  return alongOperand(call, 2, products, (line) => [total(line)], []);
}

const differences = (line: Entry[]) => line.slice(1).map((entry, k) => subtract(entry, line[k]));

function diff(call: Call): Value {
  let a = call.numeric(0);
  const count = call.isSet(1) ? call.integer(1) : 1;
  if (count < 1) throw new Mistake("diff needs an order of at least 1");
  const along = call.has(2) ? call.dimension(2) : undefined;
  if (a.items.length <= 1 && along === undefined) return empty();
  for (let order = count; order > 0 && a.items.length > 0; order--)
    a = alongLines(a, along, differences);
  return a;
}

function cross(call: Call): Value {
  const [a, b] = [call.vector(0), call.vector(1)];
  if (a.items.length !== 3 || b.items.length !== 3)
    throw new Mistake("cross needs two vectors of 3 entries");
  const term = (i: number, j: number) => multiply(a.items[i % 3], b.items[j % 3]);
  const dims = sameDims(a.dims, b.dims) ? a.dims : [1, 3];
  return numeric(dims, (k) => subtract(term(k + 1, k + 2), term(k + 2, k + 1)));
}

export const REDUCTIONS: Library = {
  sum: ofLines((line) => [total(line)]),
  mean: ofLines((line) => [divide(total(line), line.length)]),
  prod: ofLines((line) => [line.reduce(multiply, 1)]),
  cumsum: ofLines(accumulating(add)),
  cumprod: ofLines(accumulating(multiply)),
  diff: [1, 3, diff],
  cross: [2, 2, cross],
  any: quantifier("some"),
  all: quantifier("every"),
  max: extreme(1),
  min: extreme(-1),
  sort: [1, 3, sort],
  dot: [2, 3, dot],
  trace: [1, 1, (call) => scalar(total(diagonalOf(call.square(0)).items))],
};
