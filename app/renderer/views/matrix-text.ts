import type { Result } from "../../../src/problem/result.ts";
import { significant } from "../../../src/report/content/numbers.ts";
import { type Column, type Table, tabulate } from "../../../src/report/content/tables.ts";

interface Entry {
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

export function shownText({ re, im }: Entry, digits?: number): string {
  const part = (x: number) =>
    Number.isFinite(x) ? significant(x, digits) : Number.isNaN(x) ? "NaN" : x > 0 ? "Inf" : "−Inf";
  return im === 0 ? part(re) : `${part(re)} ${im < 0 ? "−" : "+"} ${part(Math.abs(im))}i`;
}

/** The top left corner, with its rows and columns numbered. */
export function cornerTable({ rows }: Variable, most: number): Table {
  const columns = (rows[0] ?? [])
    .slice(0, most)
    .map((_, j): Column<Entry[]> => [String(j + 1), (row) => shownText(row[j], 5)]);
  return tabulate([["", (_, i) => String(i + 1)], ...columns], rows.slice(0, most), 1);
}

/** With every digit. The words are a language's for infinity, NaN and the imaginary unit. */
function literal({ re, im, long }: Entry, [inf, nan, unit]: string[]): string {
  const part = (x: number) => String(x).replace("Infinity", inf).replace("NaN", nan);
  if (im === 0) return long ?? part(re);
  if (!Number.isFinite(im)) return `complex(${part(re)}, ${part(im)})`;
  return `${part(re)}${im < 0 ? "" : "+"}${part(im)}${unit}`;
}

/** An assignment that pastes into MATLAB, Octave or a model. */
export function matlabText({ name, rows, isScalar }: Variable): string {
  const lines = rows.map((row) =>
    row.map((entry) => literal(entry, ["Inf", "NaN", "i"])).join(", "),
  );
  return isScalar
    ? `${name} = ${lines[0]};`
    : `${name} = [${lines.join(`;\n${" ".repeat(name.length + 4)}`)}];`;
}

export function numpyText({ name, rows, isScalar }: Variable): string {
  // `lambda` is a common name in a model, and a keyword in Python.
  const target = name
    .replace(/\W+/g, "_")
    .replace(/_$/, "")
    .replace(/^(lambda|as|is|or|del|def)$/, "$1_");
  const lines = rows.map((row) =>
    row.map((entry) => literal(entry, ["np.inf", "np.nan", "j"])).join(", "),
  );
  if (isScalar) return `${target} = ${lines[0]}`;
  return `${target} = np.array([${lines.map((line) => `[${line}]`).join(`,\n${" ".repeat(target.length + 13)}`)}])`;
}
