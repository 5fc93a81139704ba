import { addon } from "../native/addon.ts";
import type { LowSpectrum, SpectrumWish } from "../native/factor.ts";
import { entryOfX, type FactoredPoint } from "../problem/factored-point.ts";
import { products } from "../problem/operators.ts";
import { aggregatePattern, type Pattern } from "../problem/pattern.ts";
import { dot, type Point } from "../problem/point.ts";
import { errorScales, type Problem } from "../problem/problem.ts";
import type { Score } from "./dimacs.ts";

/** The least eigenvalue is estimated with at least so many Lanczos steps. */
const FEWEST_STEPS = 200;

/**
 * The data meet X only on their pattern. This is the problem with a scalar for each slot of that,
 * and the point that has the same products with the data, and the same ⟨X, Y⟩.
 */
export function onPattern(
  problem: Problem,
  point: FactoredPoint,
): { problem: Problem; point: Point } {
  const { starts, columns, diagonal, slots } = aggregatePattern(problem);
  const X = new Float64Array(columns.length);
  for (let i = 0; i < diagonal.length; i++)
    for (let s = diagonal[i]; s < starts[i + 1]; s++)
      X[s] = (s === diagonal[i] ? 1 : 2) * entryOfX(point, i, columns[s]);
  const block = new Int32Array(slots.length);
  return {
    problem: {
      ...problem,
      blocks: [{ kind: "diagonal", order: X.length }],
      entries: { ...problem.entries, block, row: slots, column: slots },
    },
    point: { X, y: point.y, Y: point.Y.values },
  };
}

export interface FactoredScore extends Score {
  /** Of Y + diag(`allowances`). */
  spectrum: LowSpectrum;
}

/**
 * The six errors of a factored point, whose X is in its cone and whose Y is its slack by construction.
 * The fourth is Lanczos's estimate, unless Y proves definite with no allowance.
 */
export function scoreFactored(
  problem: Problem,
  point: FactoredPoint,
  allowances: Float64Array,
  mostSteps: number,
): FactoredScore {
  const pattern = aggregatePattern(problem);
  const flat = onPattern(problem, point);
  const { cost, AX } = products(flat.problem, flat.point.X);
  const residuals = AX.map((product, i) => product - problem.b[i]);
  const [gain, scales] = [dot(problem.b, point.y), errorScales(problem)];

  const { values } = point.Y;
  const spectrum = shiftedSpectrum(pattern, values, allowances, {
    leastSteps: 0,
    mostSteps,
    vectors: 0,
  });
  const isInside = spectrum.sign === "definite" && allowances.every((allowance) => allowance === 0);
  const steps = Math.max(FEWEST_STEPS, spectrum.steps);
  const wish = { leastSteps: steps, mostSteps: steps, vectors: 0 };
  const least = isInside ? 0 : addon().lowSpectrum(pattern, values, wish).values[0];

  const gapScale = 1 + Math.abs(cost) + Math.abs(gain);
  const errors = [
    ...[Math.sqrt(dot(residuals, residuals)) / scales.b, 0],
    ...[0, Math.max(0, -least) / scales.C],
    ...[(cost - gain) / gapScale, dot(flat.point.X, values) / gapScale],
  ];
  const worst = Math.max(...errors.map(Math.abs));
  return { primalValue: cost, dualValue: gain, errors, worst, spectrum };
}

/**
 * The sign of S + diag(shifts), and directions in which that is negative. Lanczos runs on it scaled to
 * a unit diagonal, which has the same sign, whatever the units of the rows.
 */
export function shiftedSpectrum(
  pattern: Pattern,
  S: Float64Array,
  shifts: Float64Array,
  wish: SpectrumWish,
): LowSpectrum {
  const { starts, columns, diagonal } = pattern;
  const scales = shifts.map((shift, i) => 1 / Math.sqrt(Math.abs(S[diagonal[i]]) + shift || 1));
  const scaled = new Float64Array(S.length);
  for (let i = 0; i < scales.length; i++) {
    for (let s = starts[i]; s < starts[i + 1]; s++)
      scaled[s] = scales[i] * S[s] * scales[columns[s]];
    scaled[diagonal[i]] += scales[i] * shifts[i] * scales[i];
  }
  const found = addon().lowSpectrum(pattern, scaled, wish);
  for (let k = 0; k < found.vectors.length; k++) found.vectors[k] *= scales[k % scales.length];
  return found;
}
