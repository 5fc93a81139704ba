import { z } from "zod";
import { type Cone, ConeProduct, isMatrixCone, triangleIndex } from "../cones/stated.ts";
import { CONSTANT, OBJECTIVE, TermList } from "../conic/program.ts";
import { conicFile } from "../formats/conic/file.ts";
import { column } from "../formats/mat/build.ts";
import type { ProblemFile } from "../formats/problem-file.ts";
import { Decimal } from "../problem/decimal.ts";
import { InputError } from "../problem/input-error.ts";
import { LIMITS } from "../problem/limits.ts";

const [numbers, indices] = [z.instanceof(Float64Array), z.instanceof(Int32Array)];
const size = z.int().nonnegative();
const EXACT_NUMBER = /^-?\d+(\/[1-9]\d*|(\.\d+)?([eE][+-]?\d{1,3})?)$/;
const texts = z.array(z.string().max(LIMITS.numberLength).regex(EXACT_NUMBER));

/** Minimise or `maximise` cᵀx + constant with b − Ax in the cones. A's entries are counted from 0. */
export const conicRecipe = z.strictObject({
  ...{ name: z.string().optional(), c: numbers, constant: z.number().optional(), b: numbers },
  maximise: z.boolean().optional(),
  A: z.strictObject({ rows: indices, columns: indices, values: numbers }),
  /** Where c, b or A's values are not doubles: each number as a decimal or as p/q. */
  exact: z.strictObject({ c: texts, b: texts, A: texts }).partial().optional(),
  cones: z
    .strictObject({
      ...{ zero: size, nonnegative: size, quadratic: z.array(size) },
      ...{ rotated: z.array(z.int().min(2)), semidefinite: z.array(size) },
    })
    .partial(),
});
export type ConicRecipe = z.infer<typeof conicRecipe>;

/** The solution is x, the slack s = b − Ax, and the multipliers y. */
export function poseConic(recipe: ConicRecipe): ProblemFile {
  const { c, constant = 0, b, A, cones, maximise, exact = {} } = recipe;
  const rows = productOf(cones);
  const { coordinates, shares } = placesOf(rows, b.length);
  if (A.rows.length !== A.values.length || A.columns.length !== A.values.length)
    throw new InputError("A needs as many rows, columns and values as each other");

  const list = new TermList(A.values.length + c.length);
  for (const [name, texts] of Object.entries(exact))
    if (texts.length !== { c, b, A: A.values }[name]?.length)
      throw new InputError(`exact.${name} needs a text for each number of ${name}`);
  // Where any numbers are not doubles, each term's own, in their order of arrival.
  const numbers: Decimal[] | undefined = recipe.exact && [];
  const add = (
    name: "c" | "b" | "A",
    row: number,
    variable: number,
    value: number,
    text?: string,
  ) => {
    if (!Number.isFinite(value))
      throw new InputError(`${name} holds NaN or Inf${row < 0 ? "" : `, in row ${row}`}`);
    const number = numbers && (text === undefined ? Decimal.of(value) : Decimal.parse(text));
    if (number && (number.toNumber() !== value || (value === 0 && number.sign !== 0)))
      throw new InputError(
        `${name} holds ${text?.slice(0, 40)}, which is not near the double ${value}`,
      );
    if (value === 0) return;
    const factor = (name === "A" ? -1 : 1) * (row < 0 ? 1 : shares[row]);
    list.addTerm(row < 0 ? row : coordinates[row], variable, factor * value);
    if (number) numbers.push(number.times(Decimal.of(factor)));
  };
  // An infinite bound says nothing, so its row becomes 1 ≥ 0.
  const firstBound = cones.zero ?? 0;
  const isVoid = (i: number) =>
    b[i] === Infinity && i >= firstBound && i < firstBound + (cones.nonnegative ?? 0);
  c.forEach((value, j) => add("c", OBJECTIVE, j, value, exact.c?.[j]));
  b.forEach((value, i) =>
    isVoid(i) ? add("b", i, CONSTANT, 1) : add("b", i, CONSTANT, value, exact.b?.[i]),
  );
  A.values.forEach((value, k) => {
    const [i, j] = [A.rows[k], A.columns[k]];
    if (i < 0 || j < 0 || i >= b.length || j >= c.length)
      throw new InputError(
        `the entry (${i}, ${j}) lies outside A, which is ${b.length}×${c.length}`,
      );
    if (!isVoid(i)) add("A", i, j, value, exact.A?.[k]);
  });

  const variables = new ConeProduct(c.length > 0 ? [{ kind: "free", size: c.length }] : []);
  const inDoubles = list.toTerms((first, later) => {
    if (numbers)
      list.value[first] = (numbers[first] = numbers[first].plus(numbers[later])).toNumber();
    else list.value[first] += list.value[later];
  });
  const terms = numbers ? { ...inDoubles, exact: (t: number) => numbers[list.kept[t]] } : inDoubles;
  const textsByRow = (values: Decimal[], ofVoid: string) =>
    Array.from(b, (_, i) => (isVoid(i) ? ofVoid : values[coordinates[i]].toString()));
  const byRow = (values: number[], ofVoid: number) =>
    column(b.map((_, i) => (isVoid(i) ? ofVoid : values[coordinates[i]])));
  return conicFile("the arrays", {
    format: "arrays",
    program: { sense: maximise ? -1 : 1, constant, variables, rows, terms },
    warnings: [],
    isStandardForm: false,
    nameParts: (point) => ({
      x: column(point.x),
      y: byRow(point.lambda, 0),
      s: byRow(point.rows, Infinity),
    }),
    nameDigits: (point) => ({
      x: point.x.map((value) => value.toString()),
      y: textsByRow(point.lambda, "0"),
      s: textsByRow(point.rows, "Infinity"),
    }),
  });
}

function productOf(sizes: ConicRecipe["cones"]) {
  const kinds = ["zero", "nonnegative", "quadratic", "rotated", "semidefinite"] as const;
  const cones = kinds.flatMap((kind) => [sizes[kind] ?? []].flat().map((size) => ({ kind, size })));
  return new ConeProduct(cones.filter(({ size }) => size > 0));
}

/** A matrix has a row for every entry, and an entry shares its coordinate with its mirror image. */
function placesOf({ cones, starts }: ConeProduct, length: number) {
  const heightOf = (cone: Cone) => cone.size ** (isMatrixCone(cone) ? 2 : 1);
  const needed = cones.reduce((sum, cone) => sum + heightOf(cone), 0);
  if (needed !== length)
    throw new InputError(
      `the cones need ${needed} rows, with n² for a semidefinite one of order n, but b has ${length}`,
    );
  const [coordinates, shares] = [new Int32Array(length), new Float64Array(length)];
  let row = 0;
  cones.forEach((cone, c) => {
    for (let k = 0; k < heightOf(cone); k++, row++) {
      const [i, j] = [k % cone.size, Math.floor(k / cone.size)];
      const isMatrix = isMatrixCone(cone);
      coordinates[row] = starts[c] + (isMatrix ? triangleIndex(cone.size, i, j) : k);
      shares[row] = isMatrix && i !== j ? 0.5 : 1;
    }
  });
  return { coordinates, shares };
}
