import { checkedCount, type Numeric, scalar } from "../../modelling/arrays/array.ts";
import { join, joinArrays, Misfit, withZerosSized } from "../../modelling/arrays/blocks.ts";
import { spend } from "../../modelling/limits.ts";
import { Mistake } from "../../modelling/mistake.ts";
import { num2str } from "./display.ts";
import { asItems, checkAlike, fromItems, isItem } from "./items.ts";
import { codesOf, fromCodes, isLetters } from "./letters.ts";
import { asNumber, asNumeric, asReal, cellRow, text, type Text, type Value } from "./value.ts";

/** Along a dimension, counted from 0. */
export function concatenate(along: number, parts: Value[]): Value {
  if (parts.every((part) => part.kind === "numeric")) return joinArrays(along, parts);
  const filled = parts.filter((part) => part.kind !== "numeric" || part.items.length > 0);
  if (parts.some(({ kind }) => kind === "cell")) {
    const cells = filled
      .filter((part) => !isLetters(part) || part.text)
      .map((part) => (part.kind === "cell" ? part : cellRow([part])));
    return { kind: "cell", ...join(along, cells) };
  }
  if (filled.length === 1 && !isLetters(filled[0])) return filled[0];
  const instance = parts.find((part) => part.kind === "object");
  if (instance?.join) return instance.join(parts);
  if (instance && !instance.numbers) instance.refuse("concatenation");
  if (parts.some((part) => part.kind === "array" || isItem(part))) return joinItems(along, filled);
  return parts.some(isLetters)
    ? joinLetters(along, parts)
    : joinArrays(along, parts.map(asNumeric));
}

/** Beside a string, other text and a number become strings too. */
function joinItems(along: number, parts: Value[]): Value {
  const arrays = parts.map((part) => {
    if (part.kind === "array" || isItem(part)) return asItems(part);
    const letters = isLetters(part) ? part : text(num2str(scalar(asNumber(part, "a string"))));
    return asItems({ ...letters, isString: true });
  });
  for (const array of arrays) checkAlike(arrays[0], array);
  return fromItems(arrays[0].blank, join(along, arrays));
}

/** Numbers among text are the codes of its letters. */
function joinLetters(along: number, parts: Value[]): Value {
  if (along === 1 && parts.every((part): part is Text => isLetters(part) && !part.dims)) {
    spend(checkedCount([1, parts.reduce((sum, part) => sum + part.text.length, 0)]) / 4);
    return text(parts.map((part) => part.text).join(""));
  }
  return fromCodes(
    join(
      along,
      parts.map((part) => (isLetters(part) ? codesOf(part) : asReal(part, "text"))),
    ),
  );
}

/**
 * `[A B; C D]`. Where MATLAB would refuse it, each scalar 0 is sized by its neighbours.
 * `placeOf` gives a row's offset in the text.
 */
export function blockMatrix(rows: Value[][], placeOf?: (row: number) => number): Value {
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
