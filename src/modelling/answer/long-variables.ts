import { Decimal } from "../../problem/decimal.ts";
import { supportedText } from "../../problem/digits.ts";
import type { ModelFindings } from "../../problem/findings.ts";
import { worstError } from "../../problem/result.ts";
import { termsOf } from "../arrays/linear.ts";
import { realPart, type Entry } from "../arrays/scalar.ts";
import type { Formulation } from "../formulation.ts";
import type { Answer } from "./answer.ts";

/** A run with larger errors than this has no digits that a double cannot hold. */
const BEYOND_DOUBLE = 1e-15;

/** Those of the reported variables that the last solve found, with the digits that its errors rest on. */
export function longVariables(
  { outcome: { result, point }, formulation }: Answer,
  reported: ModelFindings["variables"],
): Pick<ModelFindings, "variablesText"> {
  const error = Math.max(worstError(result), 1e-62);
  if (result.status !== "solved" || !point.tails || error > BEYOND_DOUBLE) return {};
  const unknownAt = formulation.longUnknownsAt(point);
  const variablesText: ModelFindings["variablesText"] = {};
  for (const { name, value } of formulation.program.variables) {
    if (!Object.hasOwn(reported, name)) continue;
    const shown = reported[name];
    const rows = typeof shown === "number" ? [[shown]] : shown;
    const items = value.items.map((entry) => valueOf(entry, unknownAt));
    const size = items.reduce((most, item) => Math.max(most, Math.abs(item.toNumber())), 1);
    const at = (i: number, j: number) => items[j * rows.length + i];
    // The script may have given the name to something else since.
    const isSame =
      rows.flat().length === items.length &&
      rows.every((row, i) => row.every((x, j) => Math.abs(at(i, j).toNumber() - x) < 1e-14 * size));
    if (!isSame) continue;
    const texts = rows.map((row, i) => row.map((_, j) => supportedText(at(i, j), error * size)));
    variablesText[name] = typeof shown === "number" ? texts[0][0] : texts;
  }
  return { variablesText };
}

/** The real variables in fractions, at a y of the exported problem, which has one for each column. */
export function exactVariables({ program, columns, hasScale }: Formulation, y: readonly Decimal[]) {
  const unknownAt = (unknown: number) => {
    const value = y[columns.get(unknown) ?? -1] ?? Decimal.ZERO;
    return hasScale ? value.dividedBy(y[columns.size]) : value;
  };
  return program.variables.flatMap(({ name, value: { dims, items } }) => {
    if (dims.length > 2 || items.length === 0 || items.some((entry) => realPart(entry) !== entry))
      return [];
    const row = (i: number) =>
      Array.from({ length: dims[1] }, (_, j) => valueOf(items[j * dims[0] + i], unknownAt));
    return { name, rows: Array.from({ length: dims[0] }, (_, i) => row(i)) };
  });
}

function valueOf(entry: Entry, unknownAt: (unknown: number) => Decimal): Decimal {
  const { constant, unknowns, coefficients } = termsOf(realPart(entry));
  return unknowns.reduce(
    (sum, unknown, k) => sum.plus(unknownAt(unknown).times(Decimal.of(coefficients[k]))),
    Decimal.of(constant),
  );
}
