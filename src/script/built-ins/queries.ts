import { adjoint, isComplex, pairwise, transpose } from "../../modelling/arrays/arithmetic.ts";
import {
  countOf,
  mapEntries,
  matrix,
  type Numeric,
  numeric,
  realData,
  sameDims,
  scalar,
  truth,
} from "../../modelling/arrays/array.ts";
import { extents } from "../../modelling/arrays/indexing.ts";
import { type Constant, im, modulus, re, subtract } from "../../modelling/arrays/scalar.ts";
import { Mistake } from "../../modelling/mistake.ts";
import { ANY, binary, type BuiltIn, type Call, type Library, unary } from "../interpreter/call.ts";
import { areEqual } from "../values/equality.ts";
import { isLetters } from "../values/letters.ts";
import { asLogical, classOf, dimsOf, type Value } from "../values/value.ts";

const ofDims = (answer: (dims: number[]) => Value): BuiltIn => [
  1,
  1,
  ({ operands }) => answer(dimsOf(operands[0])),
];

const asking = (holds: (value: Value) => boolean): BuiltIn =>
  unary(({ operands }) => truth(holds(operands[0])));

const mask = (holds: (x: Constant) => boolean): BuiltIn =>
  unary((call) => ({ ...mapEntries(call.constant(0), (x) => Number(holds(x))), logical: true }));

const unchangedBy = (turn: (a: Numeric) => Numeric): BuiltIn =>
  unary((call) => {
    const [a, b] = [call.matrix(0), turn(call.matrix(0))];
    return truth(
      sameDims(a.dims, b.dims) && a.items.every((x, k) => subtract(x, b.items[k]) === 0),
    );
  });

function size(call: Call): Value | Value[] {
  const dims = dimsOf(call.operands[0]);
  if (call.has(1)) return scalar(dims[call.dimension(1)] ?? 1);
  if (call.outputs > 1) return extents(dims, call.outputs).map(scalar);
  return matrix(1, dims.length, (_, d) => dims[d]);
}

function find(call: Call): Value[] {
  const { dims, items } = call.constant(0);
  const all = items.flatMap((x, k) => (x === 0 ? [] : k));
  const count = call.integer(1, all.length);
  if (call.has(1) && count < 1) throw new Mistake("find needs a count of at least 1");
  const found = call.word(2, "first", "last") === "last" ? all.slice(-count) : all.slice(0, count);
  const isVoid = found.length === 0 && (items.length === 1 || sameDims(dims, [0, 0]));
  const shape = isVoid
    ? [0, 0]
    : dims[0] === 1 && dims.length === 2
      ? [1, found.length]
      : [found.length, 1];
  const list = (entry: (k: number) => (typeof items)[0]) => numeric(shape, (k) => entry(found[k]));
  if (call.outputs < 2) return [list((k) => k + 1)];
  const [rows] = dims;
  return [
    list((k) => (k % rows) + 1),
    list((k) => Math.floor(k / rows) + 1),
    list((k) => items[k]),
  ];
}

/** The size that the first operand gives. */
function shapeIn(call: Call): number[] {
  const { items } = realData(call.vector(0), call.name);
  if (items.every((size) => Number.isInteger(size) && size >= 0)) return items;
  throw new Mistake(`${call.name} needs the size of an array first`);
}

function sub2ind(call: Call): Value {
  const sizes = extents(shapeIn(call), call.operands.length - 1);
  const lists = call.operands
    .slice(1)
    .map(dimsOf)
    .filter((dims) => countOf(dims) !== 1);
  if (!lists.every((dims) => sameDims(dims, lists[0])))
    throw new Mistake("sub2ind needs indices of one size");
  return sizes.reduce((index: Numeric, size, d) => {
    const stride = countOf(sizes.slice(0, d));
    return pairwise(index as Numeric<number>, call.real(d + 1), call.name, (sofar, k) => {
      if (Number.isInteger(k) && k >= 1 && k <= size) return sofar + (k - 1) * stride;
      throw new Mistake(`the index ${k} is not one from 1 to ${size}`);
    });
  }, scalar(1));
}

function ind2sub(call: Call): Value[] {
  const sizes = extents(shapeIn(call), call.outputs);
  if (!call.real(1).items.every((index) => Number.isInteger(index) && index >= 1))
    throw new Mistake("an index must be a whole number from 1 up");
  return sizes.map((size, d) => {
    const [stride, wrap] = [countOf(sizes.slice(0, d)), d + 1 < sizes.length ? size : Infinity];
    return mapEntries(call.real(1), (index) => (Math.floor((index - 1) / stride) % wrap) + 1);
  });
}

const ofClass = (name: string) => asking((value) => classOf(value) === name);

export const QUERIES: Library = {
  size: [1, 2, size],
  numel: unary(({ operands: [value] }) =>
    value.kind === "object" ? value.refuse("numel") : scalar(countOf(dimsOf(value))),
  ),
  length: ofDims((dims) => scalar(dims.includes(0) ? 0 : Math.max(...dims))),
  ndims: ofDims((dims) => scalar(dims.length)),
  isempty: ofDims((dims) => truth(dims.includes(0))),
  isscalar: ofDims((dims) => truth(countOf(dims) === 1)),
  isvector: ofDims((dims) => truth(dims.length === 2 && dims.includes(1))),
  isrow: ofDims((dims) => truth(dims.length === 2 && dims[0] === 1)),
  iscolumn: ofDims((dims) => truth(dims.length === 2 && dims[1] === 1)),
  ismatrix: ofDims((dims) => truth(dims.length === 2)),
  isreal: asking((value) => isLetters(value) || (value.kind === "numeric" && !isComplex(value))),
  isnumeric: ofClass("double"),
  islogical: ofClass("logical"),
  ischar: ofClass("char"),
  iscell: ofClass("cell"),
  isstruct: ofClass("struct"),
  isa: binary((call) =>
    truth(
      classOf(call.operands[0]) === call.requiredText(1).replace(/^(numeric|float)$/, "double"),
    ),
  ),
  issymmetric: unchangedBy(transpose),
  ishermitian: unchangedBy(adjoint),
  isequal: [
    2,
    ANY,
    ({ operands }) => truth(operands.slice(1).every((other) => areEqual(operands[0], other))),
  ],
  isnan: mask((x) => Number.isNaN(re(x)) || Number.isNaN(im(x))),
  isinf: mask((x) => modulus(x) === Infinity),
  isfinite: mask((x) => modulus(x) < Infinity),
  logical: unary((call) => asLogical(call.operands[0], call.name)),
  nnz: unary((call) => scalar(call.constant(0).items.filter((x) => x !== 0).length)),
  find: [1, 3, find],
  sub2ind: [2, ANY, sub2ind],
  ind2sub: binary(ind2sub),
};
