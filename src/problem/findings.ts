/** One constraint of a model. A chain gives one for each link, and a loop one for each pass. */
export interface ConstraintFinding {
  line: number;
  /** As written, on one line. */
  text: string;
  /** The loop counters at the time, such as "i = 2"; empty outside loops. */
  context: string;
  kind: "matrix" | "entrywise" | "equality";
  strict: boolean;
  /**
   * The smallest eigenvalue, or entry, of the greater side minus the lesser: positive when the
   * inequality holds strictly. For an equality, minus its largest residual. Null without a solution.
   */
  margin: number | null;
}

/** A constraint that a certificate of infeasibility uses. */
export interface Conflict extends Pick<ConstraintFinding, "line" | "text" | "context"> {
  /** Its place in `constraints`. */
  constraint: number;
  /** Its part of the certificate's weight. The parts add up to 1. */
  share: number;
}

export interface BisectionStep {
  value: number;
  outcome: "feasible" | "infeasible" | "inconclusive";
  /** The bracket after this step. An inconclusive step leaves it as it was. */
  lower: number;
  upper: number;
}

export interface Bisection {
  /** The name after `bisect`. */
  name: string;
  /** The last bracket. */
  lower: number;
  upper: number;
  steps: BisectionStep[];
}

/** What a result says beyond the usual, when its problem came from a model. */
export interface ModelFindings {
  /** Name to number, or to an array of rows. Empty without a solution. */
  variables: Record<string, number | number[][]>;
  /** Beyond double precision: the declared real variables again, in decimals. */
  variablesText?: Record<string, string | string[][]>;
  /** JSON has null for Inf and NaN alike. So for each variable with an infinite entry: 1, −1, or 0 where finite or NaN. */
  infinite?: Record<string, number | number[][]>;
  constraints: ConstraintFinding[];
  /** For an infeasible model, the constraints that cannot hold together. Otherwise empty. */
  conflicts: Conflict[];
  bisection?: Bisection;
  /** What the script printed. */
  output: string;
}
