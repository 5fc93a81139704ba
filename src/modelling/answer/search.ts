import { Decimal } from "../../problem/decimal.ts";
import { supportedText } from "../../problem/digits.ts";
import { NO_OBJECTIVES } from "../../verify/objectives.ts";
import type { Parameter, Program } from "../program.ts";
import { bisect, brief } from "./bisection.ts";
import { amend, type Draft, draftOf, feasibilityDraft } from "./draft.ts";
import { confirm } from "./feasibility.ts";
import { optimumText } from "./optimum.ts";
import type { Session } from "./session.ts";

/** Answers a model that has `bisect`, or `gevp`. */
export async function search(
  session: Session,
  start: Program,
  parameter: Parameter,
): Promise<Draft> {
  const { step, findings: bisection, width, isCutShort } = await bisect(session, start, parameter);
  const { name, lower, upper } = bisection;
  const { program } = step.formulation;
  const { tolerance } = session.options;
  const stop = session.interruption;
  const bracket = `[${brief(lower)}, ${brief(upper)}]`;
  const noOptimum = { bisection, ...NO_OBJECTIVES };

  // The step that counts is run once more, with the user's options and in plain sight.
  let decision = step;
  if (!stop && decision.answer !== "inconclusive") {
    const shown = await session.main(decision.formulation, { fromStart: false });
    const again = await confirm(session, shown, program.constraints);
    if (again.answer === decision.answer) decision = again;
  }

  if (decision.answer === "infeasible" && width === 0) {
    const draft = await feasibilityDraft(session, decision);
    const place = `The model is infeasible even at ${name} = ${brief(lower)}, the easiest end of its range:`;
    return amend(draft, { ...noOptimum, verdict: draft.result.verdict.replace(/^[^:]*:/, place) });
  }
  if (decision.answer !== "feasible") {
    const verdict = `No value of ${name} was shown to be feasible; if there is one, the best lies in ${bracket}.`;
    const changes = {
      ...noOptimum,
      status: stop ?? "inaccurate",
      verdict,
      certificateError: null,
    } as const;
    return amend({ ...draftOf(decision), x: undefined }, changes);
  }

  const objective = program.objective?.value as number;
  const draft = amend(await feasibilityDraft(session, decision), {
    ...noOptimum,
    objective,
    objectiveText: supportedText(
      Decimal.of(objective),
      Math.max(tolerance, width, 1e-15) * (Math.abs(objective) || 1),
    ),
  });
  const best = parameter.direction > 0 ? "largest" : "smallest";
  if (width > tolerance && (stop ?? width > Math.sqrt(tolerance))) {
    const cause = stop ? "The search was stopped" : "The steps near the boundary were inconclusive";
    const verdict = `${cause}: the ${best} feasible ${name} lies in ${bracket}.`;
    return amend(draft, { status: stop ?? "inaccurate", verdict });
  }
  const value = parameter.direction > 0 ? lower : upper;
  if (isCutShort)
    return amend(
      draft,
      {
        verdict: `The model is feasible over the whole range of ${name}, up to its end at ${brief(value)}.`,
      },
      `The best ${name} is at the end of its range, and the true optimum may lie beyond; widen the range.`,
    );
  const verdict = `The ${best} feasible ${name} is ${optimumText(value, Math.max(tolerance, width))}.`;
  const doubt = `Steps near the boundary were inconclusive, so ${name} is known only to lie in ${bracket}.`;
  return amend(draft, { verdict }, width > 100 * tolerance ? doubt : undefined);
}
