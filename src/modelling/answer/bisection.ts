import type { Bisection } from "../../problem/findings.ts";
import { Mistake, Stopped } from "../mistake.ts";
import type { Parameter, Program } from "../program.ts";
import { Bracket } from "./bracket.ts";
import { decide, type Decision } from "./feasibility.ts";
import type { Session } from "./session.ts";

/** Each step halves the bracket or a gap in it, so only an absurd range needs this many. */
const MOST_STEPS = 200;

export interface Search {
  /** At the best feasible value; without one, the most telling step. */
  step: Decision;
  findings: Bisection;
  /** Relative. */
  width: number;
  /** Whether even the far end of the range is feasible. */
  isCutShort: boolean;
}

export async function bisect(
  session: Session,
  start: Program,
  parameter: Parameter,
): Promise<Search> {
  const { name, lower, upper, direction } = parameter;
  const [safe, far] = direction > 0 ? [lower, upper] : [upper, lower];
  const bracket = new Bracket(safe, far);
  const latest: Partial<Record<Decision["answer"], Decision>> = {};
  const stepOf = (program: Program) => decide(session, program, program.constraints);

  const attempt = async (value: number) => {
    const program = programAt(parameter, value);
    if (!program && session.interruption) return;
    const step = program && (await stepOf(program));
    const outcome = !step || step.caveat === "unconfirmed" ? "inconclusive" : step.answer;
    latest[outcome] = step ?? latest[outcome];
    bracket.record(value, outcome);
    const ends = [bracket.lower, bracket.upper].map(brief).join(", ");
    session.announce(`${name} = ${brief(value)} is ${outcome}; the answer lies in [${ends}]`);
  };

  await attempt(safe);
  if (bracket.width > 0 && !session.interruption) await attempt(far);
  for (let count = 0; count < MOST_STEPS && !session.interruption; count++) {
    const value = bracket.next(session.options.tolerance);
    if (value === undefined) break;
    await attempt(value);
  }
  const step = latest.feasible ?? latest.infeasible ?? latest.inconclusive ?? (await stepOf(start));
  const findings = { name, lower: bracket.lower, upper: bracket.upper, steps: bracket.steps };
  return { step, findings, width: bracket.width, isCutShort: bracket.safe === far };
}

export const brief = (value: number): number => Number(value.toPrecision(9));

/** Undefined where the data makes no sense, as 1/rate does at an end of the range, or the script was stopped. */
function programAt(parameter: Parameter, value: number): Program | undefined {
  try {
    return parameter.at(value);
  } catch (error) {
    if (error instanceof Mistake || error instanceof Stopped) return undefined;
    throw error;
  }
}
