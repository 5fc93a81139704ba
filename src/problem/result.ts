import type { ModelFindings } from "./findings.ts";
import type { Direction, MethodName, Precision } from "./options.ts";

export type Status =
  | "solved"
  | "primal_infeasible"
  | "dual_infeasible"
  | "inaccurate"
  | "ill_posed"
  | "limit_reached"
  | "cancelled";

/** What a method reports about one of its iterations. All are null in row 0. */
export interface StepReport {
  /** With separate lengths for the two sides, the shorter. */
  alpha: number | null;
  /** 1 − α, which keeps its digits when α is near 1. */
  shortfall: number | null;
  /** The rest are for `superlinear` only. */
  alpha1?: number | null;
  alpha2?: number | null;
  shortfall1?: number | null;
  shortfall2?: number | null;
  delta?: number | null;
  centrality?: number;
  /** Under a rule of the user's own: the predictor's centring parameter, and the steps that followed it. */
  sigma?: number;
  correctors?: number;
}

/** Objectives, residuals and the gap are those of the iterate divided by τ. */
export interface Iteration extends StepReport {
  mu: number;
  muRatio: number | null;
  tau: number;
  kappa: number;
  objective: number;
  dualObjective: number;
  /** Relative, as in the DIMACS errors. */
  primalResidual: number;
  dualResidual: number;
  gap: number;
  seconds: number;
  precision: Precision;
  /** Of X, for a method that knows it. */
  rank?: number;
  /** In a run from a log, which may leave some out: the number of the iteration. */
  iteration?: number;
  /** Set where the run changed course, such as its precision, to a phrase that says how. */
  event?: string;
}

/** What the last values of μ show. */
export interface Convergence {
  /** The q of μₖ₊₁ ≈ c μₖ^q; null when there are too few iterations to tell. */
  order: number | null;
  /** Half the width of an 80% interval around it. Reports of older releases have none. */
  uncertainty?: number | null;
  /** False also where it is too soon to tell. */
  superlinear: boolean;
  description: string;
}

export interface Hypothesis {
  id: "feasibility" | "2.1a" | "2.1b" | "4.1" | "start";
  statement: string;
  status: "holds" | "fails" | "undecided";
  evidence: string;
  /** When Assumption 2.1(a) fails: the values of the direction of recession. */
  recession?: number[];
}

/** Whether Theorem 4.1 of the paper covers a run. */
export interface Theorem {
  status: "covered" | "not_covered" | "undecided";
  hypotheses: Hypothesis[];
}

/** Claims that hold for the numbers as written in the file, with all rounding accounted for. */
export interface Proof {
  /** Bounds on the optimum; null where unproven. */
  lower: number | null;
  upper: number | null;
  /** The same in decimals, with as many digits as the tolerance asks for. */
  lowerText?: string | null;
  upperText?: string | null;
  /** With a certificate: the same exactly, each as a whole number or p/q. */
  lowerExact?: string | null;
  upperExact?: string | null;
  /** With a certificate for a small model: its variables at the point that is proven feasible. */
  matrices?: ExactMatrix[];
  /** Each is true or, where unproven, null. */
  primalStrictlyFeasible: true | null;
  dualStrictlyFeasible: true | null;
  primalInfeasible: true | null;
  dualInfeasible: true | null;
  /** Whether the returned y itself, and not only a point near it, meets its inequalities strictly. */
  solutionStrictlyFeasible: true | null;
  /** The same in sentences, with the reason for whatever is unproven. */
  statements: string[];
  /** Those of the statements that give such a reason, by what they are about. */
  unproven: Partial<
    Record<"lower" | "upper" | "strictness" | "solution" | "infeasibility", string>
  >;
}

/** In fractions. A semidefinite one has its L diag(D) Lᵀ. */
export interface ExactMatrix {
  name: string;
  entries: string[][];
  L?: string[][];
  D?: string[];
}

/** Exact points of an SDPA problem. Every number is a whole number or p/q. See docs/certificates.md. */
export interface Certificate {
  formatVersion: 1;
  /** What is proven, in the terms of the input. */
  statements: string[];
  /** How the SDPA problem differs from the input. */
  notes: string[];
  /** ⟨F₀, Y⟩ and cᵀx */
  lower: string | null;
  upper: string | null;
  x: string[] | null;
  /** Each block is a list of rows, or one list if it is diagonal. */
  Y: (string[][] | string[])[] | null;
  xRay?: string[];
  YRay?: (string[][] | string[])[];
  /** The lines of the problem, where the input is no sparse SDPA file. */
  sdpa?: string[];
}

export interface Profile {
  /** Flops a second of a large matrix product, measured after the run. */
  productRate: number;
  /** `share` is the phase's own rate over that one. Only work in double is counted as flops. */
  phases: { name: string; seconds: number; flops: number; share: number }[];
}

/** A run's time in a comparison, in seconds. It leaves out presolve, which all the runs share. */
export interface Timing {
  median: number;
  least: number;
  most: number;
  repeats: number;
  /** Also left out: solves that confirm the answer, and have no rows. Older reports lack it. */
  checks?: number;
  /** Of the repeat whose time is the median. */
  phases: { name: string; seconds: number }[];
}

/** What repeating a run has found, with the time of each row in the median repeat. */
export interface Repeats {
  timing: Timing;
  rowSeconds: number[];
}

/** One solve call of a script. */
export interface SolveFinding extends Pick<
  Result,
  "status" | "objective" | "verdict" | "warnings" | "conflicts"
> {
  line: number;
  /** Left out for the last solve, whose iterations are the result's, and after the first 500. */
  iterations?: Iteration[];
}

/** Signs, and the words primal and dual, are those of the input's own format. */
export interface Result extends Partial<ModelFindings> {
  status: Status;
  verdict: string;
  objective: number | null;
  dualObjective: number | null;
  /** The same in decimals, with all the digits that the errors support. Older reports lack them. */
  objectiveText?: string | null;
  dualObjectiveText?: string | null;
  /** Of the returned point. For an infeasible problem, of the last iterate. */
  dimacs: number[];
  /** For an infeasible problem, how nearly the certificate holds; 0 is exact. */
  certificateError: number | null;
  /** The one that gave the answer. */
  method: MethodName;
  /** The name of the user's own step rule. */
  rule?: string;
  /** Why that method ran. */
  methodReason: string;
  direction: Direction;
  precision: Precision;
  start: "feasible" | "default" | "given";
  seconds: number;
  /** In bytes: what the run's choices were made for. Older reports lack it. */
  memoryLimit?: number;
  warnings: string[];
  /** What presolve did, in sentences. */
  presolve: string[];
  iterations: Iteration[];
  /** The run that looked for the paper's start, if there was one. */
  auxiliary?: { found: boolean; seconds: number; iterations: Iteration[] };
  convergence?: Convergence;
  /** For runs of `superlinear`. */
  theorem?: Theorem;
  proof?: Proof;
  /** For a script. The other keys describe the last of them. */
  solves?: SolveFinding[];
  /** In a comparison, where `seconds` is its median. */
  timing?: Timing;
  /**
   * For a run that was read from another `solver`'s log. It and its rows have only what the log does:
   * no options, method, direction, precision, start or DIMACS errors.
   */
  imported?: true;
  solver?: string;
  log?: { name: string; sha256: string };
  /** With `--profile`. */
  profile?: Profile;
}

export function isDefinite(status: Status): boolean {
  return status === "solved" || status === "primal_infeasible" || status === "dual_infeasible";
}

/** The iterations after the start. */
export function stepCount(rows: Iteration[] = []): number {
  return rows.at(-1)?.iteration ?? Math.max(0, rows.length - 1);
}

export function worstError(result: Result): number {
  return result.certificateError ?? Math.max(...result.dimacs.map(Math.abs));
}

export function retimed<Run extends Result>(run: Run, repeats?: Repeats | null): Run {
  if (!repeats) return run;
  const { timing, rowSeconds } = repeats;
  const iterations = run.iterations.map((row, k) => ({
    ...row,
    seconds: rowSeconds[k] ?? timing.median,
  }));
  return { ...run, timing, seconds: timing.median, iterations };
}
