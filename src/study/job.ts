import type { StepFacts } from "../problem/rule.ts";
import { recordProblem } from "../report/build.ts";
import type { ProblemRecord } from "../report/report.ts";
import { type AtHand, execute, type Listener } from "../run/execute.ts";
import { warmUp } from "../run/fair-times.ts";
import type { Request, RunEvent } from "../run/request.ts";
import { errorOf, type Steering } from "../worker/messages.ts";

export type StudyEvent = RunEvent & { record?: ProblemRecord; iterate?: unknown };

/** A worker's part of a study: some runs of one problem, with no event that a study does not need. */
export async function executeForStudy(
  request: Request,
  { signal, report, awaitCaller }: Steering<StudyEvent>,
  iterateOf?: (atHand: AtHand, facts: StepFacts) => unknown,
) {
  const listener: Listener = (event, atHand) => {
    const { opened } = atHand;
    if (event.type === "choose") {
      report({ ...event, iterate: iterateOf?.(atHand, event.facts) });
      return awaitCaller();
    }
    // The process may be in no state to go on.
    if (event.type === "failed" && !event.isInputError) throw errorOf(event.fault, false);
    if (event.type === "opened") report({ ...event, record: recordProblem(opened!) });
    else if (event.type === "failed" || "trial" in event) report(event);
    return undefined;
  };
  await warmUp(request.tasks[0].trials[0].options);
  await execute(request, listener, signal);
}
