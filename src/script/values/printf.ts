import { MODEL_LIMITS, spend } from "../../modelling/limits.ts";
import { Mistake } from "../../modelling/mistake.ts";

const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "", "\\": "\\" };
const FIELD = /%(?:%|([-+ 0#]*)(\d+|\*)?(?:\.(\d*|\*))?[lh]?([diuxXfeEgGsc]))/g;
const MOST_DIGITS = 100;

export const unescaped = (text: string): string =>
  text.replace(/\\([ntr\\])/g, (_, letter: string) => ESCAPES[letter]);

/** As in MATLAB, the format is used again until the items run out, and stops at the first field without one. */
export function printf(format: string, given: (number | string)[]): string {
  const template = unescaped(format);
  const items = given.toReversed();
  const take = (size?: string) =>
    size === "*" ? Number(items.pop()) : size === undefined ? size : Number(size);
  let result = "";
  for (let before = Infinity; items.length < before && (items.length > 0 || before === Infinity);) {
    before = items.length;
    let done = 0;
    for (const { 0: field, 1: flags, 2: width, 3: digits, 4: kind, index } of template.matchAll(
      FIELD,
    )) {
      result += template.slice(done, index);
      done = index + field.length;
      if (field === "%%") result += "%";
      else if (items.length === 0 && given.length > 0) return result;
      else {
        const style = { flags, width: take(width) ?? 0, digits: take(digits), kind };
        result += formatted(nextItem(items, kind), style);
      }
    }
    result += template.slice(done);
    spend(template.length + 1);
    if (result.length > MODEL_LIMITS.entries) throw new Mistake("this text is too long");
  }
  return result;
}

/** Text goes whole to %s, and letter by letter to any other field. */
function nextItem(items: (number | string)[], kind: string): number | string {
  const item = items.pop() ?? "";
  if (typeof item === "number" || kind === "s" || item === "") return item;
  for (let k = item.length - 1; k > 0; k--) items.push(item.charCodeAt(k));
  return item.charCodeAt(0);
}

interface Style {
  flags: string;
  width: number;
  digits?: number;
  kind: string;
}

function formatted(item: number | string, style: Style): string {
  const { flags, digits, kind } = style;
  const width = Math.min(style.width, MODEL_LIMITS.output) || 0;
  const padded = (text: string) =>
    flags.includes("-") ? text.padEnd(width) : text.padStart(width);
  if (typeof item === "string") return padded(item.slice(0, digits));
  if (/[sc]/.test(kind) && Number.isInteger(item) && item >= 0 && item < 2 ** 16)
    return padded(String.fromCharCode(item));
  const sign = item < 0 ? "-" : (["+", " "].find((flag) => flags.includes(flag)) ?? "");
  if (!Number.isFinite(item)) return padded(sign + (Number.isNaN(item) ? "NaN" : "Inf"));
  const body = magnitudeText(Math.abs(item), kind.toLowerCase(), digits);
  const cased = /[EGX]/.test(kind) ? body.toUpperCase() : body;
  const fillsWithZeros = flags.includes("0") && !flags.includes("-");
  return padded(sign + (fillsWithZeros ? cased.padStart(width - sign.length, "0") : cased));
}

function magnitudeText(size: number, kind: string, given?: number): string {
  const digits = Math.min(Math.abs(given ?? 6) || 0, MOST_DIGITS);
  if (kind === "f") return fixed(size, digits);
  if (kind === "g") return general(size, digits || 1);
  if (kind === "e" || !Number.isInteger(size)) return scientific(size, digits);
  return BigInt(size)
    .toString(kind === "x" ? 16 : 10)
    .padStart(given === undefined ? 0 : digits, "0");
}

/** C rounds a tie to the even digit, where JavaScript rounds it up. */
function tieToEven(size: number, decimals: number): number {
  const isTie =
    Math.abs(decimals) < 16 &&
    (size * 2 ** Math.max(decimals + 1, 0)) % 1 === 0 &&
    (size * 10 ** decimals) % 2 === 0.5;
  return isTie ? size * (1 - Number.EPSILON) : size;
}

function fixed(size: number, digits: number): string {
  if (size < 1e21) return tieToEven(size, digits).toFixed(digits);
  return `${BigInt(size)}${(0).toFixed(digits).slice(1)}`;
}

function scientific(size: number, digits: number): string {
  const even = tieToEven(size, digits - Math.floor(Math.log10(size)));
  return even.toExponential(digits).replace(/e([+-])(\d)$/, "e$10$2");
}

function general(size: number, digits: number): string {
  const exponent = Number(scientific(size, digits - 1).split("e")[1]);
  const isPlain = exponent >= -4 && exponent < digits;
  const text = isPlain
    ? fixed(size, Math.min(digits - 1 - exponent, MOST_DIGITS))
    : scientific(size, digits - 1);
  return text.replace(/(\.\d*?)0*(e|$)/, "$1$2").replace(/\.(e|$)/, "$1");
}
