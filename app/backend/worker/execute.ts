import { readFileSync, writeFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { deserialize, serialize } from "node:v8";
import type { ProblemFile } from "../../../src/formats/problem-file.ts";
import { solutionChunks } from "../../../src/formats/save-solution.ts";
import type { Outcome } from "../../../src/problem/outcome.ts";
import type { Problem } from "../../../src/problem/problem.ts";
import { recordProblem } from "../../../src/report/build.ts";
import type { Glimpse, ProblemRecord } from "../../../src/report/report.ts";
import { execute, type Listener } from "../../../src/run/execute.ts";
import { warmUp } from "../../../src/run/fair-times.ts";
import type { Request, RunEvent } from "../../../src/run/request.ts";
import { errorOf, type Steering } from "../../../src/worker/messages.ts";
import { glimpser } from "./glimpse.ts";

/** An event, with what the window wants of the things that stay in the solver's process. */
export type WindowEvent = RunEvent & {
  problem?: ProblemRecord;
  glimpse?: Glimpse;
  hasSolution?: boolean;
};

/** For each trial: whether to follow its eigenvalues at any cost, and where to keep its solution. */
type Wishes = { spectra?: boolean; outcome: string }[];

/** What later jobs need of a run. */
interface Kept extends Outcome {
  blocks: Problem["blocks"];
  /** Of a script that went on to another problem, which opening it again would not give. */
  files?: Record<"sol" | "mat", (string | Uint8Array)[]>;
}

export async function executeForWindow(
  { request, wishes }: { request: Request; wishes: Wishes },
  { signal, report }: Steering<WindowEvent>,
): Promise<void> {
  let [first, wish] = [undefined as Problem | undefined, wishes[0]];
  // Each run of a script poses its problems afresh.
  const isFirst = (problem: Problem) =>
    (["blocks", "b", "entries"] as const).every((part) =>
      isDeepStrictEqual(problem[part], first?.[part]),
    );
  const listener: Listener = (event, { opened, readPoint, outcome }) => {
    if (event.type === "started") wish = wishes[event.trial];
    if (opened && event.type === "opened") {
      first = opened.file.problem;
      report({ ...event, problem: recordProblem(opened.input!, opened.file) });
    } else if (opened && readPoint) {
      const { problem } = opened.file;
      const { spectrum, y } = glimpser(problem, wish.spectra === true)?.(readPoint()) ?? {};
      // The path is drawn on the feasible set of the first solve.
      report({ ...event, glimpse: spectrum && { spectrum, ...(y && isFirst(problem) && { y }) } });
    } else if (opened && outcome) {
      // A full disk, or a solution too large for one buffer, must not cost the result as well.
      return keep(wish.outcome, opened.file, outcome, !isFirst(opened.file.problem)).then(
        () => report({ ...event, hasSolution: true }),
        () => report(event),
      );
    } else if (event.type === "failed" && !event.isInputError) throw errorOf(event.fault, false);
    else report(event);
    return undefined;
  };
  await warmUp(request.tasks[0].trials[0].options);
  await execute(request, listener, signal);
}

async function keep(path: string, file: ProblemFile, outcome: Outcome, hasMovedOn: boolean) {
  const kept: Kept = { result: outcome.result, point: outcome.point, blocks: file.problem.blocks };
  const written = async (format: "sol" | "mat") => [
    ...(await solutionChunks(format, file, outcome)),
  ];
  if (hasMovedOn) kept.files = { sol: await written("sol"), mat: await written("mat") };
  writeFileSync(path, serialize(kept));
}

export const loadOutcome = (path: string) => deserialize(readFileSync(path)) as Kept;
