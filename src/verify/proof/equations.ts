import { memoryLimit } from "../../native/resources.ts";
import { Decimal } from "../../problem/decimal.ts";
import { type Affine, type Box, boxAt, valueAt } from "./affine.ts";
import { factor, roundingShift, solveWith, traceOf, type Triangle } from "./cholesky.ts";
import { independentEquations } from "./independent.ts";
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
  columns: Map<number, { rows: number[]; values: number[] }>;
  /** Roughly the Cholesky factor of GGᵀ. */
  L: Triangle;
  /** Proven to be at least the norm of G's pseudoinverse. */
  inverseNorm: Decimal;
}

/** Linear equations, each of which says that an affine function is zero. */
export class Equations {
  private readonly equations: Affine[];
  private factored?: Factored | null;

  constructor(equations: Affine[]) {
    this.equations = equations.filter(({ constant, terms }) => terms.length > 0 || constant.sign);
  }

  /** Their Gram matrix and its factor are dense triangles. */
  get isTooLarge(): boolean {
    return 8 * this.equations.length ** 2 > memoryLimit() / 2;
  }

  /** A tiny box near `start` that is proven to hold an exact solution. */
  enclose(start: readonly Decimal[]): Box | undefined {
    if (this.equations.every((equation) => valueAt(equation, start).sign === 0))
      return boxAt(start);
    if (this.isTooLarge) return undefined;
    if (this.factored === undefined) {
      const ofIndependent = () => {
        const independent = independentEquations(this.equations);
        return independent && factorise(independent);
      };
      this.factored = factorise(this.equations) ?? ofIndependent() ?? null;
    }
    return this.factored ? refine(this.factored, [...start]) : undefined;
  }
}

function factorise(equations: Affine[]): Factored | undefined {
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

  const gram = equations.map((_, i) => new Float64Array(i + 1));
  for (const { rows, values } of columns.values())
    for (let p = 0; p < rows.length; p++)
      for (let q = 0; q <= p; q++) gram[rows[p]][rows[q]] += values[p] * values[q];
  // One share of the shift covers the rounding in forming GGᵀ, and what is left over is proven.
  const longest = equations.reduce((most, { terms }) => Math.max(most, terms.length), 0);
  const forming = (longest + 8) * Number.EPSILON * traceOf(gram);
  const L = factor(gram, roundingShift(gram) + forming + Number.EPSILON);
  return L && { equations, scales, columns, L, inverseNorm: Decimal.of(powerOfTwo(26)) };
}

/** The corrections are rough, but each residual is exact, and only the last one enters the proof. */
function refine(factored: Factored, centre: Decimal[]): Box | undefined {
  const { equations, scales, columns, L, inverseNorm } = factored;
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
    solveWith(L, weights);
    for (const [index, { rows, values }] of columns) {
      const step = rows.reduce((sum, row, k) => sum + weights[row] * values[k], 0);
      if (!Number.isFinite(step)) return undefined;
      centre[index] = centre[index].minus(asPrinted(step));
    }
  }
}
