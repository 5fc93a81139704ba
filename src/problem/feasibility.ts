import { isSquares } from "../cones/kinds.ts";
import { withNumbers } from "./exact.ts";
import { type Block, costEntryCount, type Problem } from "./problem.ts";

/** With C = 0 the question is whether an X exists. With b = 0, an LMI, it is whether a y does. */
export type FeasibilityKind = "C = 0" | "b = 0";

/** Undefined for an optimisation problem, and for one with neither b nor C, which 0 solves. */
export function feasibilityKind(problem: Problem): FeasibilityKind | undefined {
  if (isHomogeneous(problem)) return undefined;
  return !hasC(problem) ? "C = 0" : !hasB(problem) ? "b = 0" : undefined;
}

/** Whether (2) has an objective. A sum of squares gives one to both sides. */
export function hasB({ b, blocks }: Problem): boolean {
  return b.some((value) => value !== 0) || blocks.some(isSquares);
}

export function hasC(problem: Problem): boolean {
  return costEntryCount(problem) > 0 || problem.blocks.some(isSquares);
}

export function isHomogeneous(problem: Problem): boolean {
  return !hasB(problem) && !hasC(problem);
}

/** The constraints on y alone, to which a sum of squares adds none. */
export function withoutB(problem: Problem): Problem {
  const { blocks, entries } = problem;
  const isKept = (e: number) => !isSquares(blocks[entries.block[e]]);
  return { ...withNumbers(problem, isKept, () => false), blocks: blocks.map(withoutPenalty) };
}

/** The constraints on X alone. */
export function withoutC(problem: Problem): Problem {
  const isKept = (e: number) => problem.entries.matrix[e] > 0;
  const blocks = problem.blocks.map(withoutPenalty);
  return { ...withNumbers(problem, isKept, () => true), blocks };
}

const withoutPenalty = (block: Block): Block =>
  isSquares(block) ? { ...block, kind: "free" } : block;
