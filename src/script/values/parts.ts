import type { Grid } from "../../modelling/arrays/array.ts";
import { select, type Subscript } from "../../modelling/arrays/indexing.ts";
import { Mistake, nearest } from "../../modelling/mistake.ts";
import { asItems, fieldNamesOf, fromItems, isItem } from "./items.ts";
import { codesOf, fromCodes, isLetters } from "./letters.ts";
import { asNumeric, asReal, text, type Value } from "./value.ts";

export const COLON = text(":");

export function subscriptOf(index: Value): Subscript {
  return index.kind === "text" && index.text === ":" ? "all" : asReal(index, "an index");
}

/** For whatever only picks or moves the entries of an array, of any kind. `user` names it. */
export function regridded(value: Value, user: string, move: <T>(grid: Grid<T>) => Grid<T>): Value {
  if (isLetters(value)) return fromCodes(move(codesOf(value)));
  if (value.kind === "cell") return { ...move(value), kind: "cell" };
  if (value.kind === "array" || isItem(value)) {
    const array = asItems(value);
    return fromItems(array.blank, move(array));
  }
  if (value.kind === "object" && !value.numbers) value.refuse(user);
  const array = asNumeric(value);
  const { dims, items } = move(array);
  return { kind: "numeric", dims, items, logical: array.logical };
}

export function bracesNeedCell(): Mistake {
  return new Mistake("braces index a cell array, which this is not; use ( ) instead");
}

/** `A(…)`, or the contents `C{…}`. */
export function partsOf(base: Value, indices: Value[], inBraces: boolean): Value[] {
  const subscripts = indices.map(subscriptOf);
  if (!inBraces) return [regridded(base, "indexing", (grid) => select(grid, subscripts))];
  if (base.kind !== "cell") throw bracesNeedCell();
  return select(base, subscripts).items;
}

/** One value for each struct of an array. */
export function fieldsOf(value: Value, name: string): Value[] {
  if (value.kind === "object") return [value.field?.(name) ?? value.refuse(`the field ${name}`)];
  const field = value.kind === "struct" && value.fields.get(name);
  if (field) return [field];
  const names = fieldNamesOf(value);
  if (!names) throw new Mistake(`this is not a struct, so it has no field ${name}`);
  if (value.kind === "array" && names.includes(name))
    return value.items.flatMap((item) => fieldsOf(item, name));
  const near = nearest(name, names);
  throw new Mistake(`this struct has no field ${name}${near ? `; did you mean ${near}?` : ""}`);
}
