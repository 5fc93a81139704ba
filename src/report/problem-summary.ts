import type { Convention } from "../problem/convention.ts";
import type { Block } from "../problem/problem.ts";

export interface ProblemSummary {
  kind: "optimisation" | "feasibility" | "complementarity";
  /** Which of C and b is zero, in a feasibility problem. */
  zero: "C" | "b" | null;
  /** m and n. */
  constraints: number;
  order: number;
  /** In the upper triangles of C and all the Aᵢ. */
  nonzeros: number;
  /** Blocks of one kind and order are counted together, largest first. */
  blocks: (Block & { count: number })[];
  convention: Convention;
  /** Rows of a square picture of X's shape, in which each character is from `SPARSITY_CELL`. */
  sparsity: string[];
}

export const SPARSITY_CELL = { outside: " ", zero: ".", cost: "c", constraint: "a", both: "b" };
