import type { Result } from "../../problem/result.ts";
import { significant } from "./numbers.ts";
import { type Column, type Table, tabulate } from "./tables.ts";

export interface Entry {
  re: number;
  im: number;
  /** The real part with more digits than a double has. */
  long?: string;
}

/** One of a model's variables, whole again. */
export interface Variable {
  name: string;
  rows: Entry[][];
  isScalar: boolean;
}

const asRows = <T>(value: T | T[][]): T[][] => (Array.isArray(value) ? value : [[value]]);

/** A result has a complex variable in two parts, and as JSON it has null for Inf and NaN. */
export function variablesOf({
  variables = {},
  variablesText = {},
  infinite = {},
}: Result): Variable[] {
  const numbersOf = (name: string) => {
    const signs = asRows(infinite[name] ?? 0);
    return asRows(variables[name]).map((row, i) =>
      row.map((x, j) => x ?? (signs[i]?.[j] ?? 0) * Infinity),
    );
  };
  return Object.keys(variables).flatMap((key) => {
    const [, part, whole] = /^(real|imag)\((.+)\)$/.exec(key) ?? [];
    const isPair = ["real", "imag"].every((side) => `${side}(${whole})` in variables);
    if (isPair && part === "imag") return [];
    const [imaginary, long] = [
      isPair ? numbersOf(`imag(${whole})`) : [],
      asRows(variablesText[key]),
    ];
    const rows = numbersOf(key).map((row, i) =>
      row.map((re, j) => ({ re, im: imaginary[i]?.[j] ?? 0, long: long[i]?.[j] })),
    );
    return { name: isPair ? whole : key, rows, isScalar: !Array.isArray(variables[key]) };
  });
}

export function shownText({ re, im }: Entry, digits?: number, nan = "NaN"): string {
  const part = (x: number) =>
    Number.isFinite(x) ? significant(x, digits) : Number.isNaN(x) ? nan : x > 0 ? "Inf" : "−Inf";
  return im === 0 ? part(re) : `${part(re)} ${im < 0 ? "−" : "+"} ${part(Math.abs(im))}i`;
}

/** The top left corner, with its rows and columns numbered. */
export function cornerTable(
  { rows }: Variable,
  mostRows: number,
  mostColumns = mostRows,
  nan?: string,
): Table {
  const columns = (rows[0] ?? [])
    .slice(0, mostColumns)
    .map((_, j): Column<Entry[]> => [String(j + 1), (row) => shownText(row[j], 5, nan)]);
  return tabulate([["", (_, i) => String(i + 1)], ...columns], rows.slice(0, mostRows), 1);
}

/** The same of a whole matrix. */
export function matrixTable(real: number[][], imaginary?: number[][]): Table {
  const rows = real.map((row, i) => row.map((re, j) => ({ re, im: imaginary?.[i][j] ?? 0 })));
  return cornerTable({ name: "", rows, isScalar: false }, Infinity);
}
