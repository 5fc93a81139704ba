import { checkedCount, type Numeric } from "../../modelling/arrays/array.ts";
import { join, joinArrays, Misfit, withZerosSized } from "../../modelling/arrays/blocks.ts";
import { spend } from "../../modelling/limits.ts";
import { DataMistake, Mistake } from "../../modelling/mistake.ts";
import { asNumeric, asReal, cellRow, type Constraints, text, type Value } from "./value.ts";

export function concatenate(along: number, parts: Value[]): Value {
  if (parts.some((part) => part.kind === "constraints")) return joinConstraints(parts);
  const filled = parts.filter((part) => part.kind !== "numeric" || part.items.length > 0);
  const isItem = (part: Value) =>
    part.kind === "struct" || part.kind === "function" || (part.kind === "text" && part.isString);
  if (filled.length === 1 && isItem(filled[0])) return filled[0];
  if (filled.some((part) => part.kind === "cell" || isItem(part))) {
    const cells = filled.map((part) => (part.kind === "cell" ? part : cellRow([part])));
    const isArray = filled.every((part) => part.kind !== "cell" || part.isArray);
    return { kind: "cell", isArray, ...join(along, cells) };
  }
  if (filled.some((part) => part.kind === "text")) return joinText(along, filled);
  return joinArrays(along, parts.map(asNumeric));
}

/** Rows of text become its lines, and numbers its letters. */
function joinText(along: number, parts: Value[]): Value {
  const texts = parts.map((part) =>
    part.kind === "text"
      ? part.text
      : asReal(part, "text")
          .items.map((code) => String.fromCharCode(code))
          .join(""),
  );
  spend(checkedCount([1, texts.reduce((sum, part) => sum + part.length, 0)]) / 4);
  return text(texts.join(along === 0 ? "\n" : ""));
}

/** A comparison in which the variables have cancelled is a number, and says nothing if it is true. */
export function joinConstraints(parts: Value[]): Constraints {
  const items = parts.flatMap((part) => {
    if (part.kind === "constraints") return part.items;
    const isTest = part.kind === "numeric" && (part.logical || part.items.length === 0);
    if (!isTest)
      throw new Mistake("a list of constraints holds something else; compare it with <=, >= or ==");
    if (part.items.includes(0))
      throw new DataMistake("one of these constraints holds no variable, and is false");
    return [];
  });
  spend(items.length / 20);
  return { kind: "constraints", dims: [items.length, 1], items };
}

/**
 * `[A B; C D]`. Where MATLAB would refuse it, each scalar 0 is sized by its neighbours.
 * `placeOf` gives a row's offset in the text.
 */
export function blockMatrix(rows: Value[][], placeOf?: (row: number) => number): Value {
  if (rows.some((row) => row.some((part) => part.kind === "constraints")))
    return joinConstraints(rows.flat());
  const stack = (blocks: Value[][]) => {
    const strips = blocks.map((row, i) => {
      try {
        return concatenate(1, row);
      } catch (error) {
        if (error instanceof Mistake) error.offset ??= placeOf?.(i);
        throw error;
      }
    });
    return concatenate(0, strips);
  };
  try {
    return stack(rows);
  } catch (error) {
    const areArrays = rows.flat().every(({ kind }) => kind === "numeric");
    if (!(error instanceof Misfit && areArrays)) throw error;
    return stack(withZerosSized(rows as Numeric[][]));
  }
}
