import type { Workspace } from "../../../native/workspace.ts";
import type { MethodName, Precision } from "../../../problem/options.ts";
import type { StepReport } from "../../../problem/result.ts";
import type { Adviser } from "../../../problem/rule.ts";
import type { State } from "../state.ts";

export interface Step {
  report: StepReport;
  /** Set when rounding kept the step from being what the method prescribes. */
  spoiled?: boolean;
}

/** A rule for getting from one iterate to the next. It knows nothing of directions or precision. */
export interface Method {
  readonly name: MethodName;
  /**
   * Whether its iterates are prescribed, as the paper's are. It then goes on from its last one
   * rather than its best, hands over as soon as rounding spoils a step, and stops as (a2) says.
   */
  readonly hasTrajectory: boolean;
  /** Prepares the start, if the method needs that, and reports on it. */
  begin(workspace: Workspace): Step;
  iterate(workspace: Workspace, state: State, precision: Precision, adviser?: Adviser): Step;
}
