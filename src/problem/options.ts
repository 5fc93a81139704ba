export const METHODS = [
  "auto",
  "interior-point",
  "superlinear",
  "mehrotra",
  "augmented-lagrangian",
  "low-rank",
] as const;
export const DIRECTIONS = ["hkm", "nt", "dual-hkm", "aho"] as const;
export const STEP_RULES = ["auto", "longest", "safe"] as const;
export const STARTS = ["auto", "feasible", "default"] as const;
export const PRECISIONS = ["auto", "double", "double-double", "quad-double"] as const;
export const FORMS = ["sdp", "sdlcp"] as const;

export type MethodChoice = (typeof METHODS)[number];
export type MethodName = Exclude<MethodChoice, "auto" | "interior-point">;
export type EngineName = Exclude<MethodChoice, "auto" | "superlinear" | "mehrotra">;
export type Direction = (typeof DIRECTIONS)[number];
export type StepRule = (typeof STEP_RULES)[number];
export type StartChoice = (typeof STARTS)[number];
export type PrecisionChoice = (typeof PRECISIONS)[number];
export type Precision = Exclude<PrecisionChoice, "auto">;
export type Form = (typeof FORMS)[number];

/** How many doubles make one number. */
export const LIMBS: Record<Precision, number> = { double: 1, "double-double": 2, "quad-double": 4 };

/** The relative rounding error, roughly. */
export const EPSILON: Record<Precision, number> = {
  double: 1e-16,
  "double-double": 1e-32,
  "quad-double": 1e-64,
};

export interface Options {
  method: MethodChoice;
  direction: Direction;
  /** The predictor step of `superlinear`. */
  step: StepRule;
  /** The widths of the two neighbourhoods of `superlinear`. */
  beta1: number;
  beta2: number;
  /** Corrector steps in each iteration of `superlinear`; the paper takes one. */
  correctors: number;
  /** `feasible` is the paper's start, found by an auxiliary run. */
  start: StartChoice;
  /** `sdlcp` runs Algorithm 4.2 on the embedding (25)–(26). */
  form: Form;
  precision: PrecisionChoice;
  presolve: boolean;
  /** Whether to prove the answer, rounding errors included. */
  verify: boolean;
  /** The largest DIMACS error that counts as solved. */
  tolerance: number;
  maxIterations: number;
  /** In seconds; null for none. */
  timeLimit: number | null;
  /** In bytes; null for all that the machine or the container has. */
  memoryLimit: number | null;
  /** The most to use; null for one on each core. */
  threads: number | null;
}

export const DEFAULT_OPTIONS: Readonly<Options> = {
  method: "auto",
  direction: "hkm",
  step: "auto",
  beta1: 0.25,
  beta2: 0.41,
  correctors: 1,
  start: "auto",
  form: "sdp",
  precision: "auto",
  presolve: true,
  verify: false,
  tolerance: 1e-7,
  maxIterations: 500,
  timeLimit: null,
  memoryLimit: null,
  threads: null,
};

/**
 * Whether a run needs its quadratic objective as cones. A sum of squares is no symmetric cone, and
 * holds square roots in double, which are good for a tolerance of about 1e-14.
 */
export function needsCones({ verify, method, form, tolerance }: Options): boolean {
  return verify || method === "superlinear" || form === "sdlcp" || tolerance < 1e-14;
}

/** Whether the choice between the two interior-point methods is left to the solver. */
export function leavesMethodOpen({ method }: { method: unknown }): boolean {
  return method === "auto" || method === "interior-point";
}

export const allowsPaper = (options: { method: unknown }) =>
  leavesMethodOpen(options) || options.method === "superlinear";

/** Whether a search direction means anything to the method. */
export function hasDirection({ method }: { method: unknown }): boolean {
  return method !== "augmented-lagrangian" && method !== "low-rank";
}

/** Left to choose, a run goes by the engine that it `ran`, or else by interior point. */
export function asItRan<T extends { method?: unknown }>(options: T, ran?: MethodName): T {
  const isOtherEngine = options.method === "auto" && ran && !hasDirection({ method: ran });
  return isOtherEngine ? { ...options, method: ran } : keptToInterior(options);
}

/** For a run whose direction was named or is compared, which only interior point can honour. */
export function keptToInterior<T extends { method?: unknown }>(options: T): T {
  return (options.method ?? "auto") === "auto" ? { ...options, method: "interior-point" } : options;
}

/** The options of each run in a comparison: each method, in each direction if it has any. */
export function comparisons<T extends { method?: MethodChoice }>(
  options: T,
  methods: readonly MethodChoice[] = [options.method ?? "auto"],
  directions?: readonly Direction[],
): (T & { direction?: Direction })[] {
  return methods.flatMap((method) =>
    directions && hasDirection({ method })
      ? Array.from(directions, (direction) => keptToInterior({ ...options, method, direction }))
      : { ...options, method },
  );
}
