import type { Options } from "../../problem/options.ts";
import type { Cone } from "../cones.ts";
import { Formulation } from "../formulation.ts";
import type { Program } from "../program.ts";
import { holdsStrictly } from "./margins.ts";
import type { Session, Solve } from "./session.ts";

export interface Decision extends Solve {
  /** `feasible` only with a point at which the strict inequalities have been evaluated. */
  answer: "feasible" | "infeasible" | "inconclusive";
}

/** Up to this many unknowns and rows, extra solves and extended precision cost little. */
const SMALL = 200;

export function isSmall({ problem }: Formulation): boolean {
  const rows = problem.blocks.reduce((sum, { order }) => sum + order, 0);
  return problem.b.length <= SMALL && rows <= SMALL;
}

/** For a point that did not clearly meet the strict inequalities. */
function thorough(session: Session, formulation: Formulation): Partial<Options> {
  const { tolerance, precision } = session.options;
  return isSmall(formulation) || !["auto", "double"].includes(precision)
    ? { tolerance: Math.min(tolerance, 1e-13) }
    : { tolerance: Math.min(tolerance, 1e-11), precision: "double" };
}

function judge(solve: Solve, cones: readonly Cone[]): Decision {
  const { result, point, formulation } = solve;
  if (result.status === "primal_infeasible") return { ...solve, answer: "infeasible" };
  const isFeasible =
    result.status === "solved" &&
    holdsStrictly(formulation.program, cones, formulation.unknownsAt(point));
  return { ...solve, answer: isFeasible ? "feasible" : "inconclusive" };
}

/** Whether the cones can hold together, given a first solve of them. */
export async function confirm(
  session: Session,
  solve: Solve,
  cones: readonly Cone[],
): Promise<Decision> {
  const first = judge(solve, cones);
  const { formulation, result } = first;
  const wasStopped = session.interruption ?? result.status === "limit_reached";
  if (first.answer !== "inconclusive" || !formulation.isStrict || wasStopped) return first;
  const changes = { ...thorough(session, formulation), verify: result.proof !== undefined };
  const second = judge(await session.check(formulation, changes), cones);
  // A certificate does not outweigh a solution, however narrow.
  const isOutweighed = second.answer === "infeasible" && result.status === "solved";
  return second.answer === "inconclusive" || isOutweighed ? first : second;
}

/** Decides in the background. */
export async function decide(
  session: Session,
  program: Program,
  cones: readonly Cone[],
  changes: Partial<Options> = {},
): Promise<Decision> {
  return confirm(session, await session.check(new Formulation(program, cones), changes), cones);
}
