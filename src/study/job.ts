import { recordProblem } from "../report/build.ts";
import type { ProblemRecord } from "../report/report.ts";
import { execute, type Listener } from "../run/execute.ts";
import { warmUp } from "../run/fair-times.ts";
import type { Request, RunEvent } from "../run/request.ts";
import { errorOf, type Steering } from "../worker/messages.ts";

export type StudyEvent = RunEvent & { record?: ProblemRecord };

/** A worker's part of a study: some runs of one problem, with no event that a study does not need. */
export async function executeForStudy(request: Request, { signal, report }: Steering<StudyEvent>) {
  const listener: Listener = (event, { opened }) => {
    // The process may be in no state to go on.
    if (event.type === "failed" && !event.isInputError) throw errorOf(event.fault, false);
    if (event.type === "opened") report({ ...event, record: recordProblem(opened!) });
    else if (event.type === "failed" || "trial" in event) report(event);
  };
  await warmUp(request.tasks[0].trials[0].options);
  await execute(request, listener, signal);
}
