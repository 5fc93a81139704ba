import { Decimal } from "./decimal.ts";
import { costEntryCount, type Problem } from "./problem.ts";

/** With C = 0 the question is whether an X exists. With b = 0, an LMI, it is whether a y does. */
export type FeasibilityKind = "C = 0" | "b = 0";

/** Undefined for an optimisation problem, and for one with neither b nor C, which 0 solves. */
export function feasibilityKind(problem: Problem): FeasibilityKind | undefined {
  if (isHomogeneous(problem)) return undefined;
  return !hasC(problem) ? "C = 0" : !hasB(problem) ? "b = 0" : undefined;
}

export function hasB({ b }: Problem): boolean {
  return b.some((value) => value !== 0);
}

export function hasC(problem: Problem): boolean {
  return costEntryCount(problem) > 0;
}

export function isHomogeneous(problem: Problem): boolean {
  return !hasB(problem) && !hasC(problem);
}

export function withoutB(problem: Problem): Problem {
  const { exact } = problem;
  return {
    ...problem,
    b: new Float64Array(problem.b.length),
    exact: exact && { b: () => Decimal.ZERO, value: (e) => exact.value(e) },
  };
}

export function withoutC(problem: Problem): Problem {
  const { exact } = problem;
  const skip = costEntryCount(problem);
  const { matrix, block, row, column, value } = problem.entries;
  const tail = (indices: Int32Array) => indices.subarray(skip);
  return {
    ...problem,
    entries: {
      matrix: tail(matrix),
      block: tail(block),
      row: tail(row),
      column: tail(column),
      value: value.subarray(skip),
    },
    exact: exact && { b: (i) => exact.b(i), value: (e) => exact.value(e + skip) },
  };
}
