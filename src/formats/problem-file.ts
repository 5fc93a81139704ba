import type { ConicProgram } from "../conic/program.ts";
import type { Decimal } from "../problem/decimal.ts";
import type { WrittenPoint } from "../problem/exact.ts";
import type { Options } from "../problem/options.ts";
import type { Outcome, RunControls } from "../problem/outcome.ts";
import type { Point } from "../problem/point.ts";
import { inPaperTerms, type Posed } from "../problem/posed.ts";
import type { Problem } from "../problem/problem.ts";
import type { Result } from "../problem/result.ts";
import type { MatValue } from "./mat/values.ts";

/** What a reader makes of a file. */
export interface ProblemFile extends Posed {
  /** The format's name, for people. */
  format: string;
  /** For an input whose answer is more than one solve of `problem`, such as a model. */
  driver?: (options: Options, controls: RunControls) => Promise<Outcome>;
  /** For a file whose variables and cones are not simply those of `problem`. */
  statement?: Statement;
  /** Where real blocks were recognised as Hermitian: the same file, for a point that need not be so. */
  withBlocksAsGiven?: () => ProblemFile;
  /** A model as it was posed before there were exponential cones, for a solution from then. */
  withApproximateLogarithms?: () => Promise<ProblemFile>;
}

/** The problem as its file states it. Each `Point` is one of the `Problem` that was made of it. */
export interface Statement {
  /** `isSymmetric` is for a format with no other cones, in which a model's logarithms are approximated. */
  exported(isSymmetric?: boolean): Exported;
  /** A .sol file. `isRay` marks a certificate of infeasibility. */
  solutionText(point: Point, isRay: boolean): Iterable<string>;
  /** The variables of a MAT-file. Without it, they are the blocks of the point. */
  solutionVariables?(point: Point, isRay: boolean): Record<string, MatValue>;
  /** The same vectors as text, with every digit of the point. */
  solutionDigits?(point: Point, isRay: boolean): Record<string, string[]>;
  /** The reverse of `solutionText`. */
  readPoint(name: string, bytes: Buffer, purpose: "start" | "check"): WrittenPoint;
}

/** What another format is written from. */
export interface Exported extends Pick<Posed, "problem" | "convention"> {
  /** For a format that can hold it as it is. */
  program?: ConicProgram;
  /** In SDPA, a quadratic cone is cut into pieces of this length. */
  pieceLength?: number;
  /** How it differs from a model. */
  notes?: string[];
  /** Where it is not even equivalent. */
  approximations?: string[];
  /** A model's real variables at this y. */
  variablesAt?: (y: readonly Decimal[]) => { name: string; rows: Decimal[][] }[];
}

/** A problem that comes from no file, in the paper's own terms. */
export function pairFile(problem: Problem): ProblemFile {
  return { format: "arrays", ...inPaperTerms(problem) };
}

/** Whether the point that comes with a result is a ray. */
export function isCertificate({ status }: Result): boolean {
  return status === "primal_infeasible" || status === "dual_infeasible";
}

export const RELAXED_INTEGERS =
  "The file marks integer variables. This is its continuous relaxation.";
