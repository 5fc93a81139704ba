import { empty, type Grid, hasVariables } from "../../modelling/arrays/array.ts";
import {
  countSelected,
  isWithin,
  remove,
  select,
  store,
  type Subscript,
} from "../../modelling/arrays/indexing.ts";
import { spend } from "../../modelling/limits.ts";
import { Mistake } from "../../modelling/mistake.ts";
import { asItems, checkAlike, fromItems, isItem, widened } from "./items.ts";
import { codesOf, fromCodes, isLetters } from "./letters.ts";
import { bracesNeedCell, fieldsOf, regridded, subscriptOf } from "./parts.ts";
import {
  asLogical,
  asNumeric,
  type Cell,
  cellRow,
  classOf,
  dimsOf,
  type ItemArray,
  struct,
  type Struct,
  type Value,
} from "./value.ts";

// What an assignment makes of an array. `old` is undefined where there was nothing, or `[]`. Those that
// take `own` change it in place.

export function copyOf(value: Value): Value {
  if (!("items" in value)) return value;
  spend(value.items.length / 4);
  return { ...value, items: value.items.slice() } as Value;
}

/** Undefined where the assignment will make the field. */
export function fieldIn(old: Value | undefined, name: string): Value | undefined {
  if (old?.kind === "object") return fieldsOf(old, name)[0];
  return old?.kind === "struct" ? old.fields.get(name) : undefined;
}

export function withField(old: Value = struct({}), name: string, value: Value): Value {
  if (old.kind === "object") return old.withField?.(name, value) ?? old.refuse(`setting ${name}`);
  if (old.kind === "array")
    throw new Mistake(`say which item of this array is meant, as in s(1).${name}`);
  if (old.kind !== "struct") throw new Mistake("only a struct has fields");
  return { ...old, fields: new Map(old.fields).set(name, value) };
}

function onePlace(array: Grid<unknown>, indices: Value[]): Subscript[] {
  const subscripts = indices.map(subscriptOf);
  const count = countSelected(array.dims, subscripts);
  if (count === 1) return subscripts;
  throw new Mistake(
    `this picks ${count} items, where one can be assigned; for cells, use ( ) on both sides`,
  );
}

/** The one item that the indices pick. Past the end, it is what would fill the gap. */
export function itemIn(old: Value | undefined, indices: Value[]): Value | undefined {
  const array = old?.kind === "struct" ? asItems(old) : old;
  if (array?.kind !== "cell" && array?.kind !== "array") return undefined;
  const subscripts = onePlace(array, indices);
  if (isWithin(array.dims, subscripts)) return select<Value>(array, subscripts).items[0];
  return array.kind === "array" ? array.blank : undefined;
}

const noCells = (): Cell => ({ kind: "cell", dims: [0, 0], items: [] });

/** `C{…} = value` */
export function withContent(own: Value = noCells(), indices: Value[], value: Value): Value {
  if (own.kind !== "cell") throw bracesNeedCell();
  store(own, onePlace(own, indices), cellRow([value]), empty());
  return own;
}

/** `s(…).field = …`, where `item` is that struct as it has become. */
export function withStruct(own: Value | undefined, indices: Value[], item: Value): Value {
  if (item.kind !== "struct") throw new Mistake("an entry of a matrix has no parts to assign");
  onePlace({ dims: own ? dimsOf(own) : [0, 0], items: [] }, indices);
  return withPart(own && widened(asItems(own as Struct | ItemArray), item), indices, item);
}

/** `A(…) = value`. A new array takes its kind from the value. */
export function withPart(own: Value | undefined, indices: Value[], value: Value): Value {
  if (own?.kind === "object")
    return own.withPart?.(indices, value) ?? own.refuse("assigning a part");
  const subscripts = indices.map(subscriptOf);
  const model = own ?? value;
  if (model.kind === "cell") {
    const cells = own ? model : noCells();
    store(cells, subscripts, value.kind === "cell" ? value : cellRow([value]), empty());
    return cells;
  }
  if (model.kind === "array" || isItem(model)) {
    if (value.kind !== "array" && !isItem(value))
      throw new Mistake(`only a ${classOf(model)} can go into this array`);
    checkAlike(model, value);
    const array = own ? asItems(model) : { ...asItems(model), dims: [0, 0], items: [] };
    store(array, subscripts, asItems(value), array.blank);
    return fromItems(array.blank, array);
  }
  if (own && isLetters(own) && isLetters(value)) {
    const codes = codesOf(own);
    store(codes, subscripts, codesOf(value), 0);
    return fromCodes(codes);
  }
  if (value.kind === "object" && !value.numbers) value.refuse("an array");
  const [array, source] = [asNumeric(own ?? empty()), asNumeric(value)];
  // As in MATLAB, a mask stays one, so that whatever goes into it becomes true or false.
  const isMask = own ? array.logical && !hasVariables(source) : source.logical;
  store(array, subscripts, isMask ? asLogical(source, "a mask") : source, 0);
  array.logical = isMask;
  return array;
}

/** `A(…) = []` */
export function withoutPart(old: Value, indices: Value[]): Value {
  if (old.kind === "object")
    return old.withPart?.(indices, empty()) ?? old.refuse("deleting a part");
  const subscripts = indices.map(subscriptOf);
  return regridded(old, "deleting a part", (grid) => remove(grid, subscripts));
}
