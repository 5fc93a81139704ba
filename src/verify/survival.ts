import { hasB, hasC } from "../problem/feasibility.ts";
import { dot, Packing, type Point } from "../problem/point.ts";
import { costEntryCount, largestMagnitude, type Problem } from "../problem/problem.ts";
import { type Ray, rayGain } from "./rays.ts";
import { looksExact } from "./uncertainty.ts";

/**
 * What share of an answer each source of uncertainty can account for. An answer survives a source
 * whose share is far below 1. No scaling of the rows or the variables changes a share.
 */
export interface Exposure {
  /** A rounding of each number that does not look exact. */
  data: number;
  /** A rounding of every number in the working precision, as the solver's own errors amount to. */
  arithmetic: number;
  /** The whole of each number that may stand for zero. */
  noise: number;
}

export interface Uncertainty {
  /** The relative rounding error of the working precision. */
  epsilon: number;
  /** The numbers that may stand for zero, counted through `entries` and on through b. */
  noise: readonly number[];
}

/** Below this, a bound on a share serves as well as the share. */
const NEGLIGIBLE = 1e-6;
/** A coefficient leads its sum if it is at least this share of the largest. */
const LEADING = 0.5;
/**
 * Of the digits of a sum, a margin may lose this share to cancellation before it counts as none. A
 * problem with no interior has no margin, but its points survive unless they are huge as well.
 */
const DIGITS_LOST = 5 / 8;

/**
 * Changing an entry of Aᵢ by δ moves the Lagrangian ⟨C, X⟩ + yᵀ(b − A(X)) by δ yᵢ X, and likewise for
 * C and b. This weighs such moves against the objective, of which `unit` is a typical size. Without
 * an objective it weighs them against ⟨X, Y⟩, the margin as the multipliers see it.
 */
export function exposureOf(
  problem: Problem,
  point: Point,
  { epsilon, noise }: Uncertainty,
  unit: number,
): Exposure {
  const hasObjective = hasB(problem) && hasC(problem);
  const bound = hasObjective && noise.length === 0 ? boundOnShare(problem, point, unit) : Infinity;
  if (Number.EPSILON * bound < NEGLIGIBLE)
    return { data: Number.EPSILON * bound, arithmetic: epsilon * bound, noise: 0 };

  const { terms, isSide } = termsOf(problem, point, "solution");
  const sides = terms.filter((_, k) => isSide(k));
  const moves = hasObjective
    ? termsOf(problem, withoutZeros(problem, point), "solution").terms
    : terms;
  const value = Math.abs(sides.reduce((sum, term) => sum + term, 0)) / (hasObjective ? 2 : 1);
  const margin = value + Math.abs(new Packing(problem.blocks).inner(point.X, point.Y));
  const stake = (rounding: number) =>
    margin + (hasObjective ? unit : rounding ** DIGITS_LOST * norm(sides));
  const share = (sizes: Float64Array, rounding: number) =>
    (rounding * norm(sizes)) / stake(rounding) || 0;

  const { b, entries } = problem;
  const isRounded = (k: number) =>
    !looksExact(problem, entries.value[k] ?? b[k - entries.value.length]);
  const most = share(moves, Number.EPSILON);
  const rounded = most < NEGLIGIBLE ? moves : moves.filter((_, k) => isRounded(k));
  return {
    data: share(rounded, Number.EPSILON),
    arithmetic: share(moves, epsilon),
    noise: norm(Float64Array.from(noise, (k) => moves[k])) / stake(Number.EPSILON) || 0,
  };
}

/** The most that changing every number by its own size could do. It settles most problems at once. */
function boundOnShare({ b, entries }: Problem, { X, y }: Point, unit: number): number {
  const [ofX, ofY] = [largestMagnitude(X), Math.max(1, largestMagnitude(y))];
  const size = 2 * Math.sqrt(dot(entries.value, entries.value)) * ofX + Math.sqrt(dot(b, b));
  return (size * ofY) / (unit + Math.abs(dot(b, y)) / 2);
}

export interface RayExposure extends Exposure {
  /** The size of the solutions that the constraints in the ray suggest. */
  naturalSize: number;
  /** Its gain over its size, in units of the constants that it involves. */
  gainShare: number;
}

/** A ray survives the rounding that its own errors amount to, so only noise has a share in it. */
export function exposureOfRay(
  problem: Problem,
  point: Point,
  ray: Ray,
  noise: readonly number[] = [],
): RayExposure {
  const { terms, isSide } = termsOf(problem, point, ray);
  const [gain, rest] = [true, false].map((side) =>
    norm(terms.filter((_, k) => isSide(k) === side)),
  );
  const shares = Float64Array.from(noise, (k) => terms[k] / (isSide(k) ? gain : rest) || 0);
  const numberAt = (k: number) =>
    problem.entries.value[k] ?? problem.b[k - problem.entries.value.length];
  const weights = terms.map((term, k) => (isSide(k) && term / numberAt(k)) || 0);
  const size = (norm(ray === "X-ray" ? point.X : point.y) * gain) / norm(weights);
  const gainShare = rayGain(problem, point, ray) / size || 0;
  return { data: 0, arithmetic: 0, noise: norm(shares), naturalSize: gain / rest, gainShare };
}

/**
 * A ray contradicts a solution, and so does a nearly feasible point with another objective, but for
 * their errors. This is the share of the difference that rounding the data can account for. From
 * about 1 up, it is the rounding that decides between the two.
 */
export function exposureToRival(
  problem: Problem,
  solution: Point,
  rival: { point: Point; kind: "solution" | Ray },
): number {
  const { point, kind } = rival;
  const pairs = [
    ...(kind === "y-ray" ? [] : [{ ...solution, X: point.X }]),
    ...(kind === "X-ray" ? [] : [{ ...solution, y: point.y }]),
  ];
  const moves = pairs.map((pair) => {
    const { terms, isSide } = termsOf(problem, pair, "solution");
    return norm(
      terms.filter((_, k) => !isSide(k) && !looksExact(problem, problem.entries.value[k])),
    );
  });
  const change = (side: Ray) =>
    Math.abs(rayGain(problem, point, side) - rayGain(problem, solution, side));
  const difference =
    kind === "solution"
      ? Math.max(change("X-ray"), change("y-ray"))
      : rayGain(problem, point, kind);
  return (Number.EPSILON * Math.max(...moves)) / difference;
}

/**
 * Huge multipliers can hold a variable at zero that the rounding of their constraint would set free,
 * and the same goes for X. So each is raised to the size of the others in a sum that it could lead.
 */
function withoutZeros(problem: Problem, { X, y, Y }: Point): Point {
  const { matrix, block, row, column, value } = problem.entries;
  const packing = new Packing(problem.blocks);
  const first = costEntryCount(problem);
  const places = matrix.map((_, e) => packing.index(block[e], row[e], column[e]));
  const unknowns = matrix.map((i) => i - 1);
  const raised = (own: Float64Array, ownAt: Int32Array, sumAt: Int32Array, count: number) => {
    const [terms, largest] = [new Float64Array(count), new Float64Array(count)];
    for (let e = first; e < value.length; e++) {
      terms[sumAt[e]] = Math.max(terms[sumAt[e]], Math.abs(value[e] * own[ownAt[e]]));
      largest[sumAt[e]] = Math.max(largest[sumAt[e]], Math.abs(value[e]));
    }
    const sizes = own.map(Math.abs);
    for (let e = first; e < value.length; e++)
      if (Math.abs(value[e]) >= LEADING * largest[sumAt[e]])
        sizes[ownAt[e]] = Math.max(sizes[ownAt[e]], terms[sumAt[e]] / largest[sumAt[e]]);
    return sizes;
  };
  return { X: raised(X, places, unknowns, y.length), y: raised(y, unknowns, places, X.length), Y };
}

/** Each number of the data, times the parts of the point that it meets. */
function termsOf(problem: Problem, { X, y }: Point, kind: "solution" | Ray) {
  const { matrix, block, row, column, value } = problem.entries;
  const packing = new Packing(problem.blocks);
  const terms = new Float64Array(value.length + y.length);
  for (let e = 0; e < value.length; e++) {
    const ofX = kind === "y-ray" ? 1 : X[packing.index(block[e], row[e], column[e])];
    const ofY =
      matrix[e] === 0 ? Number(kind !== "y-ray") : kind === "X-ray" ? 1 : y[matrix[e] - 1];
    terms[e] = (row[e] === column[e] ? 1 : 2) * value[e] * ofX * ofY;
  }
  if (kind !== "X-ray") problem.b.forEach((b, i) => (terms[value.length + i] = b * y[i]));
  return { terms, isSide: (k: number) => k >= value.length || matrix[k] === 0 };
}

/** Rounding errors are independent, so they add up as squares. Huge points would overflow them. */
function norm(values: Float64Array): number {
  let [largest, sum] = [0, 0];
  for (let k = 0; k < values.length; k++) largest = Math.max(largest, Math.abs(values[k]));
  for (let k = 0; k < values.length; k++) sum += (values[k] / largest) ** 2;
  return largest && largest * Math.sqrt(sum);
}
