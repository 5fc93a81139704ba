import { InputError } from "../problem/input-error.ts";

export const KINDS = [
  "interior",
  "face",
  "point",
  "infeasible",
  "no-strict-complementarity",
] as const;
export const ZEROS = ["C", "b"] as const;
export const DRAWS = ["classic", "generic"] as const;

/** What to generate. The same recipe always gives the same problem. */
export interface Recipe {
  kind: (typeof KINDS)[number];
  /** With C = 0 the unknown is X. With b = 0 the problem is an LMI in y, whose matrix is Y. */
  zero: (typeof ZEROS)[number];
  /** n */
  order: number;
  /** m */
  constraints: number;
  /** The greatest rank of a feasible matrix. */
  rank: number;
  seed: number;
  /** A classic draw may be so symmetric that its iterates do not depend on the seed. */
  draw: (typeof DRAWS)[number];
}

export const MOST = { order: 2000, constraints: 20_000, seed: 2 ** 32 - 1 };

/** Fills in the defaults, and throws an `InputError` for sizes that the kind cannot have. */
export function completeRecipe(given: Partial<Recipe>): Recipe {
  const { kind = "face", zero = "C", order = 10, seed = 1, draw = "classic" } = given;
  requireRange("the seed", seed, 0, MOST.seed);
  requireRange("the order", order, 4, MOST.order);

  const hasFace = hasRank(kind);
  if (!hasFace && given.rank !== undefined)
    throw new InputError(`a problem of the kind ${kind} has no rank to choose`);
  const rank = given.rank ?? (!hasFace ? order : kind === "point" ? 1 : Math.floor(order / 2));
  if (hasFace)
    requireRange(
      `the rank, for order ${order},`,
      rank,
      1,
      order - (kind === "no-strict-complementarity" ? 2 : 1),
    );

  // Each random matrix needs a place above the diagonal to itself; see `drawMatrices`.
  const pairs = (n: number) => (n * (n - 1)) / 2;
  const least = kind === "point" && zero === "C" ? pairs(rank + 1) + 1 : 3;
  const room = pairs(order) - (kind === "point" && zero === "b" ? pairs(rank) : 0);
  const most = Math.min(room, MOST.constraints);
  if (least > most)
    throw new InputError(
      `a single point of rank ${rank} needs ${least} constraints, and order ${order} allows ${most}`,
    );
  const constraints = given.constraints ?? Math.min(Math.max(order, least), most);
  requireRange("the number of constraints, for this kind and size,", constraints, least, most);
  return { kind, zero, order, constraints, rank, seed, draw };
}

const hasRank = (kind: Recipe["kind"]) => kind !== "interior" && kind !== "infeasible";

/** The same for all its seeds. */
export function recipeName({ kind, zero, order, constraints, rank, draw }: Recipe): string {
  const parts = [kind, zero === "b" && "lmi", `n${order}`, `m${constraints}`];
  return [...parts, hasRank(kind) && `r${rank}`, draw === "classic" && draw]
    .filter(Boolean)
    .join("-");
}

/** What makes the problem again. */
export function recipeCommand(recipe: Recipe): string {
  const { kind, zero, order, constraints, rank, seed, draw } = recipe;
  const sizes = `-n ${order} -m ${constraints}${hasRank(kind) ? ` --rank ${rank}` : ""}`;
  return `conewalk generate FILE --kind ${kind} --zero ${zero} ${sizes} --draw ${draw} --seed ${seed}`;
}

function requireRange(what: string, value: number, least: number, most: number): void {
  if (!Number.isInteger(value) || value < least || value > most)
    throw new InputError(
      `${what} must be a whole number from ${least} to ${most}, but is ${value}`,
    );
}
