import type { Random } from "./random.ts";
import type { Recipe } from "./recipe.ts";

// Problems in a basis where their claims can be read off. The planted solution is diagonal, and
// nonzero in the first `rank` rows: the face. A dual solution is nonzero in the last rows: the
// exposed ones. Without strict complementarity, row `rank` lies between them, and belongs to neither.

/** Entries of either triangle. Those in one place add up. */
export type Sparse = [row: number, column: number, value: number][];

export interface Planted {
  C: Sparse;
  A: Sparse[];
  b: number[];
  /** The diagonal of the planted solution. */
  weights: number[];
}

const EXTRA_ENTRIES = 3;
const LARGEST_ENTRY = { classic: 3, generic: 9 };

export function plant(recipe: Recipe, random: Random): Planted {
  const largest = LARGEST_ENTRY[recipe.draw];
  const weights =
    recipe.draw === "generic"
      ? unequalWeights(recipe.rank, random)
      : Array.from({ length: recipe.rank }, () => 1 + random.below(largest));
  return (recipe.zero === "C" ? plantEquations : plantLmi)(recipe, weights, random);
}

function unequalWeights(length: number, random: Random): number[] {
  const values = random.permutation(LARGEST_ENTRY.generic);
  return Array.from({ length }, (_, i) => 1 + values[i % values.length]);
}

/** A(X) = b. The first matrix is positive definite, which is Assumption 2.1(a). */
function plantEquations(recipe: Recipe, weights: number[], random: Random): Planted {
  const { kind, order, rank } = recipe;
  const A = [diagonal(0, order, () => 1)];
  // With right-hand side 0 this confines X to the other rows.
  const exposing = recipe.draw === "generic" ? unequalWeights(order, random) : [];
  if (rank < order) A.push(diagonal(firstExposed(recipe), order, (i) => exposing[i] ?? 1));
  if (kind === "infeasible") A.push(diagonal(0, order, (i) => 1 + (i % 2)));
  if (kind === "no-strict-complementarity") {
    // The new equation makes X vanish in the row between. Every matrix has the same value there as
    // in its top right corner, so a dual solution vanishes there too.
    A[0].push([0, 0, 1], [0, order - 1, 1]);
    A.push([
      [rank, rank, 1],
      [0, order - 1, 1],
    ]);
  }
  // These and the first equation fix every entry in the face.
  const fixed: [number, number][] = [];
  for (let j = 1; j < rank && kind === "point"; j++)
    for (let i = 0; i <= j; i++) fixed.push([i, j]);
  A.push(...drawMatrices(recipe, recipe.constraints - A.length, fixed, random));

  const b = A.map((M) => innerWithDiagonal(M, weights));
  // Then A₂ − A₁/2 is positive definite, and its right-hand side is negative.
  if (kind === "infeasible") b[1] = Math.floor(b[0] / 4);
  return { C: [], A, b, weights };
}

/**
 * C − Aᵀy ⪰ 0. Every Aᵢ has trace 0, which is Assumption 2.1(a), and a weighted trace of 0 over the
 * exposed rows, where a feasible matrix must therefore vanish.
 */
function plantLmi(recipe: Recipe, weights: number[], random: Random): Planted {
  const { kind, order, rank, constraints } = recipe;
  const A: Sparse[] = [];
  // A direction within the face, which makes the feasible set more than a point.
  if (kind === "face" && rank > 1) A.push([[0, 1, 1]]);
  // Ties the row between to the corner, in Y and so in a dual solution.
  if (kind === "no-strict-complementarity")
    A.push([
      [rank, rank, 1],
      [0, order - 1, 1],
      [0, 0, -1],
    ]);
  A.push(...drawMatrices(recipe, constraints - A.length, [], random));

  // In the infeasible kind, every C − Aᵀy has a negative trace.
  const C = diagonal(0, rank, (i) => (kind === "infeasible" ? -weights[i] : weights[i]));
  for (const M of A) C.push(...times(random.nonzero(1), M));
  return { C, A, b: A.map(() => 0), weights };
}

/** Random matrices, each with a place that no other has, which makes them independent. */
function drawMatrices(
  recipe: Recipe,
  count: number,
  first: [number, number][],
  random: Random,
): Sparse[] {
  const { kind, order, rank, draw } = recipe;
  const entry = () => random.nonzero(LARGEST_ENTRY[draw]);
  const taken = new Set<number>();
  if (kind === "face" && rank > 1) taken.add(1);
  if (kind === "no-strict-complementarity") taken.add(order - 1);
  const freePlace = (): [number, number] | undefined => {
    const [i, j] = [random.below(order), random.below(order)];
    return i < j && !taken.has(i * order + j) && (kind !== "point" || j >= rank)
      ? [i, j]
      : undefined;
  };
  const places = [...first];
  while (places.length < count) {
    const place = freePlace();
    if (!place) continue;
    taken.add(place[0] * order + place[1]);
    places.push(place);
  }

  const drawDiagonal = (draw === "generic" ? genericDiagonals : classicDiagonals)(recipe, random);
  return places.map((own, k) => {
    const M: Sparse = [[...own, entry()]];
    // Half of the draws fall below the diagonal.
    for (let attempt = 0; attempt < 2 * EXTRA_ENTRIES; attempt++) {
      const place = freePlace();
      if (place) M.push([...place, entry()]);
    }
    return [...M, ...drawDiagonal(k < first.length)];
  });
}

/** Draws one matrix's diagonal. That of a matrix which fixes an entry must stay out of the face. */
type DrawDiagonal = (fixesEntry: boolean) => Sparse;

/** With trace 0 over the face, and over the exposed rows. */
function classicDiagonals(recipe: Recipe, random: Random): DrawDiagonal {
  const { kind, zero, order, rank } = recipe;
  const parts = [
    [0, kind === "point" && zero === "C" ? 0 : rank],
    [firstExposed(recipe), order],
  ].filter(([from, to]) => from < to);
  return () =>
    parts.flatMap(([from, to]): Sparse => {
      const [i, j] = [from + random.below(to - from), from + random.below(to - from)];
      const value = random.nonzero(LARGEST_ENTRY.classic);
      return [
        [i, i, value],
        [j, j, -value],
      ];
    });
}

/** With no trace of 0 that the kind does not need, so that neither solution is a projection. */
function genericDiagonals(recipe: Recipe, random: Random): DrawDiagonal {
  const { zero, order, rank } = recipe;
  const from = firstExposed(recipe);
  const dualWeights = unequalWeights(order - from, random);
  const entry = () => random.nonzero(LARGEST_ENTRY.generic);
  const at = (row: number, value: number): Sparse[number] => [row, row, value];
  const exposedRow = () => from + random.below(order - from);
  if (zero === "C")
    return (fixesEntry) => [
      ...(fixesEntry ? [] : [at(random.below(rank), entry())]),
      ...(from < order ? [at(exposedRow(), entry())] : []),
    ];
  return () => {
    const M = [at(random.below(rank), entry())];
    if (from < order) {
      const [i, j, factor] = [exposedRow(), exposedRow(), random.nonzero(2)];
      M.push(at(i, factor * dualWeights[j - from]), at(j, -factor * dualWeights[i - from]));
    }
    return [...M, at(random.below(rank), -M.reduce((trace, [, , value]) => trace + value, 0))];
  };
}

function firstExposed({ kind, rank }: Recipe): number {
  return kind === "no-strict-complementarity" ? rank + 1 : rank;
}

function diagonal(from: number, to: number, valueAt: (row: number) => number): Sparse {
  return Array.from({ length: to - from }, (_, k) => [from + k, from + k, valueAt(from + k)]);
}

export function innerWithDiagonal(M: Sparse, weights: number[]): number {
  return M.reduce((sum, [i, j, value]) => sum + (i === j ? value * (weights[i] ?? 0) : 0), 0);
}

export function times(factor: number, M: Sparse): Sparse {
  return M.map(([i, j, value]) => [i, j, factor * value]);
}
