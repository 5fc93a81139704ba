import { readFileSync, writeFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { deserialize, serialize } from "node:v8";
import type { ProblemFile } from "../../../src/formats/problem-file.ts";
import { solutionChunks } from "../../../src/formats/save-solution.ts";
import type { AnyOutcome } from "../../../src/problem/outcome.ts";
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
interface Kept extends AnyOutcome {
  blocks: Problem["blocks"];
  /** Where opening it again may give another problem: a script goes on, and data files change. */
  files?: Record<"sol" | "mat", (string | Uint8Array)[]>;
}

export async function executeForWindow(
  { request, wishes }: { request: Request; wishes: Wishes },
  { signal, report }: Steering<WindowEvent>,
): Promise<void> {
  let [first, wish] = [undefined as unknown, wishes[0]];
  // Each run of a script poses its problems afresh.
  const dataOf = ({ problem: { blocks, b, entries } }: ProblemFile) => [blocks, b, entries];
  const isFirst = (file: ProblemFile) => isDeepStrictEqual(dataOf(file), first);
  const listener: Listener = (event, { opened, readPoint, outcome }) => {
    if (event.type === "started") wish = wishes[event.trial];
    if (opened && event.type === "opened") {
      first = dataOf(opened.file);
      report({ ...event, problem: recordProblem(opened) });
    } else if (opened && readPoint) {
      const { spectrum, y } =
        glimpser(opened.file.problem, wish.spectra === true)?.(readPoint()) ?? {};
      // The path is drawn on the feasible set of the first solve.
      const path = y && isFirst(opened.file) && { y };
      report({ ...event, glimpse: spectrum && { spectrum, ...path } });
    } else if (opened && outcome) {
      const mayDiffer = opened.input!.siblings.size > 0 || !isFirst(opened.file);
      // A full disk, or a solution too large for one buffer, must not cost the result as well.
      return keep(wish.outcome, opened.file, outcome, mayDiffer).then(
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

async function keep(path: string, file: ProblemFile, outcome: AnyOutcome, mayDiffer: boolean) {
  const kept: Kept = { result: outcome.result, point: outcome.point, blocks: file.problem.blocks };
  const written = async (as: "sol" | "mat") => [...(await solutionChunks(as, file, outcome))];
  if (mayDiffer) kept.files = { sol: await written("sol"), mat: await written("mat") };
  writeFileSync(path, serialize(kept));
}

export const loadOutcome = (path: string) => deserialize(readFileSync(path)) as Kept;
