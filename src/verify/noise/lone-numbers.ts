import { addon, nativeProblem } from "../../native/addon.ts";
import { looksCancelled } from "../uncertainty.ts";
import type { Lines } from "./lines.ts";
import { SAME_UNITS, SIZE } from "./sizes.ts";

/** Of numbers that are tiny beside both their row and their matrix. */
export function judgeLoneNumbers(lines: Lines, numbers: number[]) {
  const cancelled = new Set(numbers.filter((k) => looksCancelled(lines.number(k))));
  const rest = numbers.filter((k) => !cancelled.has(k));
  const coefficients = rest.filter((k) => !lines.isConstant(k));
  const balanced = coefficients.length > 0 ? withoutUnits(lines) : () => 0;
  const unexplained = coefficients.filter((k) => balanced(k) * SAME_UNITS <= 1);
  // Where units account for most such numbers, they may as well account for the others.
  const hasWildUnits = 2 * (coefficients.length - unexplained.length) > numbers.length;
  return {
    hasWildUnits,
    certain: [...cancelled, ...(hasWildUnits ? [] : unexplained)],
    suspect: hasWildUnits ? [] : rest.filter((k) => lines.isConstant(k)),
  };
}

export function isTinyBothWays(lines: Lines, k: number): boolean {
  const through = lines.through(k);
  const scales = through.map((line) => lines.across(k, line));
  if (lines.isConstant(k)) scales.push(Math.max(...through.map((line) => lines.sizes[line])));
  return Math.abs(lines.number(k)) <= SIZE.tiny * Math.min(...scales);
}

/** Gives each entry's size in a scaling that undoes any choice of units. */
function withoutUnits({ problem, rows }: Lines): (entry: number) => number {
  const { matrix, value } = problem.entries;
  const exponents = addon().balance(nativeProblem(problem), true) ?? [];
  const ofRow = (row: number, place: number) =>
    exponents[problem.b.length + 1 + rows.scaledBy(row)[place]];
  return (e) =>
    Math.abs(value[e]) *
    2 ** (exponents[matrix[e]] + ofRow(rows.top(e), 0) + ofRow(rows.bottom(e), 1));
}
