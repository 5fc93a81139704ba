// The jobs of `conewalk serve`, as docs/protocol.md describes them.
import type { Entrant } from "../compare.ts";
import type { Options } from "../problem/options.ts";
import type { Block, Problem } from "../problem/problem.ts";
import type { Iteration, Result } from "../problem/result.ts";
import type { Sdlcp } from "../problem/sdlcp.ts";

/** A file, by its content or its path. Its siblings are the data and function files that it uses. */
export interface FileRecipe {
  name: string;
  bytes?: Uint8Array;
  path?: string;
  siblings?: [name: string, bytes: Uint8Array][];
}

/** Minimise or `maximise` cᵀx + constant with b − Ax in the cones. A's entries are counted from 0. */
export interface ConicRecipe {
  name?: string;
  maximise?: boolean;
  c: Float64Array;
  constant?: number;
  b: Float64Array;
  A: { rows: Int32Array; columns: Int32Array; values: Float64Array };
  cones: {
    zero?: number;
    nonnegative?: number;
    quadratic?: number[];
    rotated?: number[];
    semidefinite?: number[];
  };
}

/** All that a worker needs to make a problem. The last two are the library's own, and come checked. */
export type Recipe =
  { file: FileRecipe } | { conic: ConicRecipe } | { pair: Problem } | { sdlcp: Sdlcp };

export interface ReadOutput {
  format: string;
  constraints: number;
  blocks: readonly Block[];
  warnings: string[];
  siblings: NonNullable<FileRecipe["siblings"]>;
}

export interface SolveInput {
  problem: Recipe;
  options?: Partial<Options>;
  /** With `paced`, the solver waits for its caller after each row. */
  rows?: "none" | "live" | "paced";
  /** Whether the text of the command line's table and summary is sent too. */
  verbose?: boolean;
  watch?: boolean;
  /** Whether the result has a `timing`, as in a comparison. */
  timed?: boolean;
}

export interface RepeatInput {
  problem: Recipe;
  entrants: Entrant[];
}

export type SolveProgress = { row: Iteration } | { text: string } | { notice: string };

/** A vector or a matrix by columns, or a list of them. */
export type SolutionPart =
  { dimensions: number[]; real: Float64Array; imaginary?: Float64Array } | SolutionPart[];

export interface SolveOutput {
  result: Result;
  /** Empty for a model, whose `variables` are in the result. */
  solution: Record<string, SolutionPart>;
}
