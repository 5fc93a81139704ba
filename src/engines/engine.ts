import type { Estimate, Work } from "../policy/engine-choice.ts";
import type { EngineName, Options } from "../problem/options.ts";
import type { Caveat, RunControls } from "../problem/outcome.ts";
import type { Posed } from "../problem/posed.ts";
import type { Result } from "../problem/result.ts";
import type { Answer, AnyAnswer } from "./answer.ts";
import type { Journal } from "./journal.ts";

/** One solve, as every engine is given it. They write to the one journal in turn. */
export interface Task {
  file: Posed;
  options: Options;
  controls: RunControls;
  journal: Journal;
  /** After a ray: whether the side that it says nothing about is feasible, if that is cheap to learn. */
  isOtherSideFeasible(ray: Answer): Promise<boolean | undefined>;
  /** False if the side that a ray rules out may be feasible but for cones in which it barely lies. */
  standsWithoutFlatCones(ray: Answer): Promise<boolean>;
}

export type HasFallenBehind = (work: Work) => boolean;

export type Care = "rough" | "close";

/** A way of solving. It is made for one task, so its estimate and its run can share their work. */
export interface Engine {
  readonly name: EngineName;
  /** True, or what it cannot take, as in "quadratic cones". */
  supports(): true | string;
  /** From the pattern alone. A `close` one may take as long as presolve and an ordering do. */
  estimate(care: Care): Estimate;
  /** It gives up once `hasFallenBehind` says so. */
  run(hasFallenBehind: HasFallenBehind): Promise<Finding>;
}

/** What an engine ends with. The answer has been judged on the data as they were given. */
export interface Finding {
  answer: AnyAnswer;
  report: Pick<
    Result,
    | ("status" | "verdict" | "warnings")
    | ("method" | "methodReason" | "precision" | "start")
    | ("presolve" | "auxiliary" | "convergence" | "theorem")
  >;
  caveat?: Caveat;
}
