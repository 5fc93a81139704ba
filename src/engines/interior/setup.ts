import type { Start, WorkspaceSetup } from "../../native/open-workspace.ts";
import type { Workspace } from "../../native/workspace.ts";
import type { Settings } from "../../policy/attempt.ts";
import type { Presolved } from "../../presolve/presolve.ts";
import type { Answer, examine } from "../answer.ts";
import type { Interruption } from "../limits.ts";
import type { Method } from "./methods/method.ts";
import type { State } from "./state.ts";

/** The problem, the method and the start that an attempt's settings stand for. */
export interface Setup {
  settings: Settings;
  presolved: Presolved;
  method: Method;
  start: Start;
  /** The states that led to `start`, when this attempt goes on from another. */
  history?: State[];
  /** For a finish, how many of those were long steps. */
  handedOverAfter?: number;
  /** Whether an attempt in more digits can take over, so that this one need not struggle. */
  hasSuccessor?: boolean;
  mostIterations?: number;
  open?: (setup: WorkspaceSetup) => Workspace;
  /** Judges the points of a problem that is no SDP. */
  examine?: typeof examine;
}

export interface Ending {
  setup: Setup;
  answer: Answer;
  /** The states up to the one that `answer` comes from, and the very last. */
  history: State[];
  last?: State;
  /** The raw iterate that another attempt can go on from, and the states up to it. */
  resume?: { start: Start; history: State[] };
  /** A ray that the iterates passed on their way to a solution. */
  passed?: Ending;
  /** Whether it ran out of iterations outside the tolerance, on its way to somewhere else. */
  hasLeft?: boolean;
  /** Why it ended without a firm answer, if it did. */
  stop?: Interruption | { status: "stalled" | "outpaced"; reason: string };
}
