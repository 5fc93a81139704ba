import type { Decimal } from "./decimal.ts";

/** Without an exponent where the size allows, and with trailing zeros, which are digits too. */
export function decimalText({ digits, exponent }: Decimal): string {
  if (digits === 0n) return "0";
  const [sign, text] = digits < 0n ? ["-", String(-digits)] : ["", String(digits)];
  const whole = text.length + exponent;
  if (exponent > 0 || whole < -5)
    return `${sign}${text[0]}${text.length > 1 ? "." : ""}${text.slice(1)}e${whole - 1}`;
  if (whole <= 0) return `${sign}0.${"0".repeat(-whole)}${text}`;
  return `${sign}${text.slice(0, whole)}${exponent < 0 ? "." : ""}${text.slice(whole)}`;
}

/** Down to the last decimal place that is larger than `uncertainty`. */
export function supportedText(value: Decimal, uncertainty: number): string {
  return decimalText(value.rounded(Math.floor(Math.log10(uncertainty)) + 1));
}

/** The text, if it has more than so many significant digits. */
export function ifLongerThan(digits: number, text?: string | null): string | undefined {
  return text && text.replace(/e.*|\D/g, "").replace(/^0+/, "").length > digits ? text : undefined;
}
