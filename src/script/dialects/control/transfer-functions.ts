import {
  at,
  isScalar,
  matrix,
  type Numeric,
  row,
  scalar,
} from "../../../modelling/arrays/array.ts";
import {
  addPolynomials,
  convolve,
  padded,
  withoutLeadingZeros,
} from "../../../modelling/arrays/polynomials.ts";
import { divide, type Entry, multiply, subtract } from "../../../modelling/arrays/scalar.ts";
import { Mistake, Unsupported } from "../../../modelling/mistake.ts";
import type { Call } from "../../interpreter/call.ts";
import { asConstant, asNumber, cellRow, struct, type Value } from "../../values/value.ts";

/** With one input and one output. Ts is 0 in continuous time. */
export interface Fraction {
  num: Entry[];
  den: Entry[];
  Ts: number;
}

/** As in MATLAB, the two polynomials are equally long, and each is in a cell. */
export function fractionValue({ num, den, Ts }: Fraction): Value {
  const [top, bottom] = [num, den].map(withoutLeadingZeros);
  if (bottom.length === 0) throw new Mistake("the denominator of this transfer function is zero");
  const [p, q] = [top, bottom].map((one) =>
    cellRow([row(padded(one, Math.max(top.length, bottom.length)))]),
  );
  return struct({ num: p, den: q, Numerator: p, Denominator: q, Ts: scalar(Ts) }, "tf");
}

export function fractionOf(value: Value): Fraction | undefined {
  if (value.kind !== "struct" || value.className !== "tf") return undefined;
  const field = (name: string) => {
    const content = value.fields.get(name) ?? scalar(0);
    return asConstant((content.kind === "cell" && content.items[0]) || content, "tf").items;
  };
  return { num: field("num"), den: field("den"), Ts: field("Ts")[0] as number };
}

export function tf(call: Call): Value {
  if (call.operands.some(({ kind }) => kind === "cell" || kind === "struct"))
    throw new Unsupported(
      "tf is supported for one numerator and one denominator; state other systems with ss",
    );
  const letter = call.option(0, "s", "z");
  if (letter)
    return fractionValue({
      num: [1, 0],
      den: [1],
      Ts: letter === "s" ? 0 : call.has(1) ? call.number(1) : -1,
    });
  const den = call.has(1) ? call.constant(1).items : [1];
  return fractionValue({ num: call.constant(0).items, den, Ts: call.has(2) ? call.number(2) : 0 });
}

export function tfdata(call: Call): Value[] {
  const fraction = fractionOf(call.operands[0]);
  if (!fraction) throw new Unsupported("tfdata is supported only for what tf gives");
  const wrap = (p: Entry[]) => (call.option(1, "v") ? row(p) : cellRow([row(p)]));
  return [wrap(fraction.num), wrap(fraction.den), scalar(fraction.Ts)];
}

/** A, B, C and D, as MATLAB's tf2ss gives them. Each row of `numerators` is an output. */
export function controllerForm(
  numerators: Numeric,
  denominator: Entry[],
): [Numeric, Numeric, Numeric, Numeric] {
  const den = withoutLeadingZeros(denominator);
  const [outputs, length] = numerators.dims;
  const nums = Array.from({ length: outputs }, (_, i) =>
    padded(withoutLeadingZeros(Array.from({ length }, (_, j) => at(numerators, i, j))), den.length),
  );
  if (den.length === 0 || nums.some((num) => num.length > den.length))
    throw new Mistake("this transfer function is improper, so it has no state space");
  const [a, ...b] = [den, ...nums].map((p) => p.map((c) => divide(c, den[0])));
  const n = den.length - 1;
  return [
    matrix(n, n, (i, j) => (i === 0 ? subtract(0, a[j + 1]) : Number(i === j + 1))),
    matrix(n, 1, (i) => Number(i === 0)),
    matrix(outputs, n, (i, j) => subtract(b[i][j + 1], multiply(b[i][0], a[j + 1]))),
    matrix(outputs, 1, (i) => b[i][0]),
  ];
}

const MOST_POWER = 100;

/** Sums, products, quotients and powers, so that `1 / (s + 1)^2` states a system. */
export function combineSystems(operator: string, left: Value, right: Value): Value {
  const [a, b] = [left, right].map((side): Fraction => {
    const isGain = side.kind === "numeric" && isScalar(side);
    const fraction = isGain
      ? { num: asConstant(side, "tf").items, den: [1], Ts: 0 }
      : fractionOf(side);
    if (fraction && /^[-+*/^]$/.test(operator)) return fraction;
    throw new Unsupported(
      `${operator} is not supported for these systems; work with the matrices from ssdata`,
    );
  });
  const Ts = a.Ts || b.Ts;
  if (operator === "^") {
    const power = asNumber(right, "the power of a system");
    if (!Number.isInteger(power) || Math.abs(power) > MOST_POWER)
      throw new Mistake(`the power of a system must be a whole number up to ${MOST_POWER}`);
    const [num, den] = (power < 0 ? [a.den, a.num] : [a.num, a.den]).map((p) =>
      new Array<Entry[]>(Math.abs(power)).fill(p).reduce(convolve, [1]),
    );
    return fractionValue({ num, den, Ts });
  }
  if (operator === "/")
    return fractionValue({ num: convolve(a.num, b.den), den: convolve(a.den, b.num), Ts });
  const signed = convolve(b.num, [operator === "-" ? -1 : 1]);
  const num =
    operator === "*"
      ? convolve(a.num, b.num)
      : addPolynomials(convolve(a.num, b.den), convolve(signed, a.den));
  return fractionValue({ num, den: convolve(a.den, b.den), Ts });
}
