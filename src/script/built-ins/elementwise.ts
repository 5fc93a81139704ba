import { pairwise } from "../../modelling/arrays/arithmetic.ts";
import {
  checkedCount,
  isScalar,
  mapEntries,
  matrix,
  sameDims,
  scalar,
  withoutVariables,
} from "../../modelling/arrays/array.ts";
import * as z from "../../modelling/arrays/scalar.ts";
import { DataMistake, Mistake } from "../../modelling/mistake.ts";
import type { BuiltIn, Call, Library } from "../interpreter/call.ts";
import type { Value } from "../values/value.ts";

const DEGREE = Math.PI / 180;

/** Where MATLAB would give a complex number or an error, this refuses. */
const ofReal = (map: (x: number) => number): BuiltIn => [
  1,
  1,
  (call) =>
    mapEntries(call.real(0), (x) => {
      const y = map(x);
      if (Number.isNaN(y) && !Number.isNaN(x))
        throw new DataMistake(`${call.name} has no real value at ${x}`);
      return y;
    }),
];

const ofConstant = (map: (x: z.Constant) => z.Constant): BuiltIn => [
  1,
  1,
  (call) => mapEntries(call.constant(0), map),
];

const ofEntry = (map: (x: z.Entry) => z.Entry): BuiltIn => [
  1,
  1,
  (call) => mapEntries(call.numeric(0), map),
];

const ofTwo = (map: (x: number, y: number) => z.Constant): BuiltIn => [
  2,
  2,
  (call) => pairwise(call.real(0), call.real(1), call.name, map),
];

/** Exact at multiples of 90 degrees. */
const sind = (x: number) => (x % 180 === 0 ? 0 : Math.sin(x * DEGREE));

function choose(n: number, k: number): number {
  let count = 1;
  for (let i = 1; i <= Math.min(k, n - k) && count < Infinity; i++) count *= (n - i + 1) / i;
  return k > n ? 0 : Math.round(count);
}

/** Of a number, how many choices there are; of a vector, the choices themselves. */
function nchoosek(call: Call): Value {
  const [set, k] = [withoutVariables(call.vector(0), call.name), call.integer(1)];
  const n = isScalar(set) ? call.integer(0) : set.items.length;
  if (k < 0 || (isScalar(set) && k > n)) throw new Mistake(`nchoosek cannot take ${k} from ${n}`);
  if (isScalar(set)) return scalar(choose(n, k));
  checkedCount([choose(n, k), k]);
  const choices: number[][] = [];
  for (let picks = [...Array(k).keys()]; choices.length < choose(n, k);) {
    choices.push(picks);
    const moved = picks.findLastIndex((pick, i) => pick < n - k + i);
    picks = picks.map((pick, i, old) => (i < moved ? pick : old[moved] + 1 + i - moved));
  }
  return matrix(choices.length, k, (i, j) => set.items[choices[i][j]]);
}

/** As in MATLAB, a quotient by a fraction that is whole but for rounding leaves nothing. */
function remainder(x: number, y: number): number {
  if (Math.abs(y) === Infinity) throw new DataMistake("a remainder needs a finite divisor");
  const quotient = x / y;
  const miss = Math.abs(quotient - Math.round(quotient));
  return !Number.isInteger(y) && miss < Number.EPSILON * Math.abs(quotient) ? 0 : x % y;
}

function modulo(x: number, y: number): number {
  const rest = remainder(x, y);
  return y === 0 ? x : rest * y < 0 ? rest + y : rest;
}

function round(call: Call): Value {
  const scale = 10 ** call.integer(1);
  const nearest = (x: number) => (Math.sign(x) * Math.round(Math.abs(x) * scale)) / scale;
  return mapEntries(call.constant(0), (x) => z.complex(nearest(z.re(x)), nearest(z.im(x))));
}

function fromTwoParts(call: Call): Value {
  const [real, imaginary] = [call.real(0), call.real(1)];
  if (!isScalar(real) && !isScalar(imaginary) && !sameDims(real.dims, imaginary.dims))
    throw new Mistake("complex needs two arrays of the same size");
  return pairwise(real, imaginary, call.name, z.complex);
}

function nthroot(x: number, n: number): number {
  if (x < 0 && Math.abs(n % 2) !== 1)
    throw new DataMistake("nthroot of a negative number needs an odd degree");
  return (Math.sign(x) || 1) * Math.abs(x) ** (1 / n);
}

function factorial(n: number): number {
  if (!(n >= 0 && Math.floor(n) === n)) return NaN;
  let product = 1;
  for (let k = 2; k <= n && product < Infinity; k++) product *= k;
  return product;
}

const AS_IN_MATH = [
  ...(["sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"] as const),
  ...(["asinh", "acosh", "atanh", "log2", "log10", "sign", "floor", "ceil"] as const),
];

export const ELEMENTWISE: Library = {
  ...Object.fromEntries(AS_IN_MATH.map((name) => [name, ofReal((x) => Math[name](x))])),
  angle: ofConstant(z.angle),
  real: ofEntry(z.realPart),
  imag: ofEntry(z.imaginaryPart),
  complex: [2, 2, fromTwoParts],
  conj: ofEntry(z.conjugate),
  round: [1, 2, round],
  fix: ofReal(Math.trunc),
  sind: ofReal(sind),
  cosd: ofReal((x) => sind(90 - x)),
  tand: ofReal((x) => sind(x) / sind(90 - x)),
  asind: ofReal((x) => Math.asin(x) / DEGREE),
  acosd: ofReal((x) => Math.acos(x) / DEGREE),
  atand: ofReal((x) => Math.atan(x) / DEGREE),
  cot: ofReal((x) => 1 / Math.tan(x)),
  sec: ofReal((x) => 1 / Math.cos(x)),
  csc: ofReal((x) => 1 / Math.sin(x)),
  deg2rad: ofReal((x) => x * DEGREE),
  rad2deg: ofReal((x) => x / DEGREE),
  factorial: ofReal(factorial),
  mod: ofTwo(modulo),
  rem: ofTwo(remainder),
  atan2: ofTwo(Math.atan2),
  nthroot: ofTwo(nthroot),
  hypot: ofTwo(Math.hypot),
  nchoosek: [2, 2, nchoosek],
};
