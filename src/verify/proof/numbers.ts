import { Decimal, lcm } from "../../problem/decimal.ts";

export function magnitude(value: Decimal): Decimal {
  return value.sign < 0 ? value.negated() : value;
}

/** The number that a double is printed as, which is far shorter than the one that it is. */
export function asPrinted(value: number): Decimal {
  return value === 0 ? Decimal.ZERO : Decimal.parse(String(value));
}

/** A power of ten that is no smaller, or zero for zero. */
export function roundedUp({ digits, exponent, divisor }: Decimal): Decimal {
  const place = exponent + String(digits).length - String(divisor).length + 1;
  return digits === 0n ? Decimal.ZERO : new Decimal(1n, place);
}

/** The numbers times one positive factor that makes them all whole. */
export function asIntegers(values: readonly Decimal[]): bigint[] {
  const least = values.reduce((low, { exponent }) => Math.min(low, exponent), 0);
  const common = values.reduce((multiple, { divisor }) => lcm(multiple, divisor), 1n);
  return values.map(
    ({ digits, exponent, divisor }) =>
      digits && digits * 10n ** BigInt(exponent - least) * (common / divisor),
  );
}

/** Exact, which the language does not promise of `2 ** k`. */
export function powerOfTwo(exponent: number): number {
  const power = Number(1n << BigInt(Math.abs(exponent)));
  return exponent < 0 ? 1 / power : power;
}

/** A double that lies above (1) or below (−1) the value, both as it is and as it is printed. */
export function roundOutward(value: Decimal, direction: 1 | -1): number | null {
  const isBeyond = (bound: Decimal) => bound.minus(value).sign !== -direction;
  let bound = value.toNumber();
  while (Number.isFinite(bound)) {
    if (isBeyond(Decimal.of(bound)) && isBeyond(asPrinted(bound))) return bound;
    bound += direction * Math.max(Math.abs(bound) * Number.EPSILON, Number.MIN_VALUE);
  }
  return null;
}
