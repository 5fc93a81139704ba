import { adjoint, product, scaled, total } from "../../modelling/arrays/arithmetic.ts";
import {
  asMatrix,
  column,
  isVector,
  numeric,
  type Numeric,
  row,
} from "../../modelling/arrays/array.ts";
import {
  type Constant,
  divide,
  type Entry,
  modulus,
  subtract,
} from "../../modelling/arrays/scalar.ts";
import { spend } from "../../modelling/limits.ts";
import { Mistake } from "../../modelling/mistake.ts";
import {
  binary,
  type BuiltIn,
  type Call,
  type Library,
  likeOperands,
  unary,
} from "../interpreter/call.ts";
import { isEmpty, type Value } from "../values/value.ts";
import { alongLines, alongOperand } from "./lines.ts";

function centred(line: Entry[]): Entry[] {
  const mean = divide(total(line), line.length);
  return line.map((x) => subtract(x, mean));
}

/** By one less than the count, unless operand `k` is 1. */
function divisor(call: Call, k: number, count: number): number {
  const weight = call.isSet(k) ? call.integer(k) : 0;
  if (weight !== 0 && weight !== 1) throw new Mistake(`${call.name} takes a weight of 0 or 1`);
  return count === 1 || weight === 1 ? count : Math.max(count - 1, 0);
}

const spread = (finish: (variance: number) => number): BuiltIn => [
  1,
  3,
  (call) =>
    alongOperand(call, 2, call.constant(0), (line) => {
      const squares = centred(line).reduce<number>(
        (sum, x) => sum + modulus(x as Constant) ** 2,
        0,
      );
      return [finish(squares / divisor(call, 1, line.length))];
    }),
];

function cov(call: Call): Value {
  const x = asMatrix(call.constant(0), call.name);
  const isPair = call.has(1) && call.numeric(1).items.length > 1;
  if (call.operands.some(isEmpty) || (call.has(2) && !isPair))
    throw new Mistake("cov takes one or two arrays that are not empty, and then a weight");
  const all = isPair ? [...x.items, ...call.constant(1).items] : x.items;
  if (isPair && all.length !== 2 * x.items.length)
    throw new Mistake("cov needs two arrays of the same size");
  const samples =
    isPair || isVector(x) ? numeric([x.items.length, isPair ? 2 : 1], (k) => all[k]) : x;
  const deviations = alongLines(samples, 0, centred);
  return scaled(
    product(adjoint(deviations), deviations),
    1 / divisor(call, isPair ? 2 : 1, samples.dims[0]),
  );
}

/** With NaN last. */
function ascending(values: number[]): number[] {
  spend(4 * values.length);
  return Array.from(new Float64Array(values).sort());
}

function median(line: number[]): number[] {
  const sorted = ascending(line);
  const middle = (sorted[(line.length - 1) >> 1] + sorted[line.length >> 1]) / 2;
  return [line.some(Number.isNaN) ? NaN : middle];
}

/** That of a mask is a mask. */
function medianOf(call: Call): Numeric {
  const { logical } = call.real(0);
  return likeOperands(
    call,
    alongOperand(call, 1, call.real(0), (line) =>
      median(line).map((x) => (logical ? Math.ceil(x) : x)),
    ),
  );
}

/** Sorted, and as a row when all the operands are rows. No NaN equals another. */
function asSet(call: Call, values: number[]): Numeric {
  const isRow = (k: number) =>
    k >= call.operands.length || (call.numeric(k).dims[0] === 1 && isVector(call.numeric(k)));
  const members = ascending(values).filter((x, k, sorted) => x !== sorted[k - 1]);
  const counted = call.name === "setdiff" ? 1 : 2;
  return likeOperands(
    call,
    isRow(0) && isRow(counted - 1) ? row(members) : column(members),
    counted,
  );
}

function isInSecond(call: Call): (x: number) => boolean {
  const members = new Set<number>();
  for (const member of call.real(1).items) {
    spend(10);
    members.add(member);
  }
  return (x) => members.has(x) && !Number.isNaN(x);
}

function ismember(call: Call): Value {
  const [{ dims, items }, holds] = [call.real(0), isInSecond(call)];
  return { ...numeric(dims, (k) => Number(holds(items[k]))), logical: true };
}

function setdiff(call: Call): Value {
  const holds = isInSecond(call);
  return asSet(
    call,
    call.real(0).items.filter((x) => !holds(x)),
  );
}

export const STATISTICS: Library = {
  var: spread((variance) => variance),
  std: spread(Math.sqrt),
  cov: [1, 3, cov],
  median: [1, 2, medianOf],
  unique: unary((call) => asSet(call, call.real(0).items)),
  union: binary((call) => asSet(call, [...call.real(0).items, ...call.real(1).items])),
  intersect: binary((call) => asSet(call, call.real(0).items.filter(isInSecond(call)))),
  setdiff: binary(setdiff),
  ismember: binary(ismember),
};
