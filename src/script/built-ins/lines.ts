import {
  column,
  countOf,
  mapEntries,
  type Numeric,
  numeric,
  sameDims,
} from "../../modelling/arrays/array.ts";
import type { Entry } from "../../modelling/arrays/scalar.ts";
import { type BuiltIn, type Call, unary } from "../interpreter/call.ts";

/**
 * Maps each line of an array along a dimension, counted from 0, or else along the first that is
 * not 1. All lines must map to the same length.
 */
export function alongLines<T extends Entry>(
  { dims, items }: Numeric<T>,
  along = Math.max(
    dims.findIndex((size) => size !== 1),
    0,
  ),
  map: (line: T[], index: number) => Entry[],
): Numeric {
  const [stride, length] = [countOf(dims.slice(0, along)), dims[along] ?? 1];
  const lines = Array.from({ length: stride * countOf(dims.slice(along + 1)) }, (_, line) => {
    const start = (line % stride) + Math.floor(line / stride) * stride * length;
    return map(
      Array.from({ length }, (_, step) => items[start + step * stride]),
      line,
    );
  });
  const mapped = (lines.at(0) ?? map(new Array<T>(length).fill(1 as T), 0)).length;
  const sizes = Array.from({ length: Math.max(dims.length, along + 1) }, (_, d) =>
    d === along ? mapped : (dims[d] ?? 1),
  );
  return numeric(sizes, (index) => {
    const rest = Math.floor(index / stride);
    return lines[(index % stride) + Math.floor(rest / mapped) * stride][rest % mapped];
  });
}

/** The same along the dimension that the call's operand `k` gives. `words` may stand there instead. */
export function alongOperand<T extends Entry>(
  call: Call,
  k: number,
  array: Numeric<T>,
  map: (line: T[], index: number) => Entry[],
  words = ["all"],
): Numeric {
  const isGiven = call.has(k) && call.text(k) === undefined;
  const isWhole = call.option(k, ...words) === "all" || (!isGiven && sameDims(array.dims, [0, 0]));
  const mapped = alongLines(
    isWhole ? column(array.items) : array,
    isGiven ? call.dimension(k) : undefined,
    map,
  );
  return isWhole && mapped.items.length === 0 ? array : mapped;
}

/** A function of one array, entry by entry. */
export const entrywise = (value: (call: Call, x: Entry) => Entry): BuiltIn =>
  unary((call) => mapEntries(call.numeric(0), (x) => value(call, x)));
