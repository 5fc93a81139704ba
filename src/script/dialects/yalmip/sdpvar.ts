import { adjoint } from "../../../modelling/arrays/arithmetic.ts";
import { asSize, at, empty, type Numeric, scalar } from "../../../modelling/arrays/array.ts";
import { Mistake } from "../../../modelling/mistake.ts";
import { newVariable, type Structure, structureOf } from "../../../modelling/structures.ts";
import type { Owner } from "../../../modelling/unknowns.ts";
import type { Call } from "../../interpreter/call.ts";
import { blockMatrix } from "../../values/concatenate.ts";
import { asNumeric, asReal, cellRow, isEmpty, type Value } from "../../values/value.ts";

/** YALMIP takes the start of any of these. */
const TYPES = ["symmetric", "full", "hermitian", "diagonal", "toeplitz", "hankel", "skew"];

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
  const names = {
    hermitian: [isComplex ? "hermitian" : "symmetric"],
    toeplitz: isSquare ? ["toeplitz", isComplex ? "hermitian" : "symmetric"] : ["toeplitz"],
    skew: ["skew_symmetric"],
  }[known] ?? [known];
  return [...names, ...(isComplex ? ["complex"] : [])].map((name) => structureOf(name, dims));
}

/** A variable that has a name is reported under it. */
export function named(
  call: Call,
  name: string | undefined,
  make: (owner: Owner) => Numeric,
): Numeric {
  const owner: Owner = name ? { name, line: call.place.line } : { name: "an unnamed one" };
  return (owner.value = make(owner));
}

function declare(call: Call, name: string | undefined, sizes: number[], words: string[]): Numeric {
  const dims = [sizes[0] ?? 1, sizes[1] ?? sizes[0] ?? 1, ...sizes.slice(2)].map((size) =>
    asSize(size, call.name),
  );
  return named(call, name, (owner) =>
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

export const blkvar = (): Value => ({
  ...cellRow([]),
  dims: [0, 0],
  isArray: true,
  isBlocks: true,
});

/** The matrix of a `blkvar`, in which a block that is not given is its mirror image, or zero. Any other value stays. */
export function assembled(value: Value): Value {
  if (value.kind !== "cell" || !value.isBlocks) return value;
  const indices = [...Array(Math.max(...value.dims)).keys()];
  const given = (i: number, j: number) => {
    const block = i < value.dims[0] && j < value.dims[1] ? at(value, i, j) : empty();
    return isEmpty(block) ? undefined : asNumeric(block);
  };
  const block = (i: number, j: number) => {
    const mirror = given(j, i);
    return given(i, j) ?? (mirror ? adjoint(mirror) : scalar(0));
  };
  return blockMatrix(indices.map((i) => indices.map((j) => block(i, j))));
}

/** Sizes that are vectors give a cell array of variables. */
export function sdpvar(call: Call): Value[] {
  const { label } = call.site;
  if (call.operands[0]?.kind === "cell") return [asNumeric(assembled(call.operands[0]))];
  const words = call.operands.flatMap((operand) => (operand.kind === "text" ? operand.text : []));
  const sizes = call.operands.flatMap((operand) =>
    operand.kind === "text" ? [] : [asReal(operand, call.name).items],
  );
  if (sizes.length === 0 && words.length > 0) return declareByName(call, words);
  const count = sizes.find(({ length }) => length !== 1)?.length;
  if (count === undefined) return [declare(call, label, sizes.flat(), words)];
  const item = (k: number) =>
    declare(
      call,
      label && `${label}{${k + 1}}`,
      sizes.map((list) => list[k] ?? list[0]),
      words,
    );
  return [cellRow(Array.from({ length: count }, (_, k) => item(k)))];
}
