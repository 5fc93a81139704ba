import { z } from "zod";
import { IN_DOUBLES, type Vector } from "../conic/arithmetic.ts";
import { type LongPowerCone } from "../conic/long-power-cones.ts";
import { withQuadratic } from "../conic/quadratic-objective.ts";
import { type Cone, ConeProduct, isMatrixCone, triangleIndex } from "../cones/stated.ts";
import type { ConicProgram } from "../conic/program.ts";
import { conicFile } from "../formats/conic/file.ts";
import { column } from "../formats/mat/build.ts";
import type { ProblemFile } from "../formats/problem-file.ts";
import type { Decimal } from "../problem/decimal.ts";
import { InputError } from "../problem/input-error.ts";
import { LIMITS, requireWithin } from "../problem/limits.ts";
import { termsOfArrays } from "./array-terms.ts";

const [numbers, indices] = [z.instanceof(Float64Array), z.instanceof(Int32Array)];
const size = z.int().nonnegative();
const EXACT_NUMBER = /^-?\d+(\/[1-9]\d*|(\.\d+)?([eE][+-]?\d{1,3})?)$/;
const texts = z.array(z.string().max(LIMITS.numberLength).regex(EXACT_NUMBER));

const matrix = z.strictObject({ rows: indices, columns: indices, values: numbers });
/** α, or the weights of a longer mean. */
const exponents = z.array(z.union([z.number().gt(0).lt(1), z.array(z.number().positive()).min(1)]));

/**
 * Minimise cᵀx + constant + ½ xᵀPx, or `maximise` cᵀx + constant − ½ xᵀPx, with b − Ax in the cones.
 * Entries are counted from 0.
 */
export const conicRecipe = z.strictObject({
  ...{ name: z.string().optional(), c: numbers, constant: z.number().optional(), b: numbers },
  maximise: z.boolean().optional(),
  A: matrix,
  P: matrix.optional(),
  /** Where c, b or A's values are not doubles: each number as a decimal or as p/q. */
  exact: z.strictObject({ c: texts, b: texts, A: texts }).partial().optional(),
  cones: z
    .strictObject({
      ...{ zero: size, nonnegative: size, quadratic: z.array(size) },
      ...{ rotated: z.array(z.int().min(2)), semidefinite: z.array(size) },
      ...{ exponential: size, dualExponential: size, power: exponents, dualPower: exponents },
    })
    .partial(),
});
export type ConicRecipe = z.infer<typeof conicRecipe>;

/** The solution is x, the slack s = b − Ax, and the multipliers y. `asCones` is for `withQuadratic`. */
export function poseConic(recipe: ConicRecipe, asCones = false): ProblemFile {
  const { c, constant = 0, b, cones, maximise } = recipe;
  const { rows, longCones } = productOf(cones);
  const { coordinates, shares } = placesOf(rows, b.length);
  const firstBound = cones.zero ?? 0;
  const isVoid = (i: number) =>
    b[i] === Infinity && i >= firstBound && i < firstBound + (cones.nonnegative ?? 0);
  const terms = termsOfArrays(recipe, { length: rows.length, coordinates, shares, isVoid });
  const variables = new ConeProduct(c.length > 0 ? [{ kind: "free", size: c.length }] : []);
  const textsByRow = (values: ArrayLike<Decimal>, ofVoid: string) =>
    Array.from(b, (_, i) => (isVoid(i) ? ofVoid : values[coordinates[i]].toString()));
  const inRows = { indices: coordinates, factors: new Float64Array(b.length).fill(1) };
  const byRow = (values: Vector<number>, ofVoid: number) => {
    const numbers = new Float64Array(b.length);
    IN_DOUBLES.addSelected(numbers, values, inRows);
    for (let i = b.indexOf(Infinity); i >= 0; i = b.indexOf(Infinity, i + 1)) numbers[i] = ofVoid;
    return column(numbers);
  };
  const stated: ConicProgram = { sense: maximise ? -1 : 1, constant, variables, rows, terms };
  const plain = recipe.P
    ? withQuadratic(stated, recipe.P, asCones)
    : { program: stated, warnings: [] };
  return conicFile("the arrays", {
    format: "arrays",
    ...{ ...plain, longCones },
    isStandardForm: false,
    recognises: "always",
    nameParts: (point) => ({
      x: column(point.x.slice(0, c.length)),
      y: byRow(point.lambda, 0),
      s: byRow(point.rows, Infinity),
    }),
    nameDigits: (point) => ({
      x: Array.from(point.x.slice(0, c.length), (value) => value.toString()),
      y: textsByRow(point.lambda, "0"),
      s: textsByRow(point.rows, "Infinity"),
    }),
  });
}

function productOf(sizes: ConicRecipe["cones"]) {
  const kinds = ["zero", "nonnegative", "quadratic", "rotated", "semidefinite"] as const;
  const cones = kinds.flatMap((kind) => [sizes[kind] ?? []].flat().map((size) => ({ kind, size })));
  const all: Cone[] = cones.filter(({ size }) => size > 0);
  for (const kind of ["exponential", "dual-exponential"] as const) {
    const count = { exponential: sizes.exponential, "dual-exponential": sizes.dualExponential }[
      kind
    ];
    requireWithin("the number of cones", count ?? 0, LIMITS.cones);
    for (let k = count ?? 0; k > 0; k--) all.push({ kind, size: 3 });
  }
  const longCones: LongPowerCone[] = [];
  let first = new ConeProduct(all).length;
  for (const isDual of [false, true])
    for (const given of (isDual ? sizes.dualPower : sizes.power) ?? []) {
      const size = typeof given === "number" ? 3 : given.length + 1;
      if (typeof given === "number")
        all.push({ kind: isDual ? "dual-power" : "power", size, exponent: given });
      else {
        all.push({ kind: "free", size });
        longCones.push({ axis: "rows", first, size, weights: given, isDual });
      }
      first += size;
    }
  return { rows: new ConeProduct(all), longCones };
}

/** Their rows are in the order of SCS and CVXPY, which is the reverse of CBF's. */
const REVERSED = new Set<Cone["kind"]>(["exponential", "dual-exponential"]);

/** A matrix has a row for every entry, and an entry shares its coordinate with its mirror image. */
function placesOf({ cones, starts }: ConeProduct, length: number) {
  const heightOf = (cone: Cone) => cone.size ** (isMatrixCone(cone) ? 2 : 1);
  const needed = cones.reduce((sum, cone) => sum + heightOf(cone), 0);
  if (needed !== length)
    throw new InputError(
      `the cones need ${needed} rows, with n² for a semidefinite one of order n and 3 for an exponential or power cone, but b has ${length}`,
    );
  const [coordinates, shares] = [new Int32Array(length), new Float64Array(length).fill(1)];
  let row = 0;
  cones.forEach((cone, c) => {
    const { size } = cone;
    if (!isMatrixCone(cone))
      for (let k = 0; k < size; k++)
        coordinates[row++] = starts[c] + (REVERSED.has(cone.kind) ? 2 - k : k);
    else
      for (let j = 0; j < size; j++)
        for (let i = 0; i < size; i++) {
          if (i !== j) shares[row] = 0.5;
          coordinates[row++] = starts[c] + triangleIndex(size, i, j);
        }
  });
  return { coordinates, shares };
}
