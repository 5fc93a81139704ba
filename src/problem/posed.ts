import { type Convention, PAPER_CONVENTION } from "./convention.ts";
import type { Problem } from "./problem.ts";

/** What the solver is given: the pair (1)–(2), and how to speak of it. */
export interface Posed {
  problem: Problem;
  convention: Convention;
  /** Anything about the reading that could make an answer mislead. */
  warnings: string[];
}

/** A problem that comes from no file, in the paper's own terms. */
export function inPaperTerms(problem: Problem): Posed {
  return { problem, convention: PAPER_CONVENTION, warnings: [] };
}
