import { type Affine, Linear, termsOf, valueAt, weightedSum } from "./arrays/linear.ts";
import { affine, multiply } from "./arrays/scalar.ts";
import type { Cone } from "./cones.ts";
import type { Objective, Program } from "./program.ts";

/** A term weight × ‖u‖² / y that counts against the objective, and its atom's cone (t / 2, y, u). */
export interface Square {
  unknown: number;
  weight: number;
  cone: Cone;
  y: number;
  u: Affine[];
}

export function squaresIn({ unknowns: { atoms } }: Program, objective?: Objective): Square[] {
  const { unknowns, coefficients } = termsOf(objective?.value ?? 0);
  return unknowns.flatMap((unknown, k) => {
    const atom = atoms.get(unknown);
    const weight = objective?.maximize ? -coefficients[k] : coefficients[k];
    if (!atom?.isSumOfSquares || !(weight > 0)) return [];
    const [cone] = atom.cones;
    return {
      unknown,
      weight,
      cone,
      y: termsOf(cone.entries[1]).constant,
      u: cone.entries.slice(2),
    };
  });
}

/** The rest of the objective, and the entries whose halved squares make up those terms. */
export function withSquaresApart(objective: Objective | undefined, squares: Square[]) {
  const entries = squares.flatMap(({ weight, y, u }) =>
    u.map((entry) => affine(multiply(entry, Math.sqrt((2 * weight) / y)))),
  );
  const { constant, unknowns, coefficients } = termsOf(objective?.value ?? 0);
  const apart = new Set(squares.map(({ unknown }) => unknown));
  const value = weightedSum(
    unknowns.length + 1,
    (k) => (k < unknowns.length ? Linear.of(unknowns[k]) : constant),
    (k) => (apart.has(unknowns[k]) ? 0 : (coefficients[k] ?? 1)),
  );
  const terms: Cone[] = [{ kind: "squares", strict: false, order: entries.length, entries }];
  return {
    objective: objective && { ...objective, value },
    terms: entries.length > 0 ? terms : [],
  };
}

/** What the term's cone would have had at the optimum x, had it been one. */
export function multipliersOfSquare({ weight, y, u }: Square, x: Float64Array): number[] {
  const ratios = u.map((entry) => valueAt(entry, x) / y);
  const size = ratios.reduce((sum, ratio) => sum + ratio * ratio, 0);
  return [2, size, ...ratios.map((ratio) => -2 * ratio)].map((value) => weight * value);
}
