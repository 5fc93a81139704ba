import {
  at,
  hasVariables,
  isScalar,
  type Numeric,
  pagesOf,
  sizeText,
} from "../../modelling/arrays/array.ts";
import { type Constant, im, modulus, re } from "../../modelling/arrays/scalar.ts";
import { isOneLine, linesOf } from "./letters.ts";
import { printf } from "./printf.ts";
import { classOf, dimsOf, isEmpty, type Value } from "./value.ts";

/** A larger array is shown by its size alone. */
const MOST_SHOWN = 2500;

/** `format` is for one real number. */
export function numberText(z: Constant, format: string): string {
  const real = printf(format, [re(z)]);
  return im(z) === 0
    ? real
    : `${real}${im(z) < 0 ? "-" : "+"}${printf(format, [Math.abs(im(z))])}i`;
}

export function rowsOf<T>(array: Numeric<Constant>, cell: (z: Constant) => T): T[][] {
  const [rows] = array.dims;
  const columns = rows && array.items.length / rows;
  return Array.from({ length: rows }, (_, i) =>
    Array.from({ length: columns }, (_, j) => cell(at(array, i, j))),
  );
}

/** What MATLAB's `num2str` gives: four decimals, or all the digits of whole numbers. */
export function num2str(array: Numeric<Constant>, significant?: number): string {
  const sizes = array.items.map(modulus).filter(Number.isFinite);
  const whole = Math.floor(Math.log10(sizes.reduce((a, b) => Math.max(a, b), 1))) + 1;
  const areWhole = array.items.every((z) => !(re(z) % 1) && !(im(z) % 1)) && whole < 16;
  const digits = significant ?? Math.min(whole + 4, 16);
  const sign = Number(array.items.some((z) => re(z) < 0));
  const isPlain = areWhole && significant === undefined;
  const width = isPlain ? whole + 2 + sign : digits + 7 + sign;
  const cell = (z: Constant) => numberText(z, isPlain ? "%d" : `%.${digits}g`);
  return unindented(
    rowsOf(array, (z) => ` ${cell(z)}`.padStart(width)).map((row) => row.join("")),
  ).join("\n");
}

export function unindented(lines: string[]): string[] {
  const indent = lines.reduce((least, line) => Math.min(least, line.search(/\S|$/)), Infinity);
  return lines.map((line) => line.slice(indent).trimEnd());
}

/** What `disp` prints, without the last line end. */
export function displayed(value: Value): string {
  if (value.kind === "text") return linesOf(value).join("\n");
  if (value.kind === "object" && value.contents) return displayed(value.contents());
  if (value.kind === "struct")
    return [...value.fields].map(([name, field]) => `    ${name}: ${inBrief(field)}`).join("\n");
  if (value.kind !== "numeric" || hasVariables(value) || value.items.length > MOST_SHOWN)
    return `    ${inBrief(value)}`;
  return pagesOf(value as Numeric<Constant>)
    .map(tableOf)
    .join("\n\n");
}

/** What a statement without a semicolon prints. */
export function echoed(name: string, value: Value): string {
  const lines = displayed(value);
  if (isEmpty(value)) return `${name} = []\n`;
  return lines.includes("\n") ? `${name} =\n${lines}\n` : `${name} = ${lines.trim()}\n`;
}

function tableOf(page: Numeric<Constant>): string {
  const cells = rowsOf(page, short);
  const width = cells.flat().reduce((most, cell) => Math.max(most, cell.length), 0) + 3;
  return cells.map((row) => row.map((cell) => cell.padStart(width)).join("")).join("\n");
}

const short = (z: Constant) => numberText(z, Number.isSafeInteger(z) ? "%d" : "%.5g");

function inBrief(value: Value): string {
  if (value.kind === "text" && isOneLine(value)) return `'${value.text}'`;
  if (value.kind === "object") return `[${value.description}]`;
  const size = sizeText(dimsOf(value));
  if (value.kind !== "numeric") return `[${size} ${classOf(value)}]`;
  if (hasVariables(value)) return `[${size} in the variables]`;
  return isScalar(value) ? short(value.items[0] as Constant) : `[${size} numbers]`;
}
