import { isScalar, isSquare } from "../../modelling/arrays/array.ts";
import { termsOf } from "../../modelling/arrays/linear.ts";
import { imaginaryPart, type ProductOfVariables, realPart } from "../../modelling/arrays/scalar.ts";
import { Mistake } from "../../modelling/mistake.ts";
import type { Surroundings } from "./call.ts";

/** Names the two variables, and the usual way around their product. */
export function productMistake({ left, right }: ProductOfVariables, around: Surroundings): Mistake {
  const [first, second] = [left, right].map((entry) => {
    const [unknown] = [realPart(entry), imaginaryPart(entry)].flatMap(
      (part) => termsOf(part).unknowns,
    );
    return around.unknowns.owners[unknown];
  });
  const [a, b] = [first.name, second.name];
  if (first === second)
    return new Mistake(
      `this product of ${a} with itself is not linear; use a Schur complement, or norm, sum_square or quad_form`,
    );
  if (!first.value || !second.value)
    return new Mistake(
      `the product of ${a} and ${b} is not linear; make the product a variable of its own`,
    );
  const fresh = ["Y", "W", "Z"].find((name) => !around.scope.has(name)) ?? a + b;
  const recovery =
    isSquare(second.value) && !isScalar(first.value)
      ? `${a} = ${fresh} / ${b}`
      : `${b} = ${a} \\ ${fresh}`;
  const change = `declare a new variable ${fresh} for ${a}*${b}, and recover ${recovery} after the solve`;
  const parameter = [first, second].find(({ value }) => value && isScalar(value))?.name;
  const search = around.isModelling
    ? `with bisect ${parameter} in [lo, hi]`
    : "in a loop, as a number";
  const remedy = parameter ? `search for ${parameter} ${search}, or ${change}` : change;
  return new Mistake(`the product of the variables ${a} and ${b} is not linear; ${remedy}`);
}
