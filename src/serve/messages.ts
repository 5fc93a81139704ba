// The jobs of `conewalk serve`, as docs/protocol.md describes them.
import type { Options } from "../problem/options.ts";
import type { Block } from "../problem/problem.ts";
import type { Iteration } from "../problem/result.ts";
import type { Recipe, Request, RunEvent } from "../run/request.ts";

export interface ReadOutput {
  format: string;
  constraints: number;
  blocks: readonly Block[];
  warnings: string[];
  siblings: [name: string, bytes: Uint8Array][];
}

export interface ExecuteInput {
  request: Request;
  /** With `paced`, the solver waits for its caller after each row. */
  rows?: "none" | "live" | "paced";
  watch?: boolean;
}

/** A `finished` event has the solution, which is empty for a model: that has its `variables`. */
export type ServedEvent = RunEvent & { solution?: Record<string, SolutionPart> };

export interface SolveInput extends Omit<ExecuteInput, "request"> {
  problem: Recipe;
  options?: Partial<Options>;
  /** Whether the text of the command line's table and summary is sent too. */
  verbose?: boolean;
  /** Whether the result has a `timing`, as in a comparison. */
  timed?: boolean;
}

export type SolveProgress = { row: Iteration } | { text: string } | { notice: string };

/** A vector or a matrix by columns, or a list of them. */
export type SolutionPart =
  { dimensions: number[]; real: Float64Array; imaginary?: Float64Array } | SolutionPart[];
