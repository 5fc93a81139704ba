import { Decimal, gcd } from "../../problem/decimal.ts";
import { type Affine, valueAt } from "./affine.ts";
import { spend } from "./effort.ts";
import { asIntegers } from "./numbers.ts";

/** By the index of the unknown. No value is zero. */
type Row = Map<number, bigint>;
const CONSTANT = -1;

/** In squared machine words, as the cost of a greatest common divisor grows. A few seconds. */
const MOST_WORK = 3e7;
/** No pivot is more than this many times smaller than the largest in its row. */
const PIVOT_THRESHOLD = 8n;

/** Linear equations after exact elimination. */
export class Echelon {
  /** Those of the equations that imply all the others. */
  readonly independent: Affine[] = [];
  /** Each row has none of the earlier ones' unknowns. */
  private readonly pivots: { index: number; row: Row }[] = [];

  /** Undefined when they contradict each other, or when finding out would take too long. */
  static of(equations: Affine[]): Echelon | undefined {
    const echelon = new Echelon();
    const { pivots, independent } = echelon;
    const uses = new Map<number, number>();
    const count = ({ terms }: Affine, change: number) =>
      terms.forEach(({ index }) => uses.set(index, (uses.get(index) ?? 0) + change));
    equations.forEach((equation) => count(equation, 1));
    const turns = new Map<number, number>();
    let work = 0;
    // Short equations first, and rare unknowns as pivots, keep the rows sparse.
    for (const equation of equations.toSorted((a, b) => a.terms.length - b.terms.length)) {
      count(equation, -1);
      let row = integerRow(equation);
      for (;;) {
        let turn = Infinity;
        for (const index of row.keys()) turn = Math.min(turn, turns.get(index) ?? Infinity);
        if (turn === Infinity) break;
        const pivot = pivots[turn];
        const [theirs, ours] = [pivot.row.get(pivot.index)!, row.get(pivot.index)!];
        const words = 1 + (theirs * ours).toString(16).length / 16;
        const cost = (row.size + pivot.row.size + 10 * words) * words;
        spend(cost);
        if ((work += cost) > MOST_WORK) return undefined;
        row = difference(theirs, row, ours, pivot.row);
      }
      const index = pivotOf(row, uses);
      if (index !== undefined) {
        turns.set(index, pivots.push({ index, row }) - 1);
        independent.push(equation);
      } else if (row.size > 0) return undefined;
    }
    return echelon;
  }

  /** Keeps the unknowns that are no pivots, and solves for the others. */
  solveFrom(start: readonly Decimal[]): Decimal[] {
    const point = [...start];
    for (const { index: own, row } of this.pivots.toReversed()) {
      const whole = (index: number) => new Decimal(row.get(index) ?? 0n, 0);
      const others = [...row.keys()].filter((index) => index !== own && index !== CONSTANT);
      const terms = others.map((index) => ({ index, coefficient: whole(index) }));
      point[own] = valueAt({ constant: whole(CONSTANT), terms }, point)
        .dividedBy(whole(own))
        .negated();
    }
    return point;
  }
}

/** A large coefficient, so that a small change to the other unknowns moves its own but little. */
function pivotOf(row: Row, uses: Map<number, number>): number | undefined {
  const sizes = [...row].flatMap(([index, value]) =>
    index === CONSTANT
      ? []
      : { index, size: value < 0n ? -value : value, uses: uses.get(index) ?? 0 },
  );
  const largest = sizes.reduce((most, { size }) => (size > most ? size : most), 0n);
  return sizes
    .filter(({ size }) => size * PIVOT_THRESHOLD >= largest)
    .sort((a, b) => a.uses - b.uses || Number(b.size - a.size))
    .at(0)?.index;
}

function integerRow({ constant, terms }: Affine): Row {
  spend(terms.length);
  const all = [...terms, { index: CONSTANT, coefficient: constant }].filter(
    ({ coefficient }) => coefficient.sign !== 0,
  );
  const values = asIntegers(all.map(({ coefficient }) => coefficient));
  return new Map(all.map(({ index }, k) => [index, values[k]]));
}

/** a × u − b × v, without its common factor. */
function difference(a: bigint, u: Row, b: bigint, v: Row): Row {
  const row: Row = new Map();
  let common = 0n;
  for (const index of new Set([...u.keys(), ...v.keys()])) {
    const value = a * (u.get(index) ?? 0n) - b * (v.get(index) ?? 0n);
    if (value !== 0n) row.set(index, value);
    if (common !== 1n) common = gcd(value, common);
  }
  if (common > 1n) for (const [index, value] of row) row.set(index, value / common);
  return row;
}
