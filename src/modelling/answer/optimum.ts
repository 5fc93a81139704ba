import { solveMain } from "./squares.ts";
import { valueAt } from "../arrays/linear.ts";
import type { Formulation } from "../formulation.ts";
import type { Program } from "../program.ts";
import { amend, type Draft, draftOf, infeasibleDraft } from "./draft.ts";
import { decide, type Decision } from "./feasibility.ts";
import { holdsStrictly, withExactAtoms } from "./margins.ts";
import type { Session } from "./session.ts";

/** The digits of an optimum that the tolerance vouches for. */
export function optimumText(value: number, tolerance: number): string {
  if (Math.abs(value) < tolerance) return `0, to within ${tolerance.toExponential(0)}`;
  const digits = Math.min(15, Math.max(3, Math.floor(-Math.log10(tolerance)) - 1));
  return String(Number(value.toPrecision(digits)));
}

function optimumName({ objective, constraints }: Program): string {
  const isStrict = constraints.some(({ strict }) => strict);
  if (objective?.maximize) return isStrict ? "supremum" : "maximum";
  return isStrict ? "infimum" : "minimum";
}

/**
 * If strict constraints can be met at all, their closure has the same optimum. If not, the closure
 * may still be feasible, and its optimum would mislead.
 */
export async function optimise(session: Session, formulation: Formulation): Promise<Draft> {
  const { program } = formulation;
  const checkFeasible = (activity: string) => {
    session.announce(activity);
    return decide(session, program, program.constraints, { verify: session.options.verify });
  };
  let check: Decision | undefined;
  if (program.constraints.some(({ strict }) => strict))
    check = await checkFeasible("Checking that the strict inequalities can be met");
  if (check?.answer === "infeasible") return infeasibleDraft(session, check, formulation);

  const main = await solveMain(session, formulation);
  const { status, objective } = main.result;
  if (status === "dual_infeasible")
    check ??= await checkFeasible("Checking that the constraints can be met");
  if (check?.answer === "infeasible") return infeasibleDraft(session, check, formulation);
  const draft = draftOf(main);
  if (status === "primal_infeasible") {
    if (check?.answer !== "feasible") return infeasibleDraft(session, main, formulation);
    const verdict =
      "The constraints can be met, but only by variables too large to optimise over at this tolerance.";
    return amend(draft, { status: "inaccurate", verdict });
  }
  if (status !== "solved" && status !== "dual_infeasible") return draft;

  const value = optimumText(objective ?? 0, session.options.tolerance);
  const claim =
    status === "solved"
      ? `the ${optimumName(program)} of the objective is ${value}`
      : `the objective is unbounded ${program.objective?.maximize ? "above" : "below"}`;
  if (check?.answer === "inconclusive") {
    const verdict = `If the constraints can be met as written, which could not be decided, ${claim}.`;
    return amend(draft, { status: session.interruption ?? "inaccurate", verdict });
  }
  const answered = amend(draft, { verdict: `The model is feasible, and ${claim}.` });
  if (!check || !draft.x) return answered;
  const inside = check.formulation.unknownsAt(check.point);
  return { ...answered, x: stepInside(program, draft.x, inside, session.options.tolerance) };
}

/**
 * The optimum lies on the boundary, which rounding may cross. This moves it towards a strictly
 * feasible point, if that costs the objective no more than ten tolerances.
 */
function stepInside(program: Program, x: Float64Array, inside: Float64Array, tolerance: number) {
  const objective = (point: Float64Array) =>
    valueAt(program.objective?.value ?? 0, withExactAtoms(program, point));
  const optimum = objective(x);
  for (let part = 0; part < 1; part = Math.max(4 * part, Number.EPSILON)) {
    const moved = x.map((value, k) => value + part * (inside[k] - value));
    if (Math.abs(objective(moved) - optimum) > 10 * tolerance * (1 + Math.abs(optimum))) break;
    if (holdsStrictly(program, program.constraints, moved)) return moved;
  }
  return x;
}
