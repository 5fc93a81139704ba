import { empty, type Grid } from "../../modelling/arrays/array.ts";
import { spend } from "../../modelling/limits.ts";
import { Mistake } from "../../modelling/mistake.ts";
import type { ItemArray, Struct, Text, Value } from "./value.ts";

// A struct or a string is an item, and also an array of one item.

export type Item = Struct | Text;

export const isItem = (value: Value): value is Item =>
  value.kind === "struct" || (value.kind === "text" && value.isString === true);

export function blankLike(item: Item): Item {
  if (item.kind === "text") return { ...item, text: "" };
  return { ...item, fields: new Map([...item.fields.keys()].map((name) => [name, empty()])) };
}

export function asItems(value: Item | ItemArray): ItemArray {
  if (value.kind === "array") return value;
  return { kind: "array", dims: [1, 1], items: [value], blank: blankLike(value) };
}

export function fromItems(blank: Item, { dims, items }: Grid<Item>): Item | ItemArray {
  return items.length === 1 ? items[0] : { kind: "array", dims, items, blank };
}

/** Undefined for anything but a struct, or an array of them. */
export function fieldNamesOf(value: Value): string[] | undefined {
  const model = value.kind === "array" ? value.blank : value;
  return model.kind === "struct" ? [...model.fields.keys()] : undefined;
}

export function checkAlike(a: Item | ItemArray, b: Item | ItemArray): void {
  const [first, second] = [a, b].map((one) => fieldNamesOf(one)?.sort().join(", "));
  if (first === second) return;
  throw new Mistake(
    first === undefined || second === undefined
      ? "structs and strings cannot be in one array; put them in a cell array"
      : `the structs of an array need the same fields, but one has (${first}) and another (${second})`,
  );
}

/** When one struct of an array gains a field, the others get it too, empty. */
export function widened(array: ItemArray, item: Struct): ItemArray {
  const fresh = [...item.fields.keys()].filter((name) => !(array.blank as Struct).fields.has(name));
  if (fresh.length === 0) return array;
  const widen = (old: Item): Struct => ({
    kind: "struct",
    fields: new Map([...(old as Struct).fields, ...fresh.map((name) => [name, empty()] as const)]),
  });
  spend(10 * array.items.length);
  return { ...array, items: array.items.map(widen), blank: widen(array.blank) };
}
