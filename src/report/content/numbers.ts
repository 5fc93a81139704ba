import { ifLongerThan } from "../../problem/digits.ts";

/** JSON has no NaN or infinity, so a reopened report may hold null in place of any number. */
export type Value = number | null | undefined;

export const MISSING = "–";

export const isNumber = (value: Value): value is number => Number.isFinite(value);

const tidy = (text: string) => text.replace(/e\+0$/, "").replace("e+", "e").replaceAll("-", "−");

/** For errors and other numbers of which only the size matters. */
export function exponential(value: Value, decimals = 1): string {
  if (!isNumber(value)) return MISSING;
  return value === 0 ? "0" : tidy(value.toExponential(decimals));
}

/** Keeps trailing zeros, so that a column lines up. */
export function significant(value: Value, digits = 8): string {
  if (!isNumber(value)) return MISSING;
  if (value === 0) return "0";
  const size = Math.abs(value);
  const plain = size >= 1e-3 && size < 10 ** Math.min(digits, 7);
  return tidy(plain ? value.toPrecision(digits) : value.toExponential(digits - 1));
}

/** An objective's error is relative to 1 plus its size, so near zero its digits are noise. */
export function objectiveText(value: Value, digits = 8): string {
  return isNumber(value) && Math.abs(value) < 1e-6
    ? exponential(value)
    : significant(value, digits);
}

/** A number that may have come with further digits, as text. */
export function inFull(text: string | null | undefined, otherwise: string): string {
  return tidy(ifLongerThan(10, text) ?? otherwise);
}

const MOST_LONG_ENTRIES = 36;

/** A variable with many digits, one entry to a line. Nothing for a large one. */
export function longEntries(name: string, long: string | string[][] = []): [string, string][] {
  if (typeof long === "string") return [[name, long]];
  if (long.flat().length > MOST_LONG_ENTRIES) return [];
  return long.flatMap((row, i) =>
    row.map((text, j): [string, string] => [`${name}(${i + 1},${j + 1})`, text]),
  );
}

/** Drops trailing zeros. */
export function brief(value: Value, digits = 4): string {
  return significant(value, digits).replace(/(\.\d*?[1-9])0+(?=e|$)|\.0+(?=e|$)/, "$1");
}

export function fixed(value: Value, decimals: number): string {
  return isNumber(value) ? tidy(value.toFixed(decimals)) : MISSING;
}

export function count(value: number): string {
  return value.toLocaleString("en-US");
}

export function counted(value: number, noun: string): string {
  return `${count(value)} ${noun}${value === 1 ? "" : "s"}`;
}

export function duration(seconds: Value): string {
  if (!isNumber(seconds)) return MISSING;
  if (seconds < 0.9995) return `${(1000 * seconds).toFixed(seconds < 0.01 ? 1 : 0)} ms`;
  if (seconds < 120) return `${seconds.toFixed(seconds < 10 ? 2 : 1)} s`;
  const whole = Math.round(seconds);
  return `${Math.floor(whole / 60)} min ${whole % 60} s`;
}

export function byteSize(bytes: number): string {
  return bytes < 1e9 ? `${Math.ceil(bytes / 1e6)} MB` : `${brief(bytes / 1e9, 3)} GB`;
}

export function subscript(index: number): string {
  return String(index).replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[Number(digit)]);
}
