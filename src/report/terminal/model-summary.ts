import type { ConstraintFinding } from "../../problem/findings.ts";
import type { Result, SolveFinding } from "../../problem/result.ts";
import { longEntries } from "../content/numbers.ts";
import { STATUS_NAMES } from "../content/words.ts";

/** Larger matrices, and further lines of a list, are left to `--json`. */
const MOST_ROWS = 12;
const MOST_COLUMNS = 8;
const MOST_LISTED = 20;
const LONGEST_TEXT = 64;

const figure = (value: number, digits = 6) => {
  const rounded = Number(value.toPrecision(digits));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e6);
  return isPlain ? String(rounded) : rounded.toExponential();
};

function variableLines(name: string, value: number | number[][], long?: string | string[][]) {
  const entries = longEntries(name, long);
  if (entries.length > 0) return entries.map(([place, text]) => `${place} = ${text}`);
  if (typeof value === "number") return [`${name} = ${figure(value, 8)}`];
  const [rows, columns] = [value.length, value.at(0)?.length ?? 0];
  if (rows * columns === 0) return [`${name} = []`];
  if (rows > MOST_ROWS || columns > MOST_COLUMNS)
    return [`${name} is ${rows}×${columns}; --json gives its entries`];
  const cells = value.map((row) => row.map((entry) => figure(entry)));
  const widths = cells[0].map((_, j) => Math.max(...cells.map((row) => row[j].length)));
  return cells.map((row, i) => {
    const opening = i === 0 ? `${name} = [` : " ".repeat(name.length + 4);
    const entries = row.map((cell, j) => cell.padStart(widths[j])).join("  ");
    return `${opening} ${entries}${i === rows - 1 ? " ]" : ""}`;
  });
}

type Quoted = Pick<ConstraintFinding, "line" | "text" | "context">;

function constraintLine({ line, text, context }: Quoted, value: string): string {
  const quote = text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT - 1)}…` : text;
  return `${`line ${line}`.padEnd(9)}${value.padStart(10)}  ${quote}${context && `  (${context})`}`;
}

function solveLine({ line, status, objective }: SolveFinding): string {
  const value = objective === null ? "" : figure(objective, 8);
  return `${`line ${line}`.padEnd(9)}${value.padStart(14)}  ${STATUS_NAMES[status]}`;
}

function section(title: string, items: string[][]): string[] {
  const rest = items.length - MOST_LISTED;
  const lines = [...items.slice(0, MOST_LISTED).flat(), ...(rest > 0 ? [`and ${rest} more`] : [])];
  return items.length > 0 ? ["", title, ...lines.map((line) => `  ${line}`)] : [];
}

/** What `solve` prints of a model, each part after an empty line. Nothing for another file. */
export function modelLines(result: Result): string[] {
  const { solves = [], variables = {}, constraints = [], conflicts = [], bisection } = result;
  const margins = constraints.flatMap(({ margin, ...rest }) =>
    margin === null ? [] : { margin, ...rest },
  );
  const isCut = margins.length > MOST_LISTED;
  if (isCut) margins.sort((a, b) => a.margin - b.margin);
  const ends = bisection && [bisection.lower, bisection.upper].map((end) => figure(end, 10));
  return [
    ...section(
      "Solves, of which the above is the last",
      solves.length > 1 ? solves.map((solve) => [solveLine(solve)]) : [],
    ),
    ...section(
      "Bisection",
      bisection
        ? [[`${bisection.name} in [${ends?.join(", ")}] after ${bisection.steps.length} steps`]]
        : [],
    ),
    ...section(
      "Variables",
      Object.entries(variables).map(([name, value]) =>
        variableLines(name, value, result.variablesText?.[name]),
      ),
    ),
    ...section(
      isCut ? "Margins, smallest first" : "Margins",
      margins.map((constraint) => [constraintLine(constraint, figure(constraint.margin, 3))]),
    ),
    ...section(
      "In conflict, with each one's share of the certificate",
      conflicts.map((conflict) => [
        constraintLine(conflict, `${figure(100 * conflict.share, 2)}%`),
      ]),
    ),
  ];
}
