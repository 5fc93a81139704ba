import { DataMistake, Mistake } from "../mistake.ts";
import { type Affine, combine, largestCoefficient, Linear, termsOf } from "./linear.ts";

/** The imaginary part is never zero. */
export class Complex {
  constructor(
    readonly re: number,
    readonly im: number,
  ) {}
}

/** At least one part depends on a variable, and the imaginary one is not zero. */
export class ComplexLinear {
  constructor(
    readonly re: Affine,
    readonly im: Affine,
  ) {}
}

export type Constant = number | Complex;
export type Entry = Constant | Linear | ComplexLinear;

export const isConstant = (z: Entry): z is Constant =>
  typeof z === "number" || z instanceof Complex;
export const isAffine = (z: Entry): z is Affine => typeof z === "number" || z instanceof Linear;
export const realPart = (z: Entry): Affine => (isAffine(z) ? z : z.re);
export const imaginaryPart = (z: Entry): Affine => (isAffine(z) ? 0 : z.im);

export function fromParts(re: Affine, im: Affine): Entry {
  if (im === 0) return re;
  const areNumbers = typeof re === "number" && typeof im === "number";
  return areNumbers ? new Complex(re, im) : new ComplexLinear(re, im);
}

/** With `read` giving the value of each real part. */
export function evaluated(z: Entry, read: (part: Affine) => number): Constant {
  return isConstant(z) ? z : complex(read(realPart(z)), isAffine(z) ? 0 : read(z.im));
}

export const complex = (re: number, im: number): Constant => (im === 0 ? re : new Complex(re, im));
export const re = (z: Constant): number => (typeof z === "number" ? z : z.re);
export const im = (z: Constant): number => (typeof z === "number" ? 0 : z.im);
export const modulus = (z: Constant): number =>
  typeof z === "number" ? Math.abs(z) : Math.hypot(z.re, z.im);
export const angle = (z: Constant): number => Math.atan2(im(z), re(z));

/** The interpreter, which knows the variables' names, words the message. */
export class ProductOfVariables extends Mistake {
  constructor(
    readonly left: Entry,
    readonly right: Entry,
  ) {
    super("this multiplies two variables");
  }
}

/** What the rounding of Hermitian data leaves of a part that should vanish. */
const PART_NOISE = 1e-13;

/** The real and imaginary parts, with 0 for one that is only rounding beside the other. */
export function cleanParts(z: Entry): [Affine, Affine] {
  if (isAffine(z)) return [z, 0];
  const size = (x: Affine) => largestCoefficient([x]) || Math.abs(termsOf(x).constant);
  const isNoise = (x: Affine, other: Affine) =>
    largestCoefficient([x]) <= PART_NOISE * largestCoefficient([other]) &&
    Math.abs(termsOf(x).constant) <= PART_NOISE * (Math.abs(termsOf(other).constant) + size(other));
  return [isNoise(z.re, z.im) ? 0 : z.re, isNoise(z.im, z.re) ? 0 : z.im];
}

export function affine(entry: Entry): Affine {
  if (isAffine(entry)) return entry;
  const [real, imaginary] = cleanParts(entry);
  if (imaginary === 0) return real;
  throw new Mistake("this must be real, but has an imaginary part; take real(...) or abs(...)");
}

/** a + sign·b */
function plusOrMinus(a: Entry, sign: number, b: Entry): Entry {
  if (typeof a === "number" && typeof b === "number") return a + sign * b;
  if (b === 0) return a;
  if (a === 0 && sign > 0) return b;
  if (isAffine(a) && isAffine(b)) return combine(1, a, sign, b);
  const part = (of: typeof realPart) => plusOrMinus(of(a), sign, of(b)) as Affine;
  return fromParts(part(realPart), part(imaginaryPart));
}

export const add = (a: Entry, b: Entry): Entry => plusOrMinus(a, 1, b);
export const subtract = (a: Entry, b: Entry): Entry => plusOrMinus(a, -1, b);

export function multiply(a: Entry, b: Entry): Entry {
  if (typeof a === "number" && typeof b === "number") return a * b;
  if (!isConstant(b)) {
    if (!isConstant(a)) throw new ProductOfVariables(a, b);
    return multiply(b, a);
  }
  if (a instanceof Linear && typeof b === "number") return combine(b, a);
  const [x, y] = [realPart(a), imaginaryPart(a)];
  return fromParts(combine(re(b), x, -im(b), y), combine(im(b), x, re(b), y));
}

export function divisionByVariable(): Mistake {
  return new Mistake(
    "dividing by a variable is not linear; move this after the solve, or use a Schur complement",
  );
}

export function divide(a: Entry, b: Entry): Entry {
  if (!isConstant(b)) throw divisionByVariable();
  if (typeof b === "number")
    return isConstant(a) ? complex(re(a) / b, im(a) && im(a) / b) : multiply(a, 1 / b);
  const size = modulus(b);
  return multiply(a, complex(b.re / size / size, -b.im / size / size));
}

export function conjugate<T extends Entry>(z: T): T {
  return isAffine(z) ? z : (fromParts(realPart(z), combine(-1, imaginaryPart(z))) as T);
}

const polar = (size: number, phase: number): Constant =>
  complex(size * Math.cos(phase), size * Math.sin(phase));

export const exp = (z: Constant): Constant =>
  typeof z === "number" ? Math.exp(z) : polar(Math.exp(z.re), z.im);

export const log = (z: Constant): Constant => complex(Math.log(modulus(z)), angle(z) || 0);

export function sqrt(z: Constant): Constant {
  if (typeof z !== "number") return polar(Math.sqrt(modulus(z)), angle(z) / 2);
  return z < 0 ? complex(0, Math.sqrt(-z)) : Math.sqrt(z);
}

export function power(base: Constant, exponent: Constant): Constant {
  // JavaScript alone makes NaN of these.
  if (base === 1 || (base === -1 && modulus(exponent) === Infinity)) return 1;
  if (typeof base === "number" && typeof exponent === "number")
    if (!(base < 0) || Math.round(exponent) === exponent) return base ** exponent;
  if (exponent === 0.5) return sqrt(base);
  if (base === 0 && re(exponent) > 0) return 0;
  if (base === 0) throw new DataMistake("0 has no power with this complex exponent");
  // Small whole powers by products, so that i^2 is real.
  if (typeof exponent === "number" && Number.isInteger(exponent) && Math.abs(exponent) <= 64) {
    let result: Entry = 1;
    for (let k = 0; k < Math.abs(exponent); k++) result = multiply(result, base);
    return (exponent < 0 ? divide(1, result) : result) as Constant;
  }
  return exp(multiply(log(base), exponent) as Constant);
}
