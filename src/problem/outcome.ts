import type { AnyPoint } from "./factored-point.ts";
import type { InputError } from "./input-error.ts";
import type { Point } from "./point.ts";
import type { Iteration, Result } from "./result.ts";
import type { StepFacts } from "./rule.ts";

/** All that a run asks of an `AbortSignal`. */
export interface StopSignal {
  readonly aborted: boolean;
}

/** Keeps a run's checkpoints, which are plain data. */
export interface Keeper {
  /** The one to resume from. */
  saved?: object;
  isDue(): boolean;
  save(checkpoint: object): void;
}

/** How a caller watches and steers a run. */
/** A point of a presolved problem, with the penalty σ that suited it. */
export interface WarmStart {
  point: Point;
  penalty: number;
}

export interface RunControls {
  /** A start for the problem as given, with τ = 1 and κ = ⟨X, Y⟩ / n. */
  initial?: Point;
  /** Stops the run within an iteration, or sooner if the addon hears of it too, with the status `cancelled`. */
  signal?: StopSignal;
  /**
   * Called for each row of the main run, with its place in `iterations`. `readPoint` gives the
   * iterate over τ, for the problem as given, and works only during the call. Time spent here is
   * not counted as the solver's.
   */
  onIteration?: (row: Iteration, readPoint: () => Point, index: number) => void;
  /** Called with a phrase such as "Finding a feasible start", when other work begins. */
  onActivity?: (activity: string) => void;
  /** Called from inside a long iteration, with its phase and how far it has got. */
  onProgress?: (progress: string) => void;
  /** Chooses each predictor step of the paper's method, off the clock. Undefined leaves it to `step`. */
  rule?: { name: string; choose(facts: StepFacts, readPoint: () => Point): unknown };
  keeper?: Keeper;
  /** Where a first-order run of a like problem ended, which such a run may start from, and replaces. */
  warmth?: { last?: WarmStart };
  /** Called with what a script prints. */
  onOutput?: (text: string) => void;
}

/** Why a ray says less than its status does. */
export type Caveat =
  /** There is a vast solution, which the rounding of the data to double can account for. */
  | "rounding"
  /** A second run found neither a ray nor a solution. */
  | "unconfirmed"
  /** The dual problem is infeasible, but no direction improves the objective for ever. */
  | "limit";

export interface Outcome<P extends AnyPoint = Point> {
  result: Result;
  /** The solution, the certificate of infeasibility, or else the best iterate. */
  point: P;
  caveat?: Caveat;
  /** What stopped a script after the solves that `result` holds. */
  fault?: InputError;
}

/** One whose point is as its engine left it. */
export type AnyOutcome = Outcome<AnyPoint>;
