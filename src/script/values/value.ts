import {
  type Grid,
  type Numeric,
  realData,
  sizeText,
  withoutVariables,
} from "../../modelling/arrays/array.ts";
import type { Constant } from "../../modelling/arrays/scalar.ts";
import { Mistake, Unsupported } from "../../modelling/mistake.ts";
import type { Steps } from "../../modelling/program.ts";
import type { Comparison } from "../../modelling/relations.ts";
import type { Site } from "../interpreter/call.ts";
import type { Scope } from "../interpreter/scope.ts";
import type { Expression } from "../syntax/ast.ts";

export interface Cell extends Grid<Value> {
  kind: "cell";
  /** Whether it stands for an array of structs or strings, so that `s(k)` is the item itself. */
  isArray?: boolean;
  /** Whether it is YALMIP's `blkvar`, whose items are the blocks of a symmetric matrix. */
  isBlocks?: boolean;
}

export interface Lambda {
  kind: "function";
  parameters: string[];
  body: Expression;
  captured: Scope;
}

/** A function that is known by its name, or that a dialect has made. */
export interface Handle {
  kind: "handle";
  invoke(operands: Value[], site: Site): Steps<Value[]>;
}

export interface Struct {
  kind: "struct";
  fields: Map<string, Value>;
  /** Of what MATLAB has as an object, such as `ss`. */
  className?: string;
}

export interface Text {
  kind: "text";
  text: string;
  /** Whether it was written in double quotes, so that + joins it. */
  isString?: boolean;
}

/** YALMIP's list, as a column. */
export interface Constraints extends Grid<Comparison> {
  kind: "constraints";
}

export type Value = Numeric | Cell | Lambda | Handle | Text | Struct | Constraints;

export const text = (content: string): Text => ({ kind: "text", text: content });
export const struct = (fields: Record<string, Value>, className?: string): Struct => ({
  kind: "struct",
  fields: new Map(Object.entries(fields)),
  className,
});
export const cellRow = (items: Value[]): Cell => ({ kind: "cell", dims: [1, items.length], items });
export const isEmpty = (value: Value): boolean => dimsOf(value).includes(0);

export function dimsOf(value: Value): number[] {
  if (value.kind === "text" && !value.isString) return value.text ? [1, value.text.length] : [0, 0];
  return "dims" in value ? value.dims : [1, 1];
}

const KIND_NAMES = {
  cell: "a cell array; take its content with braces, as in A{1}",
  text: "text",
  struct: "a struct; take one of its fields, as in s.A",
  function: "a function; call it, as in f(x)",
  handle: "a function; call it, as in f(x)",
  constraints: "a list of constraints",
};

export function asNumeric(value: Value): Numeric {
  if (value.kind === "struct" && (value.className === "ss" || value.className === "tf"))
    throw new Unsupported("this is not supported for a system; work with the matrices from ssdata");
  if (value.kind !== "numeric")
    throw new Mistake(`numbers are needed here, but this is ${KIND_NAMES[value.kind]}`);
  return value;
}

/** `user` names whatever needs the numbers, for the message. */
export const asConstant = (value: Value, user: string): Numeric<Constant> =>
  withoutVariables(asNumeric(value), user);

export const asReal = (value: Value, user: string): Numeric<number> =>
  realData(asNumeric(value), user);

export function asNumber(value: Value, user: string): number {
  const { dims, items } = asReal(value, user);
  if (items.length !== 1)
    throw new Mistake(`${user} needs one number, but this is ${sizeText(dims)}`);
  return items[0];
}
