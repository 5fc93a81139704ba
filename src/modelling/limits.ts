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

/** Units of work between two looks at the clock, which is a few milliseconds. */
const WORK_PER_LOOK = 50_000;

/** Counts a script's work from one solve to the next. `look` is called now and then, and may throw. */
export class Meter {
  private used = 0;
  private nextLook = WORK_PER_LOOK;

  constructor(private readonly look: () => void) {}

  spend(work: number): void {
    this.used += work;
    if (this.used > MODEL_LIMITS.work)
      throw new PastLimit(
        `the model needs more than the limit of ${grouped(MODEL_LIMITS.work)} operations; compute large data elsewhere, and load it`,
      );
    if (this.used < this.nextLook) return;
    this.nextLook = this.used + WORK_PER_LOOK;
    this.look();
  }
}

let running: Meter | undefined;

/** Charges `meter` for all that `work` spends. */
export function metered<T>(meter: Meter, work: () => T): T {
  const outer = running;
  running = meter;
  try {
    return work();
  } finally {
    running = outer;
  }
}

/** Called before the work, so that too much of it is refused at once. */
export function spend(work: number): void {
  running?.spend(work);
}
