import { Decimal } from "../../problem/decimal.ts";

/** The shortest text of a number: with every digit of `exact`, or else enough for the double. */
export function numberText(value: number, exact?: Decimal): string {
  const short = String(value);
  if (!exact) return short;
  if (exact.divisor !== 1n) return exact.toString();
  // Two decimals this short never share a double, above the subnormal range.
  if (exact.digits < 1e15 && exact.digits > -1e15 && Math.abs(value) > 1e-300) return short;
  return exact.minus(Decimal.parse(short)).sign === 0 ? short : exact.toString();
}

/** Exactly the number: a double's own value where there is no `exact`, and a fraction as p/q. */
export function fractionText(value: number, exact = Decimal.of(value)): string {
  return exact.divisor === 1n ? exact.toString() : exact.toFraction();
}

/** Joins lines into pieces of a good size to write; the whole may be too long for a string. */
export function* inPieces(lines: Iterable<string>): Generator<string> {
  let piece = "";
  for (const line of lines) {
    piece += `${line}\n`;
    if (piece.length < 1 << 16) continue;
    yield piece;
    piece = "";
  }
  yield piece;
}
