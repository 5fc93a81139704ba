import { symmetricPart } from "../../modelling/arrays/arithmetic.ts";
import {
  asMatrix,
  at,
  empty,
  generate,
  isScalar,
  mapEntries,
  matrix,
  numeric,
  type Numeric,
  scalar,
  sizeText,
} from "../../modelling/arrays/array.ts";
import { add, Complex, conjugate, type Entry, multiply } from "../../modelling/arrays/scalar.ts";
import { Mistake, Unsupported } from "../../modelling/mistake.ts";
import {
  ANY,
  type BuiltIn,
  type Call,
  type Library,
  likeOperands,
  unary,
} from "../interpreter/call.ts";
import { concatenate } from "../values/concatenate.ts";

const filledWith = (entry: number): BuiltIn => [
  0,
  ANY,
  (call) => numeric(call.sizes(), () => entry),
];

const constant = (entry: Entry): BuiltIn => [0, 0, () => scalar(entry)];

function eye(call: Call): Numeric {
  const [rows, columns, more] = call.sizes();
  if (more !== undefined) throw new Mistake(`${call.name} takes at most two sizes`);
  return matrix(rows, columns, (i, j) => Number(i === j));
}

function blkdiag(call: Call): Numeric {
  const blocks = call.operands.map((_, k) => call.matrix(k));
  const [rows, columns] = [0, 1].map((d) => blocks.reduce((sum, { dims }) => sum + dims[d], 0));
  const whole = matrix<Entry>(rows, columns, () => 0);
  let corner = 0;
  for (const { dims, items } of blocks) {
    items.forEach(
      (x, k) => (whole.items[corner + (k % dims[0]) + Math.floor(k / dims[0]) * rows] = x),
    );
    corner += dims[0] + dims[1] * rows;
  }
  return whole;
}

function kron(call: Call): Numeric {
  const [a, b] = [call.matrix(0), call.matrix(1)];
  const [p, q] = b.dims;
  return matrix(a.dims[0] * p, a.dims[1] * q, (i, j) =>
    multiply(at(a, Math.floor(i / p), Math.floor(j / q)), at(b, i % p, j % q)),
  );
}

function spaced(call: Call, usualCount: number, last = call.number(1)): Numeric<number> {
  const [first, count] = [call.number(0), call.has(2) ? Math.floor(call.number(2)) : usualCount];
  return matrix(1, Math.max(count, 0), (_, k) =>
    k === count - 1 ? last : first + (k * (last - first)) / (count - 1),
  );
}

/** As in MATLAB, an end of π means π itself. */
function logspace(call: Call): Numeric {
  const last = call.number(1) === Math.PI ? Math.log10(Math.PI) : call.number(1);
  return mapEntries(spaced(call, 50, last), (exponent) => 10 ** exponent);
}

function meshgrid(call: Call): Numeric[] {
  const [x, y] = [call.vector(0), call.vector(call.operands.length - 1)];
  const grid = ({ items, logical }: Numeric, along: number) => ({
    ...matrix(y.items.length, x.items.length, (i, j) => items[along ? j : i]),
    logical,
  });
  return [grid(x, 1), grid(y, 0)];
}

/** The distance to the next double. */
function eps(call: Call): Numeric {
  const spacing = (x: number) =>
    Number.isFinite(x) ? Math.max(2 ** (Math.floor(Math.log2(Math.abs(x))) - 52), 5e-324) : NaN;
  return mapEntries(call.operands.length > 0 ? call.real(0) : scalar(1), spacing);
}

function toeplitz(call: Call): Numeric {
  const right = call.vector(call.operands.length - 1).items;
  const down = call.has(1) ? call.vector(0).items : right.map((x, k) => (k ? conjugate(x) : x));
  return matrix(down.length, right.length, (i, j) => (i >= j ? down[i - j] : right[j - i]));
}

function hankel(call: Call): Numeric {
  const down = call.vector(0).items;
  const right = call.has(1) ? call.vector(1).items : down.map(() => 0);
  return matrix(down.length, right.length, (i, j) => down[i + j] ?? right[i + j - down.length + 1]);
}

/** Every matrix here is dense, so this only assembles one. */
function sparse(call: Call): Numeric {
  const { length } = call.operands;
  if (length === 1) return call.matrix(0);
  if (length === 2) return numeric(call.sizes(), () => 0);
  const lists = [call.real(0), call.real(1), call.numeric(2)];
  const count = lists.find((list) => !isScalar(list))?.items.length ?? 1;
  if (lists.some((list) => !isScalar(list) && list.items.length !== count))
    throw new Mistake("sparse needs as many rows, columns and values as each other");
  const dims = [0, 1].map((d) =>
    call.integer(3 + d, Math.ceil(call.real(d).items.reduce((a, b) => Math.max(a, b), 0))),
  );
  const whole = numeric<Entry>(dims, () => 0);
  for (let k = 0; k < count; k++) {
    const [i, j, value] = lists.map(({ items }) => items[k] ?? items[0]) as [number, number, Entry];
    if (![i, j].every((index, d) => Number.isInteger(index) && index >= 1 && index <= dims[d]))
      throw new Mistake(`the entry (${i},${j}) lies outside a ${sizeText(dims)} matrix`);
    whole.items[i - 1 + (j - 1) * dims[0]] = add(at(whole, i - 1, j - 1), value);
  }
  return whole;
}

/** CVX's symmetric part. For data outside a model, MATLAB has another function of this name. */
function sym(call: Call): Numeric {
  const { isModelling, sources } = call.around;
  if (!call.hasVariables && !isModelling && sources.textAt(call.site.from).isMatlab)
    throw new Unsupported(
      "sym of data is symbolic maths in MATLAB, which is not supported; for the symmetric part, write (A + A')/2",
    );
  return symmetricPart(call.square(0));
}

function cell2mat({ name, operands: [cells] }: Call) {
  if (cells.kind !== "cell") throw new Mistake(`${name} needs a cell array`);
  if (new Set(cells.items.map(({ kind }) => kind)).size > 1)
    throw new Mistake(`${name} needs contents of one kind`);
  const [rows, columns] = asMatrix(cells, name).dims;
  const row = (i: number) => Array.from({ length: columns }, (_, j) => at(cells, i, j));
  return concatenate(
    0,
    Array.from({ length: rows }, (_, i) => concatenate(1, row(i))),
  );
}

export const CONSTRUCTION: Library = {
  pi: constant(Math.PI),
  realmax: constant(Number.MAX_VALUE),
  realmin: constant(2 ** -1022),
  eps: [0, 1, eps],
  i: constant(new Complex(0, 1)),
  j: constant(new Complex(0, 1)),
  zeros: filledWith(0),
  ones: filledWith(1),
  Inf: filledWith(Infinity),
  inf: filledWith(Infinity),
  NaN: filledWith(NaN),
  nan: filledWith(NaN),
  true: [0, ANY, (call) => ({ ...numeric(call.sizes(), () => 1), logical: true })],
  false: [0, ANY, (call) => ({ ...numeric(call.sizes(), () => 0), logical: true })],
  cell: [1, ANY, (call) => ({ kind: "cell", ...generate(call.sizes(), empty) })],
  eye: [0, 2, eye],
  speye: [1, 2, eye],
  hilb: unary((call) =>
    matrix(Math.max(call.integer(0), 0), Math.max(call.integer(0), 0), (i, j) => 1 / (i + j + 1)),
  ),
  blkdiag: [1, ANY, blkdiag],
  kron: [2, 2, kron],
  cat: [1, ANY, (call) => concatenate(call.dimension(0), call.operands.slice(1))],
  horzcat: [0, ANY, (call) => concatenate(1, call.operands)],
  vertcat: [0, ANY, (call) => concatenate(0, call.operands)],
  cell2mat: [1, 1, cell2mat],
  linspace: [2, 3, (call) => spaced(call, 100)],
  logspace: [2, 3, logspace],
  meshgrid: [1, 2, meshgrid],
  toeplitz: [1, 2, (call) => likeOperands(call, toeplitz(call), 2)],
  hankel: [1, 2, (call) => (call.has(1) ? likeOperands(call, hankel(call), 2) : hankel(call))],
  sym: unary(sym),
  sparse: [1, 6, sparse],
};
