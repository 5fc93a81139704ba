import {
  type Grid,
  hasVariables,
  mapEntries,
  type Numeric,
  realData,
  sameDims,
  sizeText,
  withoutVariables,
} from "../../modelling/arrays/array.ts";
import type { Constant } from "../../modelling/arrays/scalar.ts";
import { DataMistake, Mistake, type Span, Unsupported } from "../../modelling/mistake.ts";
import type { Steps } from "../../modelling/program.ts";

/** Where a call stands, and what becomes of its results. */
export interface Site extends Span {
  /** How many the caller takes. A statement takes none. */
  outputs: number;
  /** What the first is assigned to. */
  label?: string;
}

export interface Cell extends Grid<Value> {
  kind: "cell";
}

export interface Handle {
  kind: "handle";
  invoke(operands: Value[], site: Site): Steps<Value[]>;
  /** The same function, with each value that it has captured replaced. */
  replacing?(replace: (value: Value) => Value): Handle;
}

export interface Struct {
  kind: "struct";
  fields: Map<string, Value>;
  /** Whether it is a tool's own record, such as its settings, and so no result to report. */
  isInternal?: boolean;
}

export interface Text {
  kind: "text";
  /** By columns, where there are several rows. */
  text: string;
  /** Given unless it is one row, or ''. */
  dims?: number[];
  /** Whether it was written in double quotes, so that it is one item, and + joins it. */
  isString?: boolean;
}

/** Structs with the same fields, or strings. It is never 1×1, which is the item itself. */
export interface ItemArray extends Grid<Struct | Text> {
  kind: "array";
  /** What fills a gap. A struct's fields are all empty. */
  blank: Struct | Text;
}

/** A value of a class that a dialect defines. Whatever the class does not define is refused. */
export abstract class Instance {
  readonly kind = "object";
  abstract readonly className: string;
  /** For messages, as in "a system". */
  abstract readonly description: string;
  /** What to do in place of something that is refused. */
  abstract readonly remedy: string;

  get dims(): number[] {
    return [1, 1];
  }

  /** The functions that the class overloads, each with the one that does the work. */
  get delegates(): Record<string, string> {
    return {};
  }

  field?(name: string): Value;
  withField?(name: string, value: Value): Value;
  /** `x(…)`, or `x{…}`. A colon comes as the text ':'. */
  index?(indices: Value[], site: Site, inBraces: boolean): Value[] | Steps<Value[]>;
  withPart?(indices: Value[], value: Value): Value;
  /** For an operator with this among its one or two operands. Undefined leaves it to `numbers`. */
  operate?(operator: string, operands: Value[]): Value | undefined;
  /** For a concatenation with this among its parts. */
  join?(parts: Value[]): Value;
  /** What `disp` shows of it. */
  contents?(): Struct;
  /** The array that it stands for. */
  numbers?(): Numeric;

  refuse(what: string): never {
    throw new Unsupported(`${what} is not supported for ${this.description}; ${this.remedy}`);
  }
}

export type Value = Numeric | Cell | Handle | Text | Struct | ItemArray | Instance;

export const text = (content: string): Text => ({ kind: "text", text: content });
export const struct = (fields: Record<string, Value>, isInternal?: boolean): Struct => ({
  kind: "struct",
  fields: new Map(Object.entries(fields)),
  isInternal,
});
export const cellRow = (items: Value[]): Cell => ({ kind: "cell", dims: [1, items.length], items });
export const isEmpty = (value: Value): boolean => dimsOf(value).includes(0);
/** Whether it is `[]`. */
export const isVoid = (value: Value): boolean =>
  value.kind === "numeric" && sameDims(value.dims, [0, 0]);

export function dimsOf(value: Value): number[] {
  if (value.kind === "struct" || value.kind === "handle") return [1, 1];
  if (value.kind !== "text") return value.dims;
  if (value.isString) return [1, 1];
  return value.dims ?? (value.text ? [1, value.text.length] : [0, 0]);
}

export function classOf(value: Value): string {
  switch (value.kind) {
    case "numeric":
      return hasVariables(value) ? "sdpvar" : value.logical ? "logical" : "double";
    case "text":
      return value.isString ? "string" : "char";
    case "array":
      return classOf(value.blank);
    case "object":
      return value.className;
    default:
      return value.kind === "handle" ? "function_handle" : value.kind;
  }
}

const KIND_NAMES = {
  cell: "a cell array; take its content with braces, as in A{1}",
  text: "text",
  struct: "a struct; take one of its fields, as in s.A",
  array: "an array of structs or strings",
  handle: "a function; call it, as in f(x)",
};

export function asNumeric(value: Value): Numeric {
  if (value.kind === "numeric") return value;
  if (value.kind === "object") return value.numbers?.() ?? value.refuse("this");
  throw new Mistake(`numbers are needed here, but this is ${KIND_NAMES[value.kind]}`);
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

/** As in MATLAB, NaN is neither true nor false. */
export function asLogical(value: Value, user: string): Numeric<number> {
  const array = asReal(value, user);
  if (array.items.includes(NaN))
    throw new DataMistake(`${user} needs true or false, but this is NaN`);
  return { ...mapEntries(array, (x) => Number(x !== 0)), logical: true };
}
