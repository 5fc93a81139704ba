import { needsCones } from "../../problem/options.ts";
import type { Point } from "../../problem/point.ts";
import { Formulation } from "../formulation.ts";
import { withExactAtoms } from "./margins.ts";
import type { Session, Solve } from "./session.ts";

/**
 * The main run, in which the squares of the objective are a quadratic objective and not cones. Its
 * points are put back in the terms of `formulation`, which starts and solution files are in.
 */
export async function solveMain(session: Session, formulation: Formulation): Promise<Solve> {
  const { program } = formulation;
  const { options } = session;
  const isInDouble = options.precision === "auto" || options.precision === "double";
  if (needsCones(options) || !isInDouble || session.hasStart || !formulation.hasSquares)
    return session.main(formulation);
  const direct = new Formulation(program, program.constraints, program.goal, { asSquares: true });
  const restate = (point: Point, isRay = false) => {
    const x = direct.unknownsAt(point);
    return formulation.adoptSolution(direct, point, isRay ? x : withExactAtoms(program, x), isRay);
  };
  const solve = await session.main(direct, { restate });
  const { status, certificateError } = solve.result;
  if (status === "primal_infeasible") return solve;
  return { ...solve, formulation, point: restate(solve.point, certificateError !== null) };
}
