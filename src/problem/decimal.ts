/** How many digits of a fraction stand in for it, which is more than any precision holds. */
const DIGITS_OF_A_FRACTION = 80;

/**
 * The exact number digits × 10^exponent / divisor. Every double and every decimal has the divisor 1,
 * as do their sums and products. Only fractions such as 1/3 have another, which is positive.
 */
export class Decimal {
  static readonly ZERO = new Decimal(0n, 0);

  constructor(
    readonly digits: bigint,
    readonly exponent: number,
    readonly divisor = 1n,
  ) {}

  /** In lowest terms. */
  static fraction(numerator: bigint, denominator: bigint): Decimal {
    if (denominator === 0n) throw new RangeError("a denominator is zero");
    const common = gcd(numerator, denominator) * (denominator < 0n ? -1n : 1n);
    return new Decimal(numerator / common, 0, denominator / common);
  }

  /** Text such as "-1.5e3", "1.5D-3" or "-1/3". */
  static parse(text: string): Decimal {
    const parts = /^([+-]?\d+)\/(\d+)$/.exec(text);
    if (parts) return Decimal.fraction(BigInt(parts[1]), BigInt(parts[2]));
    const match = /^([+-]?)(\d*)\.?(\d*)(?:[eEdD]([+-]?\d+))?$/.exec(text);
    if (!match || match[2] + match[3] === "") throw new SyntaxError(`"${text}" is not a number`);
    const [, sign, whole, fraction, exponent = "0"] = match;
    const digits = BigInt(sign + whole + fraction);
    return digits === 0n ? Decimal.ZERO : new Decimal(digits, Number(exponent) - fraction.length);
  }

  /** The exact value of a finite double. */
  static of(value: number): Decimal {
    if (!Number.isFinite(value)) throw new RangeError(`${value} is not a finite number`);
    let halvings = 0;
    for (; !Number.isInteger(value); halvings += 8) value *= 256;
    return new Decimal(BigInt(value) * power(5, halvings), -halvings);
  }

  get sign(): number {
    return this.digits > 0n ? 1 : this.digits < 0n ? -1 : 0;
  }

  plus(other: Decimal): Decimal {
    const exponent = Math.min(this.exponent, other.exponent);
    const aligned = (x: Decimal) => x.digits * power(10, x.exponent - exponent);
    if (this.divisor === other.divisor)
      return new Decimal(aligned(this) + aligned(other), exponent, this.divisor);
    const divisor = lcm(this.divisor, other.divisor);
    const digits =
      aligned(this) * (divisor / this.divisor) + aligned(other) * (divisor / other.divisor);
    return new Decimal(digits, exponent, divisor);
  }

  minus(other: Decimal): Decimal {
    return this.plus(other.negated());
  }

  times(other: Decimal): Decimal {
    const divisor = other.divisor === 1n ? this.divisor : this.divisor * other.divisor;
    return new Decimal(this.digits * other.digits, this.exponent + other.exponent, divisor);
  }

  /** Exactly, and in lowest terms. */
  dividedBy(other: Decimal): Decimal {
    const [[p, q], [r, s]] = [this.asRatio(), other.asRatio()];
    return Decimal.fraction(p * s, q * r);
  }

  /** A numerator and a positive denominator, which may have a common factor. */
  asRatio(): [bigint, bigint] {
    const unit = power(10, Math.abs(this.exponent));
    return this.exponent < 0
      ? [this.digits, this.divisor * unit]
      : [this.digits * unit, this.divisor];
  }

  /** Itself, or a decimal very near a fraction. */
  private get terminating(): Decimal {
    return this.divisor === 1n ? this : this.over(new Decimal(1n, 0), DIGITS_OF_A_FRACTION);
  }

  /** The quotient, cut off after at least so many significant digits. */
  over(divisor: Decimal, significant: number): Decimal {
    const below = divisor.digits * this.divisor;
    const shift = significant + String(below).length;
    return new Decimal(
      (this.digits * divisor.divisor * power(10, shift)) / below,
      this.exponent - divisor.exponent - shift,
    );
  }

  negated(): Decimal {
    return new Decimal(-this.digits, this.exponent, this.divisor);
  }

  /** The nearest double. */
  toNumber(): number {
    const { digits, exponent } = this.terminating;
    return Number(`${digits}e${exponent}`);
  }

  /** Doubles of falling size, whose sum is this number to 53 bits for each. */
  split(count: number): number[] {
    if (this.divisor !== 1n) return this.terminating.split(count);
    const [digits, divisor] = [Number(this.digits), Number(power(10, Math.max(0, -this.exponent)))];
    if (Number.isSafeInteger(digits) && this.exponent <= 0 && divisor <= LARGEST_EXACT_POWER)
      return longDivision(digits, divisor, count);
    if (count === 0) return [];
    const head = this.toNumber();
    return [head, ...this.minus(Decimal.of(head)).split(count - 1)];
  }

  /** To a multiple of 10^place: the nearest, or the next above (1) or below (−1). */
  rounded(place: number, direction: 1 | 0 | -1 = 0): Decimal {
    const digits = this.digits * power(10, Math.max(0, this.exponent - place));
    const unit = this.divisor * power(10, Math.max(0, place - this.exponent));
    const moved = digits + [0n, unit / 2n, unit - 1n][direction + 1];
    return new Decimal(moved / unit - (moved % unit < 0n ? 1n : 0n), place);
  }

  /** Scientific notation with every digit, or rounded to so many significant ones. */
  toString(significant = Infinity): string {
    if (this.digits === 0n) return "0";
    if (this.divisor !== 1n)
      return this.terminating.toString(Math.min(significant, DIGITS_OF_A_FRACTION));
    let text = String(this.digits < 0n ? -this.digits : this.digits);
    const dropped = Math.max(0, text.length - significant);
    if (dropped > 0)
      text = String(BigInt(text.slice(0, significant)) + (text[significant] >= "5" ? 1n : 0n));
    const exponent = this.exponent + dropped + text.length - 1;
    const fraction = text.slice(1).replace(/0+$/, "");
    return `${this.digits < 0n ? "-" : ""}${text[0]}${fraction && "."}${fraction}${exponent ? `e${exponent}` : ""}`;
  }

  /** A whole number or p/q, in lowest terms. */
  toFraction(): string {
    const { digits, divisor } = Decimal.fraction(...this.asRatio());
    return divisor === 1n ? String(digits) : `${digits}/${divisor}`;
  }
}

export function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

export function lcm(a: bigint, b: bigint): bigint {
  return a === b || b === 1n ? a : a * (b / gcd(a, b));
}

const powers = { 5: new Map<number, bigint>(), 10: new Map<number, bigint>() };

function power(base: 5 | 10, exponent: number): bigint {
  let value = powers[base].get(exponent);
  if (value === undefined) powers[base].set(exponent, (value = BigInt(base) ** BigInt(exponent)));
  return value;
}

/** Of ten, in a double. */
const LARGEST_EXACT_POWER = 1e22;

/** The remainder of a rounded quotient is a double, and Dekker's product gives it exactly. */
function longDivision(dividend: number, divisor: number, count: number): number[] {
  const upperHalf = (x: number) => 134217729 * x - (134217729 * x - x);
  const d = upperHalf(divisor);
  const limbs = [];
  for (let rest = dividend; limbs.length < count;) {
    const quotient = rest / divisor;
    const [q, product] = [upperHalf(quotient), quotient * divisor];
    const [dLow, qLow] = [divisor - d, quotient - q];
    rest = rest - product - (q * d - product + q * dLow + qLow * d + qLow * dLow);
    limbs.push(quotient);
  }
  return limbs;
}
