import { adjoint, minus, product } from "../../modelling/arrays/arithmetic.ts";
import { at, isScalar, matrix, type Numeric } from "../../modelling/arrays/array.ts";
import { largestCoefficient, termsOf } from "../../modelling/arrays/linear.ts";
import {
  type Entry,
  imaginaryPart,
  ProductOfVariables,
  realPart,
} from "../../modelling/arrays/scalar.ts";
import { isHermitian } from "../../modelling/arrays/symmetry.ts";
import { Mistake } from "../../modelling/mistake.ts";
import type { Owner } from "../../modelling/unknowns.ts";
import type { Surroundings } from "./call.ts";

/** A product of variables that came from multiplying two matrices, whose forms decide the advice. */
export class ProductOfMatrices extends ProductOfVariables {
  constructor(
    { left, right }: ProductOfVariables,
    readonly factors: [Numeric, Numeric],
  ) {
    super(left, right);
  }
}

type Named = Owner & { value: Numeric };

const partsOfEntry = (entry: Entry) => [realPart(entry), imaginaryPart(entry)].map(termsOf);

/** Names the two variables, and the way around their product where there is one. */
export function productMistake(fault: ProductOfVariables, around: Surroundings): Mistake {
  const [first, second] = [fault.left, fault.right].map(
    (entry) => around.unknowns.owners[partsOfEntry(entry).flatMap((part) => part.unknowns)[0]],
  );
  if (first === second)
    return new Mistake(
      `this product of ${first.name} with itself is not linear; use a Schur complement, or norm, sum_square or quad_form`,
    );
  const factors = fault instanceof ProductOfMatrices ? fault.factors : undefined;
  const areVariables = first.value && second.value;
  const remedy = areVariables && remedyFor([first, second] as Named[], factors, around);
  return new Mistake(
    `the product of ${areVariables ? "the variables " : ""}${first.name} and ${second.name} is not linear; ${remedy || "no change of variables is known for this form, so give one of them a value and solve for the other"}`,
  );
}

function remedyFor(
  pair: Named[],
  factors: Numeric[] | undefined,
  around: Surroundings,
): string | undefined {
  const parameter = pair.find(({ value }) => isScalar(value))?.name;
  const search = around.isModelling
    ? `write bisect ${parameter} in [lo, hi] in place of its declaration`
    : `make ${parameter} a number, and search for it in a loop`;
  if (parameter && factors?.every((factor) => !isScalar(factor)) !== true) return search;
  if (!factors) return undefined;

  // With the symmetric variable on the left, the other is on the right, as in P*L*C or P*B*K.
  const side = pair.findIndex(({ value }) => isHermitian(value));
  if (side < 0) return parameter && search;
  const [P, K] = side === 0 ? pair : pair.toReversed();
  const [left, right] = side === 0 ? factors : factors.map(adjoint).toReversed();
  if (!isMultipleOf(left, P.value)) return parameter && search;
  const [Y, Q] = [
    ["Y", "W", "Z"],
    ["Q", "X", "S"],
  ].map((names) => names.find((name) => !around.scope.has(name)) ?? `${names[0]}_new`);
  const [p, k] = [P.name, K.name];
  const substitute = (product: string, recovery: string) =>
    `declare a new variable ${Y} for ${product}, and recover ${k} = ${recovery} after the solve`;
  if (isMultipleOf(adjoint(right), K.value)) return substitute(`${k}*${p}`, `${Y} / ${p}`);
  if (isMultipleOf(adjoint(right), adjoint(K.value)))
    return substitute(`${p}*${k}`, `${p} \\ ${Y}`);
  const dualForm = (product: string, recovery: string) =>
    `use the dual form: with a variable ${Q} for inv(${p}), multiply the inequality by ${Q} on both sides, ${substitute(product, recovery)}. An inv(${Q}) that remains, as in discrete time, needs a Schur complement`;
  if (isMultipleOf(right, K.value)) return dualForm(`${k}*${Q}`, `${Y} / ${Q}`);
  if (isMultipleOf(right, adjoint(K.value))) return dualForm(`${Q}*${k}`, `${Q} \\ ${Y}`);
  return parameter && search;
}

/** Whether the terms of `factor` in the variable X are M*X, for some data M. */
function isMultipleOf(factor: Numeric, X: Numeric): boolean {
  if (factor.dims[1] !== X.dims[1]) return false;
  const leading = (entry: Entry) => termsOf(realPart(entry));
  const own = new Set(
    X.items.flatMap((entry) => partsOfEntry(entry).flatMap((part) => part.unknowns)),
  );
  // Each unknown of X's first column shows one column of M.
  const M = matrix(factor.dims[0], X.dims[0], (i, k) => {
    const { unknowns, coefficients } = leading(at(X, k, 0));
    const terms = leading(at(factor, i, 0));
    return (terms.coefficients[terms.unknowns.indexOf(unknowns[0])] ?? 0) / (coefficients[0] ?? 1);
  });
  const noise = 1e-9 * largestCoefficient(factor.items.map(realPart));
  return minus(factor, product(M, X)).items.every((entry) =>
    partsOfEntry(entry).every(({ unknowns, coefficients }) =>
      unknowns.every((unknown, k) => !own.has(unknown) || Math.abs(coefficients[k]) <= noise),
    ),
  );
}
