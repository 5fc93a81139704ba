import { spend } from "../limits.ts";
import { Mistake } from "../mistake.ts";
import {
  asMatrix,
  at,
  checkedCount,
  generate,
  type Grid,
  hasVariables,
  isScalar,
  mapEntries,
  matrix,
  type Numeric,
  numeric,
  sameDims,
  scalar,
  sizeText,
} from "./array.ts";
import { type Affine, weightedSum } from "./linear.ts";
import {
  add,
  conjugate,
  type Entry,
  fromParts,
  imaginaryPart,
  isAffine,
  multiply,
  realPart,
  subtract,
} from "./scalar.ts";

/**
 * Entry by entry. A scalar goes with any size. Dimensions of size 1 stretch as in MATLAB for data,
 * but as in CVX not for variables, where a row plus a column is nearly always a slip.
 */
export function pairwise<T extends Entry>(
  a: Numeric<T>,
  b: Numeric<T>,
  user: string,
  operate: (x: T, y: T) => Entry,
): Numeric {
  if (isScalar(a) && isScalar(b)) return scalar(operate(a.items[0], b.items[0]));
  if (isScalar(b)) return mapEntries(a, (x) => operate(x, b.items[0]));
  if (isScalar(a)) return mapEntries(b, (y) => operate(a.items[0], y));
  if (sameDims(a.dims, b.dims)) return numeric(a.dims, (k) => operate(a.items[k], b.items[k]));
  const dims = Array.from({ length: Math.max(a.dims.length, b.dims.length) }, (_, d) => {
    const [p, q] = [a.dims[d] ?? 1, b.dims[d] ?? 1];
    return p === q || q === 1 ? p : p === 1 ? q : NaN;
  });
  if (dims.includes(NaN) || hasVariables(a) || hasVariables(b)) {
    const remedy = sameDims(a.dims, b.dims.toReversed()) ? "transpose one" : "make them equal";
    throw new Mistake(
      `the sizes ${sizeText(a.dims)} and ${sizeText(b.dims)} do not match for ${user}; ${remedy}`,
    );
  }
  return numeric(dims, (k) => operate(stretched(a, dims, k), stretched(b, dims, k)));
}

/** The entry at `index` of an array of size `dims` that is tiled with `tile`. */
export function stretched<T>(tile: Grid<T>, dims: number[], index: number): T {
  let [source, stride] = [0, 1];
  tile.dims.forEach((size, d) => {
    source += ((index % dims[d]) % size) * stride;
    stride *= size;
    index = Math.floor(index / dims[d]);
  });
  return tile.items[source];
}

export const plus = (a: Numeric, b: Numeric): Numeric => pairwise(a, b, "+", add);
export const minus = (a: Numeric, b: Numeric): Numeric => pairwise(a, b, "-", subtract);
export const scaled = (a: Numeric, factor: Entry): Numeric =>
  mapEntries(a, (x) => multiply(x, factor));

export function transposed<T>(grid: Grid<T>): Grid<T> {
  const [rows, columns] = asMatrix(grid, "a transpose").dims;
  return generate([columns, rows], (k) => at(grid, Math.floor(k / columns), k % columns));
}

export function transpose<T extends Entry>(a: Numeric<T>): Numeric<T> {
  const { dims, items } = transposed(a);
  return { kind: "numeric", dims, items, logical: a.logical };
}

export const adjoint = (a: Numeric): Numeric =>
  transpose(isComplex(a) ? mapEntries(a, conjugate) : a);
export const symmetricPart = (a: Numeric): Numeric => scaled(plus(a, adjoint(a)), 0.5);

export const isComplex = (a: Numeric): boolean => !a.items.every(isAffine);
const isReal = (a: Numeric): a is Numeric<number> => a.items.every((x) => typeof x === "number");

export function total(entries: Entry[]): Entry {
  if (!entries.every(isAffine))
    return fromParts(
      total(entries.map(realPart)) as Affine,
      total(entries.map(imaginaryPart)) as Affine,
    );
  return weightedSum(
    entries.length,
    (k) => entries[k],
    () => 1,
  );
}

export function product(a: Numeric, b: Numeric): Numeric {
  if (isScalar(a) || isScalar(b)) return pairwise(a, b, "*", multiply);
  const [rows, inner] = asMatrix(a, "*").dims;
  const columns = asMatrix(b, "*").dims[1];
  if (inner !== b.dims[0])
    throw new Mistake(
      `a ${sizeText(a.dims)} matrix cannot multiply a ${sizeText(b.dims)} one, as ${inner} columns meet ${b.dims[0]} rows; check the order and the transposes`,
    );
  spend((rows * inner * columns) / 4);
  if (isReal(a) && isReal(b)) return realProduct(a, b);
  if (isReal(a) && b.items.every(isAffine)) {
    const right = b as Numeric<Affine>;
    const all = [...Array(inner).keys()];
    const nonzeros = Array.from({ length: rows }, (_, i) => all.filter((k) => at(a, i, k) !== 0));
    return matrix(rows, columns, (i, j) =>
      weightedSum(
        nonzeros[i].length,
        (k) => at(right, nonzeros[i][k], j),
        (k) => at(a, i, nonzeros[i][k]),
      ),
    );
  }
  if (isReal(b) && a.items.every(isAffine)) return transpose(product(transpose(b), transpose(a)));
  if (!hasVariables(a) || !hasVariables(b)) return complexProduct(a, b);
  spend(4 * rows * inner * columns);
  return matrix(rows, columns, (i, j) =>
    total(Array.from({ length: inner }, (_, k) => multiply(at(a, i, k), at(b, k, j)))),
  );
}

function complexProduct(a: Numeric, b: Numeric): Numeric {
  const [[p, q], [r, s]] = [a, b].map((z) => [
    mapEntries(z, realPart),
    mapEntries(z, imaginaryPart),
  ]);
  const [real, imaginary] = [
    minus(product(p, r), product(q, s)),
    plus(product(p, s), product(q, r)),
  ];
  return numeric(real.dims, (k) =>
    fromParts(realPart(real.items[k]), realPart(imaginary.items[k])),
  );
}

/** trace(A B) for data and variables, in n² terms where the product has n³. Otherwise undefined. */
export function traceOfProduct(a: Numeric, b: Numeric): Affine | undefined {
  const [data, other] = isReal(a) ? [a, b] : [b, a];
  const fits = a.dims.length === 2 && sameDims(a.dims, b.dims.toReversed());
  if (!fits || !isReal(data) || isReal(other) || !other.items.every(isAffine)) return undefined;
  const [entries, weights] = [other.items, transpose(data).items];
  return weightedSum(
    entries.length,
    (k) => entries[k],
    (k) => weights[k],
  );
}

function realProduct(a: Numeric<number>, b: Numeric<number>): Numeric<number> {
  const [[rows, inner], columns] = [a.dims, b.dims[1]];
  // Plain arrays may hold their numbers boxed, which is several times slower.
  const [left, right] = [new Float64Array(a.items), b.items];
  const sums = new Float64Array(checkedCount([rows, columns]));
  for (let j = 0; j < columns; j++)
    for (let k = 0; k < inner; k++) {
      const factor = right[k + j * inner];
      for (let i = 0; i < rows; i++) sums[i + j * rows] += left[i + k * rows] * factor;
    }
  return numeric([rows, columns], (k) => sums[k]);
}

export function diagonalOf(a: Numeric, offset = 0): Numeric {
  const [down, right] = [Math.max(-offset, 0), Math.max(offset, 0)];
  const length = Math.max(0, Math.min(a.dims[0] - down, a.dims[1] - right));
  return matrix(length, 1, (k) => at(a, k + down, k + right));
}

export function diagonalMatrix(entries: readonly Entry[], offset = 0): Numeric {
  const n = entries.length + Math.abs(offset);
  return matrix(n, n, (i, j) => (j - i === offset ? entries[Math.min(i, j)] : 0));
}

export const traceOf = (a: Numeric): Entry => total(diagonalOf(a).items);

export const timesIdentity = (entry: Entry, n: number): Numeric =>
  matrix(n, n, (i, j) => (i === j ? entry : 0));
