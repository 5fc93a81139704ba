import type { Model } from "../native/addon.ts";
import type { Start, WorkspaceSetup } from "../native/open-workspace.ts";
import type { Workspace } from "../native/workspace.ts";
import type { Presolved } from "../presolve/presolve.ts";
import type { Precision } from "../problem/options.ts";
import type { Caveat } from "../problem/outcome.ts";
import type { Answer, examine } from "./answer.ts";
import type { Interruption } from "./limits.ts";
import type { Method } from "./methods/method.ts";
import type { Side, State } from "./state.ts";

/** A stretch of a run with one method, one model and one precision. */
export interface Leg {
  presolved: Presolved;
  method: Method;
  model: Model;
  precision: Precision;
  start: Start;
  /** The states that led to `start`, when this leg goes on from another. */
  history?: State[];
  /** Whether a leg in higher precision can take over, so that this one need not struggle. */
  hasSuccessor: boolean;
  /** Whether an earlier leg has failed. */
  isRetry?: boolean;
  /** The share of the tolerance that the leg goes for, if not all of it. */
  aim?: number;
  /** For long steps, the error at which the paper's method takes over, if it is to. */
  handOverAt?: number;
  /** For that finish, the course that it took over from. */
  longSteps?: Course;
  /** Whether a ray is followed for as long as it improves. */
  testsRay?: boolean;
  open?: (setup: WorkspaceSetup) => Workspace;
  /** Judges the points of a problem that is no SDP. */
  examine?: typeof examine;
}

export type Course = Omit<Leg, "hasSuccessor" | "isRetry">;

/** The answer to a problem whose faces were removed: ⟨C, X⟩, or the side that has no point. */
export type Reduced = { value: number } | { infeasible: Side };

export interface LegEnd {
  leg: Leg;
  answer: Answer;
  /** The states up to the one that `answer` comes from. */
  history: State[];
  /** For the paper's method and for a retry, the raw iterate that a firm answer comes from. */
  final?: Start;
  /** Why the leg ended without a firm answer, if it did. */
  stop?: Interruption | Stall;
  /** What an earlier leg found with the faces removed, and whether `answer` is at odds with it. */
  reduced?: Reduced;
  isContradicted?: boolean;
  /** Whether keeping the faces has been tried, and gave nothing better. */
  wasTriedWhole?: boolean;
  caveat?: Caveat;
  /** The second run by which a ray was questioned. */
  opinion?: LegEnd;
}

interface Stall {
  status: "stalled";
  reason: string;
  resume: Start;
  /** Whether τ and κ had both vanished by then. */
  collapsed: boolean;
}
