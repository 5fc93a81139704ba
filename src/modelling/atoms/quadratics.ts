import { adjoint, product, total } from "../arrays/arithmetic.ts";
import { at, column, matrix, type Numeric, scalar } from "../arrays/array.ts";
import { hermitianEigen } from "../arrays/eigen.ts";
import { type Affine, Linear, termsOf } from "../arrays/linear.ts";
import { add, affine, type Entry, isConstant, modulus, multiply, re } from "../arrays/scalar.ts";
import { apply, type Caller, normCones } from "./epigraphs.ts";

/** ‖x‖² / y, which as in CVX is infinite unless y > 0. */
export function squaresOver(caller: Caller, entries: Entry[], y: Entry): Entry {
  return apply(caller, [column(entries), scalar(y)], {
    curvature: 1,
    isNonnegative: true,
    isSumOfSquares:
      typeof y === "number" &&
      y > 0 &&
      !entries.some((entry) => caller.unknowns.isMagnitude(entry)),
    evaluate: ({ items }, { items: [below] }) =>
      re(below) <= 0
        ? Infinity
        : items.reduce<number>((sum, x) => sum + modulus(x) ** 2, 0) / re(below),
    cones: (t) => normCones(caller, [multiply(t, 0.5), y], entries),
  });
}

/** xᴴ Q x for a Q of data. Undefined when Q is indefinite. */
export function definiteForm(caller: Caller, x: Numeric, Q: Numeric): Entry | undefined {
  const { values, vectors } = hermitianEigen(Q, caller.name, "V");
  const noise = 1e-12 * Math.max(...values.map(Math.abs));
  const sign = values[0] < -noise ? -1 : 1;
  if (values.some((value) => sign * value < -noise)) return undefined;
  const along = product(adjoint(vectors), x);
  const parts = values.map((value, k) => multiply(at(along, k, 0), Math.sqrt(Math.abs(value))));
  return multiply(squaresOver(caller, parts, 1), sign);
}

/** Σ aₖbₖ, as in x'*Q*x. Undefined unless that is convex or concave. */
export function innerProduct(caller: Caller, a: Affine[], b: Affine[]): Entry | undefined {
  const unknowns = [...new Set([...a, ...b].flatMap((entry) => termsOf(entry).unknowns))];
  const places = new Map(unknowns.map((unknown, k) => [unknown, k]));
  const [P, Q] = [a, b].map((entries) => {
    const slopes = matrix<number>(entries.length, unknowns.length, () => 0);
    entries
      .map(termsOf)
      .forEach(({ unknowns: own, coefficients }, i) =>
        own.forEach(
          (u, k) => (slopes.items[i + entries.length * (places.get(u) ?? 0)] = coefficients[k]),
        ),
      );
    return slopes;
  });
  const form = definiteForm(
    caller,
    column(unknowns.map((u) => Linear.of(u))),
    product(adjoint(P), Q),
  );
  const rest = a.map((entry, k) => {
    const [p, q] = [termsOf(entry).constant, termsOf(b[k]).constant];
    return total([multiply(b[k], p), multiply(entry, q), -p * q]);
  });
  return form === undefined ? undefined : add(form, total(rest));
}

export function square(caller: Caller, x: Entry): Entry {
  return isConstant(x) ? multiply(x, x) : squaresOver(caller, [affine(x)], 1);
}
