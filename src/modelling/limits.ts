import { PastLimit } from "./mistake.ts";

export const MODEL_LIMITS = {
  characters: 2_000_000,
  /** Of brackets, blocks, and operators in a row. */
  nesting: 250,
  /** Of functions inside each other. */
  calls: 100,
  solves: 10_000,
  /** Characters. The rest is left out. */
  output: 1_000_000,
  // The rest hold from one solve to the next.
  /** Of all loops together. */
  loopPasses: 1_000_000,
  /** In one array. */
  entries: 4_000_000,
  /** Scalar unknowns, over all variables. */
  unknowns: 200_000,
  constraints: 100_000,
  /** A unit of work is about one entry written, or four multiplications. */
  work: 200_000_000,
};

export const grouped = (count: number): string => count.toLocaleString("en-US");

// Interpreting pauses only to solve, so one meter serves every model.
let workLeft = MODEL_LIMITS.work;

export function resetWork(): void {
  workLeft = MODEL_LIMITS.work;
}

/** Called before the work, so that too much of it is refused at once. */
export function spend(work: number): void {
  workLeft -= work;
  if (workLeft < 0)
    throw new PastLimit(
      `the model needs more than the limit of ${grouped(MODEL_LIMITS.work)} operations; compute large data elsewhere, and load it`,
    );
}
