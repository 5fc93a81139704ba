import { convert } from "../formats/convert.ts";
import type { Target } from "../formats/targets.ts";
import { PAPER_CONVENTION, SDPA_CONVENTION } from "../problem/convention.ts";
import { EntryList } from "../problem/entry-list.ts";
import type { Problem } from "../problem/problem.ts";
import { innerWithDiagonal, plant, type Sparse, times } from "./plant.ts";
import { Random } from "./random.ts";
import { type Recipe, recipeCommand, recipeName } from "./recipe.ts";

/** How many of the first matrices carry the planted structure, at most. */
const TELLING = 3;
const ROTATION_ROUNDS = 2;

/**
 * A feasibility problem that meets Assumption 2.1. All its numbers are whole, so it is of its kind
 * exactly, in every precision. Mixing the equations and changing the basis hide the structure.
 */
export function generate(recipe: Recipe): Problem {
  const random = new Random(recipe.seed);
  const { C, A, b } = plant(recipe, random);
  for (let i = 0; i < Math.min(TELLING, A.length - 1); i++) {
    const [other, sign] = [i + 1 + random.below(A.length - i - 1), random.nonzero(1)];
    A[i] = [...A[i], ...times(sign, A[other])];
    b[i] += sign * b[other];
  }

  const rotations = Array.from({ length: ROTATION_ROUNDS }, () =>
    drawRotation(recipe.order, random),
  );
  const list = new EntryList();
  [C, ...A].forEach((M, matrix) => {
    for (const [i, j, value] of rotations.reduce(congruent, M)) list.add(matrix, 0, i, j, value);
  });
  return {
    blocks: [{ kind: "semidefinite", order: recipe.order }],
    b: Float64Array.from(b),
    entries: list.toEntries(),
  };
}

/** The problem as a file, which says how to make it again. */
export function generatedFile(recipe: Recipe, target: Target) {
  const convention = target.startsWith("sdpa") ? SDPA_CONVENTION : PAPER_CONVENTION;
  const file = { format: "generated", problem: generate(recipe), convention, warnings: [] };
  return convert(file, target, recipeCommand(recipe));
}

/** The SDPA file that `conewalk generate` would write, with a name for it. */
export function generatedInput(recipe: Recipe): { name: string; bytes: Buffer } {
  const pieces = Array.from(generatedFile(recipe, "sdpa").chunks, (chunk) => Buffer.from(chunk));
  return { name: `${recipeName(recipe)}-seed${recipe.seed}.dat-s`, bytes: Buffer.concat(pieces) };
}

/**
 * Whether the random matrices cannot tell the planted solution from a projection. The paper's
 * iterates are then the same whatever those matrices are.
 */
export function isDegenerate(recipe: Recipe): boolean {
  if (recipe.draw === "generic" || recipe.kind === "infeasible") return false;
  const { weights, A } = plant(recipe, new Random(recipe.seed));
  if (recipe.zero === "b") return weights.every((weight) => weight === weights[0]);
  return A.slice(1).every((M) => innerWithDiagonal(M, weights) === 0);
}

/** The nonzeros of each column. */
type Columns = [row: number, value: number][][];

/** Pairs the rows at random, and turns each pair by √5 times a rotation. */
function drawRotation(order: number, random: Random): Columns {
  const rows = random.permutation(order);
  const columns: Columns = Array.from({ length: order }, (_, i) => [[i, 2]]);
  for (let k = 1; k < order; k += 2) {
    columns[rows[k - 1]].push([rows[k], 1]);
    columns[rows[k]].push([rows[k - 1], -1]);
  }
  return columns;
}

/** T M Tᵀ */
function congruent(M: Sparse, T: Columns): Sparse {
  const image: Sparse = [];
  for (const [i, j, value] of M)
    for (const [p, left] of T[i])
      for (const [q, right] of T[j])
        if (i !== j) image.push([p, q, (p === q ? 2 : 1) * left * right * value]);
        else if (p <= q) image.push([p, q, left * right * value]);
  return image;
}
