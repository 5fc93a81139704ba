// The jobs of `conewalk serve`, as docs/protocol.md describes them.
import { z } from "zod";
import { InputError } from "../problem/input-error.ts";
import { DIRECTIONS } from "../problem/options.ts";
import type { ProblemRecord } from "../report/report.ts";
import { conicRecipe } from "../run/conic-file.ts";
import type { Request, RunEvent } from "../run/request.ts";

const bytes = z.instanceof(Uint8Array);
const [flag, anything] = [z.boolean().optional(), z.looseObject({})];

export const readInput = z.strictObject({
  name: z.string(),
  bytes: bytes.optional(),
  path: z.string().optional(),
  siblings: z.array(z.tuple([z.string(), bytes])).optional(),
});

export const solveInput = z.strictObject({
  problem: z
    .strictObject({ file: readInput, conic: conicRecipe, pair: anything, sdlcp: anything })
    .partial()
    .refine((given) => Object.keys(given).length === 1, "expected either file or conic"),
  options: anything.default({}),
  /** With `paced`, the solver waits for its caller after each row. */
  rows: z.enum(["none", "live", "paced"]).default("none"),
  ...{ verbose: flag, watch: flag, timed: flag, certificate: flag, digits: flag },
  /** Whether each row comes with its iterate. */
  iterates: flag,
  /** The id of an earlier run of this process, on a problem with the same pattern. */
  warmStart: z.string().optional(),
  /** Files for the solution. */
  solutions: z.array(z.string()).default([]),
});
export type SolveInput = z.infer<typeof solveInput>;

export const compareInput = solveInput.omit({ solutions: true, warmStart: true }).extend({
  directions: z
    .array(z.enum(DIRECTIONS))
    .min(1)
    .default([...DIRECTIONS]),
  steps: z.array(z.unknown()).min(1).optional(),
});

export const narrowInput = z.strictObject({ members: z.array(z.int()) });

export function checked<Input>(schema: z.ZodType<Input>, input: unknown): Input {
  const { data, error } = schema.safeParse(input);
  if (!error) return data;
  throw new InputError(
    `${error.issues[0].path.join(".") || "the input"}: ${error.issues[0].message}`,
  );
}

export type ExecuteInput = Pick<SolveInput, "rows" | "watch" | "digits" | "iterates"> & {
  request: Request;
};

/** A `finished` event has the solution, which is empty for a model: that has its `variables`. */
export type ServedEvent = RunEvent & {
  solution?: Record<string, SolutionPart>;
  problem?: ProblemRecord;
  iterate?: ServedIterate;
  digits?: Record<string, string[]>;
};

export interface ServedIterate {
  tau: number;
  kappa: number;
  parts: Record<string, SolutionPart>;
}

/** A vector or a matrix by columns, or a list of them. */
export type SolutionPart =
  | {
      dimensions: number[];
      real: Float64Array;
      imaginary?: Float64Array;
      realText?: string[];
      imaginaryText?: string[];
    }
  | SolutionPart[];
