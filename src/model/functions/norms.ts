import { nonnegativeCone } from "../cones.ts";
import { Mistake } from "../mistake.ts";
import { total, transpose } from "../values/arithmetic.ts";
import { singularValues } from "../values/dense.ts";
import { add, type Entry, isAffine, modulus, multiply, subtract } from "../values/scalar.ts";
import { at, column, isVector, mapEntries, type Numeric, scalar } from "../values/value.ts";
import type { Call, Library } from "./call.ts";
import { diagonalOf } from "./rearranging.ts";
import {
  apply,
  auxiliaryMatrix,
  blockCone,
  extremeOf,
  normCones,
  timesIdentity,
} from "./epigraphs.ts";
import { unsupported } from "./outside.ts";
import { alongOperand } from "./lines.ts";

function absolute(call: Call, x: Entry): Entry {
  if (call.around.unknowns.isMagnitude(x)) return x;
  return apply(call, [scalar(x)], {
    curvature: 1,
    isNonnegative: true,
    evaluate: ({ items }) => modulus(items[0]),
    cones: (t) =>
      isAffine(x) ? [nonnegativeCone([subtract(t, x), add(t, x)])] : normCones(call, [t], [x]),
  });
}

export const largest = (call: Call, entries: Entry[]): Entry =>
  extremeOf(call, 1, entries, (values) =>
    (values as number[]).reduce((a, b) => Math.max(a, b), -Infinity),
  );

function largestSingularValue(call: Call, a: Numeric): Entry {
  return apply(call, [a], {
    curvature: 1,
    isNonnegative: true,
    evaluate: (numbers) =>
      isVector(numbers)
        ? numbers.items.reduce<number>((length, x) => Math.hypot(length, modulus(x)), 0)
        : singularValues(numbers, call.name).values[0],
    cones: (t) =>
      a.dims[1] === 1
        ? normCones(call, [t], a.items)
        : [blockCone(call, timesIdentity(t, a.dims[0]), a, timesIdentity(t, a.dims[1]))],
  });
}

export function vectorNorm(call: Call, entries: Entry[], p: number): Entry {
  if (p === 2) return largestSingularValue(call, column(entries));
  const sizes = entries.map((entry) => absolute(call, entry));
  if (p === 1) return total(sizes);
  if (p === Infinity) return largest(call, sizes);
  if (call.hasVariables || !(p > 0))
    throw new Mistake(`the ${p}-norm is not supported here; use 1, 2, Inf or 'fro'`);
  return (sizes as number[]).reduce((sum, size) => sum + size ** p, 0) ** (1 / p);
}

function orderOf(call: Call): number {
  if (call.option(1, "inf")) return Infinity;
  return call.has(1) ? call.number(1) : 2;
}

function norm(call: Call): Entry {
  if (call.operands[0].kind === "struct") throw unsupported("the norm of a system");
  const a = call.matrix(0);
  if (a.items.length === 0) return 0;
  const word = call.option(1, "fro", "inf", "nuclear", "*");
  if (word === "fro") return vectorNorm(call, a.items, 2);
  if (word && word !== "inf") return nuclearNorm(call);
  const p = orderOf(call);
  if (isVector(a)) return vectorNorm(call, a.items, p);
  if (p === 2) return largestSingularValue(call, a);
  if (p !== 1 && p !== Infinity) throw new Mistake("the norm of a matrix is 1, 2, Inf or 'fro'");
  const lines = p === 1 ? a : transpose(a);
  const [length, count] = lines.dims;
  const line = (j: number) => Array.from({ length }, (_, i) => at(lines, i, j));
  return largest(
    call,
    Array.from({ length: count }, (_, j) => vectorNorm(call, line(j), 1)),
  );
}

function nuclearNorm(call: Call): Entry {
  const a = call.matrix(0);
  return apply(call, [a], {
    curvature: 1,
    isNonnegative: true,
    evaluate: (numbers) => singularValues(numbers, call.name).values.reduce((x, y) => x + y),
    cones(t) {
      const [U, V] = a.dims.map((n) => auxiliaryMatrix(call, n, "symmetric", [a]));
      const traces = total([...diagonalOf(U).items, ...diagonalOf(V).items]);
      return [blockCone(call, U, a, V), nonnegativeCone([subtract(multiply(t, 2), traces)])];
    },
  });
}

const norms = (call: Call) =>
  alongOperand(call, 2, call.numeric(0), (line) => [vectorNorm(call, line, orderOf(call))]);

export const NORMS: Library = {
  abs: [1, 1, (call) => mapEntries(call.numeric(0), (x) => absolute(call, x))],
  pos: [1, 1, (call) => mapEntries(call.numeric(0), (x) => largest(call, [x, 0]))],
  norm: [1, 2, (call) => scalar(norm(call))],
  norms: [1, 3, norms],
  vecnorm: [1, 3, norms],
  sigma_max: [1, 1, (call) => scalar(largestSingularValue(call, call.matrix(0)))],
  norm_nuc: [1, 1, (call) => scalar(nuclearNorm(call))],
};
