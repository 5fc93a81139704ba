import { Decimal } from "../../problem/decimal.ts";
import { supportedText } from "../../problem/digits.ts";
import type { ModelFindings } from "../../problem/findings.ts";
import { worstError } from "../../problem/result.ts";
import { termsOf } from "../arrays/linear.ts";
import { realPart } from "../arrays/scalar.ts";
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
    const items = value.items.map((entry) => {
      const { constant, unknowns, coefficients } = termsOf(realPart(entry));
      return unknowns.reduce(
        (sum, unknown, k) => sum.plus(unknownAt(unknown).times(Decimal.of(coefficients[k]))),
        Decimal.of(constant),
      );
    });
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
