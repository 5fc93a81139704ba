import {
  type Grid,
  matrix,
  type Numeric,
  numeric,
  sameDims,
} from "../../modelling/arrays/array.ts";
import { DataMistake } from "../../modelling/mistake.ts";
import { dimsOf, type Text, text, type Value } from "./value.ts";

// Text in single quotes is an array of letters.

export const isLetters = (value: Value): value is Text => value.kind === "text" && !value.isString;
export const isOneLine = ({ dims }: Text): boolean => !dims || dims.includes(0);

export function codesOf(letters: Text): Numeric<number> {
  return numeric(dimsOf(letters), (k) => letters.text.charCodeAt(k));
}

export function fromCodes({ dims, items }: Grid<number>): Text {
  if (!items.every((code) => Number.isInteger(code) && code >= 0 && code < 2 ** 16))
    throw new DataMistake("a letter's code must be a whole number from 0 to 65,535");
  const letters = text(items.map((code) => String.fromCharCode(code)).join(""));
  return sameDims(dims, dimsOf(letters)) ? letters : { ...letters, dims };
}

export function linesOf(letters: Text): string[] {
  if (isOneLine(letters)) return [letters.text];
  const lines = new Array<string>(dimsOf(letters)[0]).fill("");
  for (let k = 0; k < letters.text.length; k++) lines[k % lines.length] += letters.text[k];
  return lines;
}

/** Short lines are filled up with spaces. */
export function fromLines(lines: string[]): Text {
  if (lines.length === 1) return text(lines[0]);
  const width = lines.reduce((most, { length }) => Math.max(most, length), 0);
  return fromCodes(matrix(lines.length, width, (i, j) => (lines[i][j] ?? " ").charCodeAt(0)));
}
