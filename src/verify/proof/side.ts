import { diagonalLength, isFree } from "../../cones/kinds.ts";
import { Decimal } from "../../problem/decimal.ts";
import { exactNumbers } from "../../problem/exact.ts";
import { Packing } from "../../problem/point.ts";
import type { Problem } from "../../problem/problem.ts";
import type { Affine } from "./affine.ts";
import { spend } from "./effort.ts";

export type SideName = "X" | "y";

/** One of the two problems, or with τ = 0 its rays, as affine functions of X or of y. */
export interface Side {
  name: SideName;
  packing: Packing;
  /** An entry of the matrix that must be semidefinite: X, or τC − Aᵀy. */
  entry(index: number): Affine;
  /** These must be zero: A(X) − τb, or the free blocks of τC − Aᵀy. */
  equations: Affine[];
  /** ⟨C, X⟩ or bᵀy */
  objective: Affine;
  /** Whether its points have more digits than a double, and may be as near the boundary. */
  isFine?: boolean;
}

const ONE = new Decimal(1n, 0);
const empty = (): Affine => ({ constant: Decimal.ZERO, terms: [] });

export function sideOf(problem: Problem, name: SideName, tau: 0 | 1): Side {
  return (name === "X" ? sideOfX : sideOfY)(problem, tau);
}

function sideOfX(problem: Problem, tau: 0 | 1): Side {
  const { matrix, block, row, column } = problem.entries;
  const exact = exactNumbers(problem);
  const packing = new Packing(problem.blocks);
  const [objective, ...equations] = [empty(), ...Array.from(problem.b, empty)];
  if (tau) equations.forEach((equation, i) => (equation.constant = exact.b(i).negated()));
  matrix.forEach((i, e) => {
    spend(1);
    const value = exact.value(e);
    (i === 0 ? objective : equations[i - 1]).terms.push({
      index: packing.index(block[e], row[e], column[e]),
      coefficient: row[e] === column[e] ? value : value.plus(value),
    });
  });
  const entry = (index: number) => ({ ...empty(), terms: [{ index, coefficient: ONE }] });
  return { name: "X", packing, entry, equations, objective };
}

function sideOfY(problem: Problem, tau: 0 | 1): Side {
  const { matrix, block, row, column } = problem.entries;
  const exact = exactNumbers(problem);
  const packing = new Packing(problem.blocks);
  const slack = new Map<number, Affine>();
  const equations: Affine[] = [];
  matrix.forEach((i, e) => {
    spend(1);
    const index = packing.index(block[e], row[e], column[e]);
    let entry = slack.get(index);
    if (!entry) {
      slack.set(index, (entry = empty()));
      if (isFree(problem.blocks[block[e]])) equations.push(entry);
    }
    if (i > 0) entry.terms.push({ index: i - 1, coefficient: exact.value(e).negated() });
    else if (tau) entry.constant = exact.value(e);
  });
  const terms = Array.from(problem.b, (_, index) => ({ index, coefficient: exact.b(index) }));
  const entry = (index: number) => slack.get(index) ?? empty();
  return { name: "y", packing, entry, equations, objective: { ...empty(), terms } };
}

/** The packed indices of the diagonal entries that must not be negative. */
export function diagonalOf(packing: Packing): number[] {
  return packing.blocks.flatMap((block, k) =>
    Array.from({ length: diagonalLength(block) }, (_, i) => packing.index(k, i, i)),
  );
}
