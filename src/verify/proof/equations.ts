import { Decimal } from "../../problem/decimal.ts";
import { type Affine, type Box, boxAt, valueAt } from "./affine.ts";
import { Echelon } from "./echelon.ts";
import { type Column, factorGram } from "./gram.ts";
import { asPrinted, magnitude, powerOfTwo, roundedUp } from "./numbers.ts";

const MOST_ROUNDS = 12;
/** Refinement ends when the residual has fallen by this factor. */
const NEGLIGIBLE = 1e-24;
const RANGE = 1e120;

/** The equations' matrix G, with each row scaled by a power of two to a length near 1. */
interface Factored {
  equations: Affine[];
  scales: number[];
  /** The columns that are not zero, in doubles. */
  columns: Map<number, Column>;
  /** Overwrites v with roughly (GGᵀ)⁻¹v. */
  solve: (v: Float64Array) => void;
  /** Proven to be at least the norm of G's pseudoinverse. */
  inverseNorm: Decimal;
}

/** Linear equations, each of which says that an affine function is zero. */
export class Equations {
  private readonly equations: Affine[];
  private factored?: Factored | "size" | null;
  private eliminated?: { echelon?: Echelon };

  constructor(equations: Affine[]) {
    this.equations = equations.filter(({ constant, terms }) => terms.length > 0 || constant.sign);
  }

  /** A tiny box near `start` that is proven to hold an exact solution. */
  enclose(start: readonly Decimal[]): Box | undefined {
    if (this.equations.every((equation) => valueAt(equation, start).sign === 0))
      return boxAt(start);
    if (this.factored === undefined) {
      const ofIndependent = () => this.echelon && factorise(this.echelon.independent);
      this.factored = factorise(this.equations) ?? ofIndependent() ?? null;
    }
    return this.factored && this.factored !== "size"
      ? refine(this.factored, [...start])
      : undefined;
  }

  get isTooLarge(): boolean {
    return this.factored === "size";
  }

  /** An exact solution, which differs from `start` only in as many places as there are equations. */
  solveFrom(start: readonly Decimal[]): Decimal[] | undefined {
    return this.echelon?.solveFrom(start);
  }

  private get echelon(): Echelon | undefined {
    return (this.eliminated ??= { echelon: Echelon.of(this.equations) }).echelon;
  }
}

function factorise(equations: Affine[]): Factored | "size" | undefined {
  const columns: Factored["columns"] = new Map();
  const scales: number[] = [];
  for (const [i, { terms }] of equations.entries()) {
    const values = terms.map(({ coefficient }) => coefficient.toNumber());
    const length = Math.sqrt(values.reduce((sum, value) => sum + value * value, 0));
    if (!(length > 1 / RANGE && length < RANGE)) return undefined;
    scales[i] = powerOfTwo(-Math.round(Math.log2(length)));
    terms.forEach(({ index }, k) => {
      let column = columns.get(index);
      if (!column) columns.set(index, (column = { rows: [], values: [] }));
      column.rows.push(i);
      column.values.push(values[k] * scales[i]);
    });
  }
  if (columns.size < equations.length) return undefined;

  const longest = equations.reduce((most, { terms }) => Math.max(most, terms.length), 0);
  const solve = factorGram([...columns.values()], equations.length, longest);
  if (typeof solve !== "function") return solve;
  return { equations, scales, columns, solve, inverseNorm: Decimal.of(powerOfTwo(26)) };
}

/** The corrections are rough, but each residual is exact, and only the last one enters the proof. */
function refine(factored: Factored, centre: Decimal[]): Box | undefined {
  const { equations, scales, columns, solve, inverseNorm } = factored;
  let target: number | undefined;
  for (let round = 0, previous = Infinity; ; round++) {
    const residual = equations.map((equation, i) =>
      valueAt(equation, centre).times(Decimal.of(scales[i])),
    );
    const norm = residual.reduce((sum, value) => sum.plus(magnitude(value)), Decimal.ZERO);
    const size = norm.toNumber();
    target ??= NEGLIGIBLE * size;
    if (size <= target || size >= previous || round === MOST_ROUNDS)
      return { centre, radius: roundedUp(norm.times(inverseNorm)), loose: new Set(columns.keys()) };
    previous = size;

    const weights = Float64Array.from(residual, (value) => value.toNumber());
    solve(weights);
    for (const [index, { rows, values }] of columns) {
      const step = rows.reduce((sum, row, k) => sum + weights[row] * values[k], 0);
      if (!Number.isFinite(step)) return undefined;
      centre[index] = centre[index].minus(asPrinted(step));
    }
  }
}
