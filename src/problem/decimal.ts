/**
 * The exact number digits × 10^exponent. Every double is one, as is every number in a text file,
 * and so are their sums and products.
 */
export class Decimal {
  static readonly ZERO = new Decimal(0n, 0);

  constructor(
    readonly digits: bigint,
    readonly exponent: number,
  ) {}

  /** Text such as "-1.5e3" or "1.5D-3". */
  static parse(text: string): Decimal {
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
    return new Decimal(aligned(this) + aligned(other), exponent);
  }

  minus(other: Decimal): Decimal {
    return this.plus(other.negated());
  }

  times(other: Decimal): Decimal {
    return new Decimal(this.digits * other.digits, this.exponent + other.exponent);
  }

  /** The quotient, cut off after at least so many significant digits. */
  over(divisor: Decimal, significant: number): Decimal {
    const shift = significant + String(divisor.digits).length;
    return new Decimal(
      (this.digits * power(10, shift)) / divisor.digits,
      this.exponent - divisor.exponent - shift,
    );
  }

  negated(): Decimal {
    return new Decimal(-this.digits, this.exponent);
  }

  /** The nearest double. */
  toNumber(): number {
    return Number(`${this.digits}e${this.exponent}`);
  }

  /** Doubles of falling size, whose sum is this number to 53 bits for each. */
  split(count: number): number[] {
    const [digits, divisor] = [Number(this.digits), Number(power(10, Math.max(0, -this.exponent)))];
    if (Number.isSafeInteger(digits) && this.exponent <= 0 && divisor <= LARGEST_EXACT_POWER)
      return longDivision(digits, divisor, count);
    if (count === 0) return [];
    const head = this.toNumber();
    return [head, ...this.minus(Decimal.of(head)).split(count - 1)];
  }

  /** To a multiple of 10^place: the nearest, or the next above (1) or below (−1). */
  rounded(place: number, direction: 1 | 0 | -1 = 0): Decimal {
    if (place <= this.exponent)
      return new Decimal(this.digits * power(10, this.exponent - place), place);
    const unit = power(10, place - this.exponent);
    const moved = this.digits + [0n, unit / 2n, unit - 1n][direction + 1];
    return new Decimal(moved / unit - (moved % unit < 0n ? 1n : 0n), place);
  }

  /** Scientific notation with every digit, or rounded to so many significant ones. */
  toString(significant = Infinity): string {
    if (this.digits === 0n) return "0";
    let text = String(this.digits < 0n ? -this.digits : this.digits);
    const dropped = Math.max(0, text.length - significant);
    if (dropped > 0)
      text = String(BigInt(text.slice(0, significant)) + (text[significant] >= "5" ? 1n : 0n));
    const exponent = this.exponent + dropped + text.length - 1;
    const fraction = text.slice(1).replace(/0+$/, "");
    return `${this.digits < 0n ? "-" : ""}${text[0]}${fraction && "."}${fraction}${exponent ? `e${exponent}` : ""}`;
  }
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
