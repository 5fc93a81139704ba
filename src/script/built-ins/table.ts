import { matrix, type Numeric } from "../../modelling/arrays/array.ts";
import { grouped, MODEL_LIMITS } from "../../modelling/limits.ts";
import { InputError } from "../../problem/input-error.ts";

const NUMBER = /^[+-]?((\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?|inf|nan)$/i;
const SPREADSHEET_ERROR =
  /^\s*"?(#[\p{Lu}¡¿][\p{Lu}\d/_]*[!?]|#N\/[AD]|#NV|#+(?="?[,;\t] *"?[-+.\d]))/u;
const GROUPED = /^[1-9]\d{0,2}(,\d{3})+$/;
const LONGEST_CELL = 25;

function toNumber(cell: string): number {
  return Number(cell.replace(/d/i, "e").replace(/inf/i, "Infinity"));
}

/** A spreadsheet's #DIV/0!, #N/A or ##### is a cell, and no comment. */
function isComment(line: string): boolean {
  return /^\s*[%#]/.test(line) && !SPREADSHEET_ERROR.test(line);
}

/**
 * A table of numbers, parted by semicolons, tabs, commas or spaces. Lines of words above it are
 * skipped. Any other gap or word is refused, where MATLAB would read NaN.
 */
export function readTable(name: string, text: string): Numeric<number> {
  if (text.length > LONGEST_CELL * MODEL_LIMITS.entries)
    throw new InputError(
      `the table is past the limit of ${grouped(MODEL_LIMITS.entries)} entries`,
      name,
    );
  const lines = text.split("\n").map((line, k) => ({ number: k + 1, text: line.trimEnd() }));
  const filled = lines.filter((line) => /[^\s,;"\p{Cc}]/u.test(line.text) && !isComment(line.text));
  const last = filled.at(-1)?.text ?? "";
  const separator = [/;(?=.)/, /\t/, /,/].find((mark) => mark.test(last.trim()));
  // Where commas do not part the cells, they can only be decimal commas or thousands marks.
  const commaIsDecimal =
    separator?.source !== "," && !filled.some((line) => /\d\.\d/.test(line.text));
  // Beside semicolons they are decimal by custom. Elsewhere 1,000 is ambiguous, unless a cell such as 1,5 settles it.
  const withCommas = filled.flatMap(({ text }) => text.match(/[\d,]*\d,\d[\d,]*/g) ?? []);
  const mayGroup = separator?.source === "\\t" && withCommas.every((cell) => GROUPED.test(cell));
  const cellsOf = (line: string) =>
    (separator ? line : line.trim())
      .replace(/[,;]$/, "")
      .split(separator ?? / +/)
      .map((cell) => cell.trim().replace(/^"(.*)"$/, "$1"))
      .map((cell) => (commaIsDecimal && !mayGroup ? cell.replace(",", ".") : cell));

  const rows: number[][] = [];
  for (const line of filled) {
    const cells = cellsOf(line.text);
    const fault = (reason: string) =>
      new InputError(reason, name, { line: line.number, column: 1, excerpt: "" });
    const bad = cells.findIndex((cell) => !NUMBER.test(cell));
    const isHeading = separator
      ? !cells.some((cell) => NUMBER.test(cell) || SPREADSHEET_ERROR.test(cell))
      : /^\s*"?\p{L}/u.test(line.text);
    if (bad >= 0 && rows.length === 0 && isHeading) continue;
    if (bad >= 0 && GROUPED.test(cells[bad].replace(/^[+-]/, "")))
      throw fault(
        `column ${bad + 1} holds ${cells[bad]}, whose comma may mark thousands or decimals; save the numbers without thousands marks, and with decimal points`,
      );
    if (bad >= 0)
      throw fault(`column ${bad + 1} holds ${cells[bad].slice(0, 40) || "nothing"}, not a number`);
    if (rows.length > 0 && cells.length !== rows[0].length)
      throw fault(`this row has ${cells.length} numbers, but the first has ${rows[0].length}`);
    rows.push(cells.map(toNumber));
  }
  if (rows.length === 0) throw new InputError("the file holds no numbers", name);
  return matrix(rows.length, rows[0].length, (i, j) => rows[i][j]);
}
