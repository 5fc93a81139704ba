import type { Bisection } from "../../problem/findings.ts";
import { Mistake } from "../mistake.ts";
import type { Instance } from "../model.ts";
import { Bracket } from "./bracket.ts";
import { type Decision, decide } from "./feasibility.ts";
import type { Session } from "./session.ts";

/** Each step halves the bracket or a gap in it, so only an absurd range needs this many. */
const MOST_STEPS = 200;

/** 1 when larger values of the parameter are better, and −1 when smaller ones are. */
export type Direction = 1 | -1;

export function searchDirection({ model, program }: Instance): Direction {
  const { objective, bisection } = program;
  const { name = "", upper = 0, value = 0, offset } = bisection ?? {};
  const remedy = `write minimize(${name}) or maximize(${name})`;
  if (!objective) throw new Mistake(`bisect needs a direction; ${remedy}`, offset);
  const higher = model.instantiate((value + upper) / 2).program.objective?.value;
  if (
    typeof objective.value !== "number" ||
    typeof higher !== "number" ||
    higher === objective.value
  )
    throw new Mistake(
      `with bisect, the objective must depend on ${name} alone; ${remedy}`,
      objective.offset,
    );
  return higher > objective.value === objective.maximize ? 1 : -1;
}

interface Step {
  instance: Instance;
  decision: Decision;
}

export interface Search {
  /** At the best feasible value; without one, the most telling step. */
  step: Step;
  findings: Bisection;
  /** Relative. */
  width: number;
  /** Whether even the far end of the range is feasible. */
  isCutShort: boolean;
}

export async function bisect(
  session: Session,
  start: Instance,
  direction: Direction,
): Promise<Search> {
  const { name = "", lower = 0, upper = 0 } = start.program.bisection ?? {};
  const [safe, far] = direction > 0 ? [lower, upper] : [upper, lower];
  const bracket = new Bracket(safe, far);
  const latest: Partial<Record<Decision["answer"], Step>> = {};
  const stepOf = async (instance: Instance): Promise<Step> => ({
    instance,
    decision: await decide(session, instance.program, instance.program.constraints),
  });

  const attempt = async (value: number) => {
    const instance = instanceAt(start, value);
    const step = instance && (await stepOf(instance));
    const outcome =
      !step || step.decision.caveat === "unconfirmed" ? "inconclusive" : step.decision.answer;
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

/** Undefined where the data makes no sense, as 1/rate does at an end of the range. */
function instanceAt({ model }: Instance, value: number): Instance | undefined {
  try {
    return model.instantiate(value);
  } catch (error) {
    if (error instanceof Mistake) return undefined;
    throw error;
  }
}
