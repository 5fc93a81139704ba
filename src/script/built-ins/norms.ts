import { transpose } from "../../modelling/arrays/arithmetic.ts";
import { at, isVector, mapEntries, scalar } from "../../modelling/arrays/array.ts";
import type { Entry } from "../../modelling/arrays/scalar.ts";
import {
  absolute,
  largest,
  largestSingularValue,
  nuclearNorm,
  vectorNorm,
} from "../../modelling/atoms/norms.ts";
import { Mistake } from "../../modelling/mistake.ts";
import type { Call, Library } from "../interpreter/call.ts";
import { isEmpty } from "../values/value.ts";
import { alongOperand } from "./lines.ts";

function orderOf(call: Call): number {
  if (call.option(1, "inf")) return Infinity;
  return (call.name === "norms" ? call.isSet(1) : call.has(1)) ? call.number(1) : 2;
}

function norm(call: Call): Entry {
  const a = call.matrix(0);
  const word = call.option(1, "fro", "inf", "nuclear", "*");
  if (word === "fro") return vectorNorm(call, a.items, 2);
  if (word && word !== "inf") return isEmpty(a) ? 0 : nuclearNorm(call, call.matrix(0));
  const p = orderOf(call);
  if (a.items.length === 0 && p > 0) return 0;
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

const norms = (call: Call) =>
  alongOperand(call, 2, call.numeric(0), (line) => [vectorNorm(call, line, orderOf(call))], []);

export const NORMS: Library = {
  abs: [1, 1, (call) => mapEntries(call.numeric(0), (x) => absolute(call, x))],
  pos: [1, 1, (call) => mapEntries(call.numeric(0), (x) => largest(call, [x, 0]))],
  norm: [1, 2, (call) => scalar(norm(call))],
  norms: [1, 3, norms],
  vecnorm: [1, 3, norms],
  sigma_max: [1, 1, (call) => scalar(largestSingularValue(call, call.matrix(0)))],
  norm_nuc: [1, 1, (call) => scalar(nuclearNorm(call, call.matrix(0)))],
};
