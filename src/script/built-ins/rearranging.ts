import {
  adjoint,
  diagonalMatrix,
  diagonalOf,
  stretched,
  transpose,
} from "../../modelling/arrays/arithmetic.ts";
import {
  at,
  column,
  countOf,
  generate,
  type Grid,
  isVector,
  matrix,
  type Numeric,
  numeric,
  realData,
  sameDims,
  sizeText,
} from "../../modelling/arrays/array.ts";
import { Mistake } from "../../modelling/mistake.ts";
import { ANY, type BuiltIn, type Call, type Library, likeOperands } from "../interpreter/call.ts";
import { regridded } from "../values/parts.ts";
import { alongLines } from "./lines.ts";

const moving = (fewest: number, most: number, move: (call: Call) => Numeric): BuiltIn => [
  fewest,
  most,
  (call) => likeOperands(call, move(call)),
];

/** These serve arrays of any kind. */
const regridding = (move: <T>(source: Grid<T>, call: Call) => Grid<T>): BuiltIn => [
  2,
  ANY,
  (call) => regridded(call.operands[0], call.name, (source) => move(source, call)),
];

function triangle(call: Call, side: 1 | -1): Numeric {
  const [a, offset] = [call.matrix(0), call.integer(1)];
  return matrix(a.dims[0], a.dims[1], (i, j) => (side * (j - i - offset) >= 0 ? at(a, i, j) : 0));
}

function diag(call: Call): Numeric {
  const [a, offset] = [call.matrix(0), call.integer(1)];
  if (sameDims(a.dims, [0, 0])) return a;
  return isVector(a) ? diagonalMatrix(a.items, offset) : diagonalOf(a, offset);
}

function repmat<T>(tile: Grid<T>, call: Call): Grid<T> {
  const copies = call.sizes(1);
  const length = Math.max(tile.dims.length, copies.length);
  const dims = Array.from({ length }, (_, d) => (tile.dims[d] ?? 1) * (copies[d] ?? 1));
  return generate(dims, (k) => stretched(tile, dims, k));
}

function reshape<T>({ dims, items }: Grid<T>, call: Call): Grid<T> {
  const given = call.has(2)
    ? call.operands.slice(1).map((_, k) => (call.isSet(k + 1) ? call.number(k + 1) : NaN))
    : call.sizes(1).slice(0, call.vector(1).items.length);
  if (given.filter(Number.isNaN).length > 1)
    throw new Mistake("reshape can work out only one size");
  const rest = items.length / countOf(given.filter((size) => !Number.isNaN(size)));
  const sizes = given.map((size) => (Number.isNaN(size) ? rest : size));
  const whole = sizes.length > 1 && sizes.every((size) => Number.isInteger(size) && size >= 0);
  if (!whole || countOf(sizes) !== items.length)
    throw new Mistake(`a ${sizeText(dims)} array cannot be reshaped to ${sizeText(sizes)}`);
  return generate(sizes, (k) => items[k]);
}

function squeeze(call: Call): Numeric {
  const a = call.numeric(0);
  if (a.dims.length === 2) return a;
  return numeric([...a.dims.filter((size) => size !== 1), 1], (k) => a.items[k]);
}

function permute<T>({ dims, items }: Grid<T>, call: Call): Grid<T> {
  const given = call.real(1).items.map((d) => d - 1);
  if (call.has(2)) throw new Mistake(`${call.name} takes the order as one vector`);
  if (given.length < dims.length || !given.toSorted((a, b) => a - b).every((d, k) => d === k))
    throw new Mistake(`${call.name} needs each dimension of this ${sizeText(dims)} array once`);
  const order = call.name === "ipermute" ? given.map((_, d) => given.indexOf(d)) : given;
  const sizes = order.map((d) => dims[d] ?? 1);
  const strides = order.map((d) => countOf(dims.slice(0, d)));
  return generate(sizes, (k) => {
    let source = 0;
    for (let d = 0; d < sizes.length; k = Math.floor(k / sizes[d++]))
      source += (k % sizes[d]) * strides[d];
    return items[source];
  });
}

const flipped = (a: Numeric, along?: number) => alongLines(a, along, (line) => line.toReversed());

function circshift(call: Call): Numeric {
  const { items: shifts } = realData(call.vector(1), call.name);
  if (shifts.length > 1 && call.has(2))
    throw new Mistake("with a dimension, circshift takes one shift");
  if (!shifts.every(Number.isInteger)) throw new Mistake("circshift needs whole numbers");
  const turn = (a: Numeric, by: number, along?: number) =>
    alongLines(a, along, (line) => line.map((_, k) => line.at((k - by) % line.length) ?? 0));
  if (shifts.length !== 1) return shifts.reduce(turn, call.numeric(0));
  return turn(call.numeric(0), shifts[0], call.has(2) ? call.dimension(2) : undefined);
}

function rot90(call: Call): Numeric {
  let a = call.matrix(0);
  for (let turns = call.integer(1, 1) & 3; turns > 0; turns--) a = flipped(transpose(a), 0);
  return a;
}

export const REARRANGING: Library = {
  diag: moving(1, 2, diag),
  triu: moving(1, 2, (call) => triangle(call, 1)),
  tril: moving(1, 2, (call) => triangle(call, -1)),
  repmat: regridding(repmat),
  reshape: regridding(reshape),
  permute: regridding(permute),
  ipermute: regridding(permute),
  squeeze: moving(1, 1, squeeze),
  vec: moving(1, 1, (call) => column(call.numeric(0).items)),
  transpose: moving(1, 1, (call) => transpose(call.matrix(0))),
  ctranspose: moving(1, 1, (call) => adjoint(call.matrix(0))),
  flipud: moving(1, 1, (call) => flipped(call.numeric(0), 0)),
  fliplr: moving(1, 1, (call) => flipped(call.numeric(0), 1)),
  flip: moving(1, 2, (call) =>
    flipped(call.numeric(0), call.has(1) ? call.dimension(1) : undefined),
  ),
  circshift: moving(2, 3, circshift),
  rot90: moving(1, 2, rot90),
  full: moving(1, 1, (call) => call.numeric(0)),
};
