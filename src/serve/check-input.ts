import { z } from "zod";
import { InputError } from "../problem/input-error.ts";
import type { FileRecipe } from "../run/request.ts";
import type { SolveInput } from "./messages.ts";

const [bytes, numbers, indices] = [
  z.instanceof(Uint8Array),
  z.instanceof(Float64Array),
  z.instanceof(Int32Array),
];
const size = z.int().nonnegative();

const file = z.strictObject({
  name: z.string(),
  bytes: bytes.optional(),
  path: z.string().optional(),
  siblings: z.array(z.tuple([z.string(), bytes])).optional(),
});

const conic = z.strictObject({
  ...{ name: z.string().optional(), c: numbers, constant: z.number().optional(), b: numbers },
  maximise: z.boolean().optional(),
  A: z.strictObject({ rows: indices, columns: indices, values: numbers }),
  cones: z
    .strictObject({
      zero: size,
      nonnegative: size,
      quadratic: z.array(size),
      rotated: z.array(z.int().min(2)),
      semidefinite: z.array(size),
    })
    .partial(),
});

const solveInput = z.strictObject({
  problem: z
    .strictObject({ file, conic, pair: z.looseObject({}), sdlcp: z.looseObject({}) })
    .partial()
    .refine((given) => Object.keys(given).length === 1, "expected either file or conic"),
  options: z.looseObject({}).optional(),
  rows: z.enum(["none", "live", "paced"]).optional(),
  verbose: z.boolean().optional(),
  watch: z.boolean().optional(),
  timed: z.boolean().optional(),
});

function check(schema: z.ZodType, input: unknown): unknown {
  const [issue] = schema.safeParse(input).error?.issues ?? [];
  if (issue) throw new InputError(`${issue.path.join(".") || "the input"}: ${issue.message}`);
  return input;
}

export const checkedFile = (input: unknown) => check(file, input) as FileRecipe;
export const checkedSolveInput = (input: unknown) => check(solveInput, input) as SolveInput;
