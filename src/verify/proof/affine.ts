import { Decimal } from "../../problem/decimal.ts";
import { spend } from "./effort.ts";
import { magnitude } from "./numbers.ts";

/** constant + Σ coefficient × v[index]. No index is repeated. */
export interface Affine {
  constant: Decimal;
  terms: { index: number; coefficient: Decimal }[];
}

/** The vectors that differ from `centre` by at most `radius`, and only at the `loose` indices. */
export interface Box {
  centre: readonly Decimal[];
  radius: Decimal;
  loose: ReadonlySet<number>;
}

export function boxAt(centre: readonly Decimal[]): Box {
  return { centre, radius: Decimal.ZERO, loose: new Set() };
}

export function valueAt({ constant, terms }: Affine, v: readonly Decimal[]): Decimal {
  spend(1 + terms.length);
  let sum = constant;
  for (const { index, coefficient } of terms)
    if (v[index].sign !== 0) sum = sum.plus(coefficient.times(v[index]));
  return sum;
}

/** How far the function can be, within the box, from its value at the centre. */
export function spreadOver({ terms }: Affine, { radius, loose }: Box): Decimal {
  let sum = Decimal.ZERO;
  for (const { index, coefficient } of terms)
    if (loose.has(index)) sum = sum.plus(magnitude(coefficient));
  return sum.sign === 0 ? sum : sum.times(radius);
}

/** Σ weight × function */
export function combination(parts: [weight: Decimal, Affine][]): Affine {
  let constant = Decimal.ZERO;
  const sums = new Map<number, Decimal>();
  for (const [weight, part] of parts) {
    spend(1 + part.terms.length);
    constant = constant.plus(weight.times(part.constant));
    for (const { index, coefficient } of part.terms)
      sums.set(index, weight.times(coefficient).plus(sums.get(index) ?? Decimal.ZERO));
  }
  const terms = [...sums].map(([index, coefficient]) => ({ index, coefficient }));
  return { constant, terms: terms.filter(({ coefficient }) => coefficient.sign !== 0) };
}
