// Another solver's log, as runs that stand beside Conewalk's own.
import { createHash } from "node:crypto";
import { basename } from "node:path";
import { type LoggedSolve, readLog } from "../formats/logs/read.ts";
import type { Options } from "../problem/options.ts";
import type { Result, Status } from "../problem/result.ts";
import type { FinishedRun } from "./report.ts";

const CLAIMS: Partial<Record<Status, string>> = {
  solved: "solved the problem",
  primal_infeasible: "found its primal problem infeasible",
  dual_infeasible: "found its dual problem infeasible",
  ill_posed: "found the problem ill-posed",
  limit_reached: "stopped at a limit",
};

/** One for each solve in the log. */
export function importedRuns(name: string, bytes: Buffer): FinishedRun[] {
  const hashOf = (content: Buffer | string) => createHash("sha256").update(content).digest("hex");
  const log = { name: basename(name), sha256: hashOf(bytes) };
  return readLog(name, bytes).map((solve, k) => ({
    id: hashOf(`${log.sha256} ${k}`),
    input: { sha256: log.sha256, dataFiles: [] },
    options: {} as Options,
    result: resultOf(solve, log),
  }));
}

function resultOf(solve: LoggedSolve, log: Result["log"]): Result {
  const { solver, rows, status, seconds } = solve;
  const isRay = status === "primal_infeasible" || status === "dual_infeasible";
  const { objective = null, dualObjective = null } = isRay ? {} : solve;
  const claim = status
    ? `By its log, ${solver} ${CLAIMS[status] ?? "ended without a definite answer"}.`
    : `The log ends before ${solver} gives a verdict.`;
  // Whatever shows a result looks at `imported` before it asks for what a log cannot have.
  return {
    ...{ solver, imported: true, log, status: status ?? "cancelled" },
    verdict: `${claim} Conewalk has not checked this, and the signs and measures are ${solver}'s own.`,
    ...{ objective, dualObjective, seconds: seconds ?? null, iterations: rows },
    ...{ dimacs: [], certificateError: null, presolve: [] },
    warnings: status ? [] : ["The log has no verdict, and may have been cut off."],
  } as unknown as Result;
}
