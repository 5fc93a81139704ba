import { absolutePower, realPower } from "../../modelling/atoms/powers.ts";
import { exponential as exponentialOf } from "../../modelling/atoms/exponentials.ts";
import {
  adjoint,
  minus,
  pairwise,
  plus,
  product,
  scaled,
  transpose,
  transposed,
} from "../../modelling/arrays/arithmetic.ts";
import {
  asMatrix,
  hasVariables,
  isScalar,
  mapEntries,
  matrix,
  type Numeric,
  scalar,
  sizeText,
  truth,
} from "../../modelling/arrays/array.ts";
import { leftDivide } from "../../modelling/arrays/dense.ts";
import { exponential, matrixPower } from "../../modelling/arrays/matrix-functions.ts";
import * as z from "../../modelling/arrays/scalar.ts";
import { root } from "../../modelling/atoms/means.ts";
import { innerProduct, square } from "../../modelling/atoms/quadratics.ts";
import { Mistake } from "../../modelling/mistake.ts";
import { num2str } from "../values/display.ts";
import { codesOf, isLetters } from "../values/letters.ts";
import { regridded } from "../values/parts.ts";
import { asConstant, asLogical, asNumber, asNumeric, type Value } from "../values/value.ts";
import type { Call } from "./call.ts";
import { ProductOfMatrices } from "./product-mistake.ts";

type Test = (a: z.Constant, b: z.Constant) => boolean;

const equal: Test = (a, b) => z.re(a) === z.re(b) && z.im(a) === z.im(b);

const TESTS: Record<string, Test> = {
  "<": (a, b) => z.re(a) < z.re(b),
  "<=": (a, b) => z.re(a) <= z.re(b),
  ">": (a, b) => z.re(a) > z.re(b),
  ">=": (a, b) => z.re(a) >= z.re(b),
  "==": equal,
  "~=": (a, b) => !equal(a, b),
  "&": (a, b) => a !== 0 && b !== 0,
  "|": (a, b) => a !== 0 || b !== 0,
};

/** Gives an operator on variables the standing of a function, which makes unknowns of its own. */
type AsCall = (name: string) => Call;

/** The first operand whose class defines the operator carries it out. */
export function objectOperation(operator: string, operands: Value[]): Value | undefined {
  for (const operand of operands) {
    if (operand.kind !== "object") continue;
    const result = operand.operate?.(operator, operands);
    if (result || operand.numbers) return result;
    operand.refuse(operator);
  }
  return undefined;
}

export function unary(operator: string, operand: Value): Value {
  const own = objectOperation(operator, [operand]);
  if (own) return own;
  if (operator.endsWith("'") && operand.kind !== "numeric" && operand.kind !== "object")
    return regridded(operand, "a transpose", transposed);
  const a = asNumeric(operand);
  switch (operator) {
    case "-":
      return mapEntries(a, (x) => z.subtract(0, x));
    case "'":
      return adjoint(a);
    case ".'":
      return transpose(a);
    case "~":
      return { ...mapEntries(asLogical(a, "~"), (x) => 1 - x), logical: true };
    default:
      return { ...a, logical: false };
  }
}

export function binary(operator: string, a: Numeric, b: Numeric, asCall: AsCall): Numeric {
  switch (operator) {
    case "+":
      return plus(a, b);
    case "-":
      return minus(a, b);
    case "*":
      return quadratic(a, b, asCall) ?? productNamingFactors(a, b);
    case ".*":
      return pairwise(a, b, operator, z.multiply);
    case "./":
      return pairwise(a, b, operator, z.divide);
    case ".\\":
      return pairwise(b, a, operator, z.divide);
    case "/":
    case "\\":
      return quotient(operator, a, b);
    case "^":
    case ".^":
      return raise(operator, a, b, asCall);
    default:
      return compare(operator, a, b);
  }
}

function productNamingFactors(a: Numeric, b: Numeric): Numeric {
  try {
    return product(a, b);
  } catch (error) {
    if (error instanceof z.ProductOfVariables) throw new ProductOfMatrices(error, [a, b]);
    throw error;
  }
}

/** A row of variables times a column of them, where that is convex or concave. */
function quadratic(a: Numeric, b: Numeric, asCall: AsCall): Numeric | undefined {
  const isInner = a.dims[0] === 1 && b.dims[1] === 1 && a.items.length === b.items.length;
  if (!isInner || !a.items.some((x, k) => !z.isConstant(x) && !z.isConstant(b.items[k]))) return;
  if (!a.items.every(z.isAffine) || !b.items.every(z.isAffine)) return;
  const form = innerProduct(asCall("a quadratic form"), a.items, b.items);
  return form === undefined ? undefined : scalar(form);
}

/** Strings are joined by + and compared whole. Other text is compared letter by letter. */
export function textOperation(operator: string, left: Value, right: Value): Value | undefined {
  const sides = [left, right];
  if (!sides.some(({ kind }) => kind === "text")) return undefined;
  const hasString = sides.some((side) => side.kind === "text" && side.isString);
  if (hasString) {
    const [a, b] = sides.map((side) =>
      side.kind === "text" ? side.text : num2str(scalar(asNumber(side, "a string"))),
    );
    if (operator === "+") return { kind: "text", text: a + b, isString: true };
    return operator === "==" || operator === "~="
      ? truth((a === b) === (operator === "=="))
      : undefined;
  }
  if (!(operator in TESTS)) return undefined;
  const [a, b] = sides.map((side) => (side.kind === "text" ? codesOf(side) : asNumeric(side)));
  return compare(operator, a, b);
}

function compare(operator: string, a: Numeric, b: Numeric): Numeric {
  if (hasVariables(a) || hasVariables(b))
    throw new Mistake(
      operator === "~="
        ? "~= cannot be a constraint; use < or >"
        : "a constraint must be a statement of its own, not part of an expression or a condition",
    );
  const [x, y] = [a, b].map((side) =>
    (/[&|]/.test(operator) ? asLogical : asConstant)(side, operator),
  );
  return { ...pairwise(x, y, operator, (p, q) => Number(TESTS[operator](p, q))), logical: true };
}

function quotient(operator: "/" | "\\", a: Numeric, b: Numeric): Numeric {
  const [dividend, divisor] = operator === "/" ? [a, b] : [b, a];
  if (hasVariables(divisor)) throw z.divisionByVariable();
  if (isScalar(divisor)) return pairwise(dividend, divisor, operator, z.divide);
  const [shared, word] = operator === "/" ? [1, "columns"] : [0, "rows"];
  if (asMatrix(a, operator).dims[shared] !== asMatrix(b, operator).dims[shared])
    throw new Mistake(
      `the sizes ${sizeText(a.dims)} and ${sizeText(b.dims)} do not match for ${operator}; give them the same number of ${word}, or use inv or .${operator}`,
    );
  if (operator === "\\") return leftDivide(divisor, dividend, operator);
  return transpose(leftDivide(transpose(divisor), transpose(dividend), operator));
}

/** As in CVX, an odd or negative power is refused, since it is convex only for a positive x. */
function raiseEntry(x: z.Entry, p: z.Entry, asCall: AsCall): z.Entry {
  if (z.isConstant(x) && z.isConstant(p)) return z.power(x, p);
  if (typeof x === "number" && x > 0)
    return exponentialOf(asCall("exp"), z.multiply(p, Math.log(x)));
  if (typeof p !== "number" || !Number.isFinite(p))
    throw new Mistake("a power needs a real number as its exponent, or a positive one as its base");
  if (p === 0 || p === 1) return p ? x : 1;
  if (p === 2) return square(asCall("square"), x);
  if (p === 0.5) return root(asCall("sqrt"), x);
  const caller = asCall(`the power ${p}`);
  if (p > 0 && (p % 2 === 0 || (p > 1 && caller.unknowns.isMagnitude(x))))
    return absolutePower(caller, x, p);
  if (p > 0 && !Number.isInteger(p)) return realPower(caller, x, p);
  throw new Mistake(
    `the power ${p} of a variable is convex only where that is positive; write pow_p(x, ${p}) if it is`,
  );
}

function raise(operator: string, a: Numeric, b: Numeric, asCall: AsCall): Numeric {
  const isEntrywise = operator === ".^" || (isScalar(a) && isScalar(b));
  if (isEntrywise && (hasVariables(a) || hasVariables(b)))
    return pairwise(a, b, operator, (x, p) => raiseEntry(x, p, asCall));
  const exponent = asConstant(b, "an exponent");
  if (hasVariables(a)) {
    const p = asNumber(b, "the exponent of a variable");
    if (p === 1) return a;
    if (p < 0) throw z.divisionByVariable();
    const entry = a.items.find((item) => !z.isConstant(item)) ?? 0;
    throw new z.ProductOfVariables(entry, entry);
  }
  const base = a as Numeric<z.Constant>;
  if (isEntrywise) return pairwise(base, exponent, operator, z.power);
  if (isScalar(a)) return exponential(scaled(exponent, z.log(base.items[0])), operator);
  return matrixPower(base, asNumber(b, "the exponent of a matrix"));
}

export function range(start: number, step: number, stop: number): Numeric<number> {
  // As in MATLAB, 0:0.1:0.3 reaches its end despite rounding.
  const slack = 2 * Number.EPSILON * Math.max(Math.abs(start), Math.abs(stop));
  const steps = step === 0 ? -1 : Math.floor((stop - start + Math.sign(step) * slack) / step);
  return matrix(1, steps >= 0 ? steps + 1 : 0, (_, k) => {
    const value = k === 0 ? start : start + k * step;
    return k === steps && Math.abs(value - stop) <= slack ? stop : value;
  });
}

export function isTrue(value: Value): boolean {
  const { items } = isLetters(value) ? codesOf(value) : asLogical(value, "a condition");
  return items.length > 0 && !items.includes(0);
}
