import { CONSTANT, OBJECTIVE, type Terms } from "../conic/program.ts";
import { addon } from "../native/addon.ts";
import { Decimal } from "../problem/decimal.ts";
import { InputError } from "../problem/input-error.ts";

/** The data of "minimise cᵀx with b − Ax in the cones". A's entries are counted from 0. */
export interface Arrays {
  c: Float64Array;
  b: Float64Array;
  A: { rows: Int32Array; columns: Int32Array; values: Float64Array };
  /** Where c, b or A's values are not doubles: each number as a decimal or as p/q. */
  exact?: Partial<Record<"c" | "b" | "A", string[]>>;
}

/** Row i of the arrays adds `shares[i]` of itself to one coordinate, of `length` in all. */
export interface RowPlaces {
  length: number;
  coordinates: Int32Array;
  shares: Float64Array;
  /** Whether it is an infinite bound, which says nothing, and so becomes 1 ≥ 0. */
  isVoid: (row: number) => boolean;
}

/** The terms by rows, the objective first. */
export function termsOfArrays(arrays: Arrays, places: RowPlaces): Terms {
  return plainTerms(arrays, places) ?? termsInGeneral(arrays, places);
}

/** The addon takes the usual case: sound arrays of finite doubles. */
function plainTerms(
  { c, b, A, exact }: Arrays,
  { length, coordinates, shares }: RowPlaces,
): Terms | undefined {
  if (exact || A.rows.length !== A.values.length || A.columns.length !== A.values.length)
    return undefined;
  const room = c.length + b.length + A.values.length;
  const [row, variable, value] = [
    new Int32Array(room),
    new Int32Array(room),
    new Float64Array(room),
  ];
  try {
    const arrays = { c, b, ...A, coordinates, shares, variables: c.length, length };
    const count = addon().gatherTerms(arrays, { row, variable, value });
    if (count < 0) return undefined;
    return {
      row: row.subarray(0, count),
      variable: variable.subarray(0, count),
      value: value.subarray(0, count),
    };
  } catch (error) {
    if ((error as Error).name === "TypeError") return undefined;
    throw error;
  }
}

/** With exact numbers and infinite bounds, and a message for each fault. */
function termsInGeneral(arrays: Arrays, places: RowPlaces): Terms {
  const { c, b, A, exact } = arrays;
  const { coordinates, shares, isVoid } = places;
  const next = startsOfRows(arrays, places);
  const length = next[places.length + 1];
  const terms = {
    row: new Int32Array(length),
    variable: new Int32Array(length),
    value: new Float64Array(length),
  };
  const numbers: Decimal[] | undefined = exact && [];
  const add = (name: "c" | "b" | "A", k: number, i: number, variable: number, value: number) => {
    if (!Number.isFinite(value))
      throw new InputError(`${name} holds NaN or Inf${i < 0 ? "" : `, in row ${i}`}`);
    const row = i < 0 ? OBJECTIVE : coordinates[i];
    const factor = i < 0 ? 1 : name === "A" ? -shares[i] : shares[i];
    const t = next[row + 1]++;
    terms.row[t] = row;
    terms.variable[t] = variable;
    terms.value[t] = factor * value;
    if (numbers) numbers[t] = exactly(name, value, exact?.[name]?.[k]).times(Decimal.of(factor));
  };
  for (let j = 0; j < c.length; j++) if (c[j] !== 0 || exact) add("c", j, OBJECTIVE, j, c[j]);
  for (let i = 0; i < b.length; i++)
    if (b[i] === Infinity && isVoid(i)) add("b", -1, i, CONSTANT, 1);
    else if (b[i] !== 0 || exact) add("b", i, i, CONSTANT, b[i]);
  for (let k = 0; k < A.values.length; k++)
    if (!isVoid(A.rows[k])) add("A", k, A.rows[k], A.columns[k], A.values[k]);
  return merged(terms, c.length, numbers);
}

/** Room for each row's terms, of which some may stay zero. It also checks the sizes. */
function startsOfRows({ c, b, A, exact }: Arrays, { length, coordinates }: RowPlaces): Int32Array {
  const { rows, columns, values } = A;
  if (rows.length !== values.length || columns.length !== values.length)
    throw new InputError("A needs as many rows, columns and values as each other");
  for (const [name, texts] of Object.entries(exact ?? {}))
    if (texts.length !== { c, b, A: values }[name]?.length)
      throw new InputError(`exact.${name} needs a text for each number of ${name}`);
  const starts = new Int32Array(length + 2);
  for (let j = 0; j < c.length; j++) if (c[j] !== 0 || exact) starts[1]++;
  for (let i = 0; i < b.length; i++) if (b[i] !== 0 || exact) starts[coordinates[i] + 2]++;
  for (let k = 0; k < rows.length; k++) {
    const i = rows[k];
    const j = columns[k];
    if (i < 0 || j < 0 || i >= b.length || j >= c.length)
      throw new InputError(
        `the entry (${i}, ${j}) lies outside A, which is ${b.length}×${c.length}`,
      );
    starts[coordinates[i] + 2]++;
  }
  for (let row = 0; row <= length; row++) starts[row + 1] += starts[row];
  return starts;
}

function exactly(name: string, value: number, text?: string): Decimal {
  const number = text === undefined ? Decimal.of(value) : Decimal.parse(text);
  if (number.toNumber() === value && (value !== 0 || number.sign === 0)) return number;
  throw new InputError(
    `${name} holds ${text?.slice(0, 40)}, which is not near the double ${value}`,
  );
}

/** Adds up the terms that share a row and a variable, and drops zeros, in place. */
function merged({ row, variable, value }: Terms, variables: number, numbers?: Decimal[]): Terms {
  const latest = new Int32Array(variables + 1).fill(-1);
  for (let t = 0; t < value.length; t++) {
    if (value[t] === 0) continue;
    const first = latest[variable[t] + 1];
    if (first < 0 || row[first] !== row[t]) {
      latest[variable[t] + 1] = t;
      continue;
    }
    if (numbers) value[first] = (numbers[first] = numbers[first].plus(numbers[t])).toNumber();
    else value[first] += value[t];
    value[t] = 0;
  }
  let count = value.includes(0) ? value.indexOf(0) : value.length;
  for (let t = count; t < value.length; t++) {
    if (value[t] === 0) continue;
    if (numbers) numbers[count] = numbers[t];
    row[count] = row[t];
    variable[count] = variable[t];
    value[count++] = value[t];
  }
  return {
    ...{ row: row.subarray(0, count), variable: variable.subarray(0, count) },
    ...{ value: value.subarray(0, count), exact: numbers && ((t) => numbers[t]) },
  };
}
