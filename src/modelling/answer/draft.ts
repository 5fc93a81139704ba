import type { Conflict } from "../../problem/findings.ts";
import type { Result, Status } from "../../problem/result.ts";
import type { Formulation } from "../formulation.ts";
import { narrowConflict } from "./conflicts.ts";
import type { Decision } from "./feasibility.ts";
import { holdsClearly } from "./margins.ts";
import type { Session, Solve } from "./session.ts";

/** An answer, before the variables and margins are worked out. */
export interface Draft extends Solve {
  /** The unknowns' values, where there is a solution or something near one. */
  x?: Float64Array;
}

export function amend(draft: Draft, changes: Partial<Result>, warning?: string): Draft {
  const warnings = draft.result.warnings.concat(warning ?? []);
  return { ...draft, result: { ...draft.result, warnings, ...changes } };
}

const HAS_ITERATE: Status[] = ["solved", "inaccurate", "ill_posed", "limit_reached"];

export function draftOf(solve: Solve): Draft {
  const { formulation, point, result } = solve;
  const hasIterate = HAS_ITERATE.includes(result.status) && result.certificateError === null;
  const x = hasIterate ? formulation.unknownsAt(point) : undefined;
  return { formulation, point, result, x: x?.every(Number.isFinite) ? x : undefined };
}

/** "line 3", "lines 3 and 5 (i = 2)" */
function listLines(conflicts: Conflict[]): string {
  const isBrief = conflicts.length <= 4;
  const places = conflicts.map(({ line, context }) =>
    context && isBrief ? `${line} (${context})` : `${line}`,
  );
  const distinct = [...new Set(places)];
  const shown =
    distinct.length > 10 ? [...distinct.slice(0, 9), `${distinct.length - 9} more`] : distinct;
  return `${shown.length > 1 ? "lines" : "line"} ${new Intl.ListFormat("en-GB").format(shown)}`;
}

/** Names the constraints that conflict, and gives their certificate in the terms of `target`. */
export async function infeasibleDraft(
  session: Session,
  solve: Solve,
  target: Formulation,
): Promise<Draft> {
  const { best, conflicts, isComplete } = await narrowConflict(session, solve);
  const point =
    best.formulation === target ? best.point : target.adopt(best.formulation, best.point);
  const reasons = [
    "its constraints cannot hold together",
    `the constraint on ${listLines(conflicts)} cannot hold`,
    `the constraints on ${listLines(conflicts)} cannot hold together`,
  ];
  const result: Result = {
    ...{ ...solve.result, conflicts, certificateError: best.result.certificateError },
    verdict: `The model ${solve.caveat ? "seems" : "is"} infeasible: ${reasons[Math.min(conflicts.length, 2)]}.${isComplete || conflicts.length < 2 ? "" : " Fewer of them may conflict already."}`,
  };
  return { formulation: target, point, result };
}

export async function feasibilityDraft(session: Session, decision: Decision): Promise<Draft> {
  if (decision.answer === "infeasible")
    return infeasibleDraft(session, decision, decision.formulation);
  const draft = draftOf(decision);
  if (decision.answer === "feasible") {
    const strictly = decision.formulation.isStrict ? ", the strict ones strictly" : "";
    const verdict = `The model is feasible: the variables found meet every constraint${strictly}.`;
    // A point that is seen to meet the constraints leaves no doubt, however the solver came by it.
    const { program } = decision.formulation;
    const isSeen = draft.x && holdsClearly(program, program.constraints, draft.x);
    return amend(draft, { verdict, ...(isSeen && { warnings: [] }) });
  }
  if (decision.result.status !== "solved") return draft;
  const verdict =
    "The model seems feasible, but so narrowly that the variables found, in double precision, do not clearly meet the strict inequalities.";
  return amend(draft, { status: "inaccurate", verdict });
}
