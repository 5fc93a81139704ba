import { asSize, type Numeric } from "../../../modelling/arrays/array.ts";
import { Mistake } from "../../../modelling/mistake.ts";
import { named, newVariable, type Structure, structureOf } from "../../../modelling/structures.ts";
import type { Call } from "../../interpreter/call.ts";
import { asReal, cellRow, type Value } from "../../values/value.ts";
import { BlockVariable } from "./blkvar.ts";

/** YALMIP takes the start of any of these. */
const TYPES = [
  "symmetric",
  "full",
  "hermitian",
  "diagonal",
  "toeplitz",
  "hankel",
  "rhankel",
  "skew",
];

function structuresOf(dims: number[], [type, field]: string[]): Structure[] {
  const isSquare = dims[0] === dims[1];
  const known = type
    ? TYPES.find((name) => name.startsWith(type.toLowerCase()))
    : isSquare
      ? "symmetric"
      : "full";
  const isComplex = field !== undefined && "complex".startsWith(field.toLowerCase());
  if (!known || (field && !isComplex && !"real".startsWith(field.toLowerCase())))
    throw new Mistake(
      `sdpvar does not support '${known ? field : type}'; it takes '${TYPES.join("', '")}', and then 'real' or 'complex'`,
    );
  const parts = isComplex ? [structureOf("complex", dims)] : [];
  // As MATLAB's hankel(c) is, it is zero below the anti-diagonal.
  if (known === "hankel")
    return [{ ...structureOf(known, dims), isZero: (i, j) => i + j >= dims[0] }, ...parts];
  const names = {
    rhankel: ["hankel"],
    hermitian: [isComplex ? "hermitian" : "symmetric"],
    toeplitz: isSquare ? ["toeplitz", isComplex ? "hermitian" : "symmetric"] : ["toeplitz"],
    skew: ["skew_symmetric"],
  }[known] ?? [known];
  return [...names.map((name) => structureOf(name, dims)), ...parts];
}

function declare(call: Call, name: string | undefined, sizes: number[], words: string[]): Numeric {
  const dims = [sizes[0] ?? 1, sizes[1] ?? sizes[0] ?? 1, ...sizes.slice(2)].map((size) =>
    asSize(size, call.name),
  );
  return named(name, call.place.line, (owner) =>
    newVariable(call.around.unknowns, owner, dims, structuresOf(dims, words)),
  );
}

/** `sdpvar x y P(2,2)` */
function declareByName(call: Call, words: string[]): Value[] {
  for (const word of words) {
    const [, name, sizes] = /^(\p{L}[\p{L}\d_]*)(?:\(([\d,]+)\))?$/u.exec(word) ?? [];
    if (!name) throw new Mistake(`sdpvar cannot read ${word}; write it as in: P = sdpvar(n, n)`);
    call.around.scope.set(name, declare(call, name, sizes?.split(",").map(Number) ?? [], []));
  }
  return [];
}

/** Sizes that are vectors give a cell array of variables. */
export function sdpvar(call: Call): Value[] {
  const { label } = call.site;
  if (call.operands[0] instanceof BlockVariable) return [call.numeric(0)];
  if (call.operands.length === 1 && call.hasVariables) return call.operands;
  const words = call.operands.flatMap((operand) => (operand.kind === "text" ? operand.text : []));
  const sizes = call.operands.flatMap((operand) =>
    operand.kind === "text" ? [] : [asReal(operand, call.name).items],
  );
  if (sizes.length === 0 && words.length > 0) return declareByName(call, words);
  const count = sizes.find(({ length }) => length !== 1)?.length;
  if (count === undefined) return [declare(call, label, sizes.flat(), words)];
  const [rows, columns = rows] = sizes;
  // One that is not square makes them all full.
  const areSquare = rows.every((size, k) => size === (columns[k] ?? columns[0]));
  const item = (k: number) =>
    declare(
      call,
      label && `${label}{${k + 1}}`,
      sizes.map((list) => list[k] ?? list[0]),
      words.length > 0 || areSquare ? words : ["full"],
    );
  return [cellRow(Array.from({ length: count }, (_, k) => item(k)))];
}
