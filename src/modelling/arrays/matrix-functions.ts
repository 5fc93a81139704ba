import { DataMistake, Mistake } from "../mistake.ts";
import { adjoint, isComplex, plus, product, scaled, symmetricPart } from "./arithmetic.ts";
import {
  asSquare,
  at,
  identity,
  isSquare,
  mapEntries,
  type Numeric,
  sizeText,
  withoutVariables,
} from "./array.ts";
import { inverse, leftDivide, scaleColumns } from "./dense.ts";
import { backwards, hermitianEigen, partialProduct } from "./eigen.ts";
import { type Data, decompose } from "./lapack.ts";
import * as z from "./scalar.ts";
import { isHermitian } from "./symmetry.ts";

const sumOfSizes = ({ items }: Data, size = z.modulus): number =>
  items.reduce<number>((sum, entry) => sum + Math.abs(size(entry)), 0);

function hermitianPower(a: Numeric, exponent: number, user: string): Numeric {
  const { values, vectors } = hermitianEigen(a, user, "V");
  // A zero eigenvalue that rounding made negative must not turn the result complex.
  const noise = values.length * Number.EPSILON * Math.max(...values.map(Math.abs));
  const powers = values.map((value) => z.power(value < 0 && value > -noise ? 0 : value, exponent));
  const result = product(
    scaleColumns(vectors, (k) => powers[k]),
    adjoint(vectors),
  );
  return powers.every(z.isAffine) ? symmetricPart(result) : result;
}

/** The principal root. For an unsymmetric matrix, by the method of Björck and Hammarling. */
export function squareRoot(a: Numeric, user: string): Numeric {
  if (isHermitian(a)) return hermitianPower(a, 0.5, user);
  const [U, T] = decompose(user, ["schur", ""], asSquare(a, user));
  const R = backwards(T.dims, (i, j, X) => {
    if (i >= j) return i === j ? z.sqrt(withoutNoise(at(T, i, i))) : 0;
    const rest = z.subtract(at(T, i, j), partialProduct(X, X, [i, j], i + 1, j));
    return rest === 0 ? 0 : z.divide(rest, z.add(at(X, i, i), at(X, j, j)));
  });
  if (!Number.isFinite(sumOfSizes(R)))
    throw new DataMistake(`${user} found no square root of this singular matrix`);
  const root = product(U, product(R, adjoint(U))) as Data;
  const isReal = !isComplex(a) && sumOfSizes(root, z.im) <= 1e-12 * sumOfSizes(root);
  return isReal ? mapEntries(root, z.re) : root;
}

/** Rounding must not choose the side of the branch cut. */
const withoutNoise = (value: z.Constant): z.Constant =>
  Math.abs(z.im(value)) < 1e-13 * z.modulus(value) ? z.re(value) : value;

/** Scaling and squaring, around the diagonal Padé approximant of degree 8. */
export function exponential(a: Numeric, user: string): Numeric {
  const degree = 8;
  const [n] = asSquare(a, user).dims;
  const size = sumOfSizes(withoutVariables(a, user));
  if (!Number.isFinite(size)) throw new DataMistake(`${user} needs finite numbers`);
  const squarings = Math.max(0, Math.ceil(Math.log2(size)));
  let term: Numeric = identity(n);
  let [numerator, denominator] = [term, term];
  for (let k = 1; k <= degree; k++) {
    const ratio = (degree - k + 1) / (k * (2 * degree - k + 1));
    term = scaled(product(term, a), ratio / 2 ** squarings);
    numerator = plus(numerator, term);
    denominator = plus(denominator, scaled(term, (-1) ** k));
  }
  let result = leftDivide(denominator, numerator, user);
  for (let k = 0; k < squarings; k++) result = product(result, result);
  return result;
}

export function matrixPower(a: Numeric, exponent: number): Numeric {
  if (!isSquare(a))
    throw new Mistake(`^ needs a square matrix, but this is ${sizeText(a.dims)}; try .^`);
  if (!Number.isInteger(exponent)) {
    if (isHermitian(a)) return hermitianPower(a, exponent, "^");
    if (Number.isInteger(2 * exponent)) return matrixPower(squareRoot(a, "^"), 2 * exponent);
    throw new DataMistake(`the power ${exponent} needs a symmetric matrix`);
  }
  let result: Numeric = identity(a.dims[0]);
  let square = exponent < 0 ? inverse(a, "^") : a;
  for (let bits = Math.abs(exponent); bits > 0; bits = Math.floor(bits / 2)) {
    if (bits % 2 === 1) result = product(result, square);
    if (bits > 1) square = product(square, square);
  }
  return result;
}
