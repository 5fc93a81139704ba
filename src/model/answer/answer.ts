import type { Options } from "../../problem/options.ts";
import type { Outcome, RunControls } from "../../problem/outcome.ts";
import type { Result } from "../../problem/result.ts";
import { reportVariables } from "../epilogue.ts";
import type { Formulation } from "../formulation.ts";
import type { Instance } from "../model.ts";
import type { Direction } from "./bisection.ts";
import { type Draft, feasibilityDraft } from "./draft.ts";
import { confirm } from "./feasibility.ts";
import { marginOf, withExactAtoms } from "./margins.ts";
import { optimise } from "./optimum.ts";
import { proofForModel } from "./proof.ts";
import { search } from "./search.ts";
import { Session } from "./session.ts";
import { trivialityWarning } from "./trivial-solutions.ts";

interface Question {
  instance: Instance;
  formulation: Formulation;
  /** For a model that has `bisect`. */
  direction?: Direction;
}

/** Runs as many solves as the model needs. `formulation` is the one that the point belongs to. */
export async function answer(
  question: Question,
  options: Options,
  controls: RunControls,
): Promise<{ outcome: Outcome; formulation: Formulation }> {
  const session = new Session(options, controls);
  const draft = await draftAnswer(session, question);
  const { instance, formulation, point, result } = draft;
  const { program } = instance;
  const x = draft.x && withExactAtoms(program, draft.x);
  const isSolved = result.status === "solved";
  const reported = x && reportVariables(instance, x, result.objective ?? 0, isSolved);
  const triviality = x && isSolved ? await trivialityWarning(session, program, x) : undefined;
  const warnings = [
    ...question.instance.program.warnings,
    // The model has its own, sharper check for a solution that is only zero.
    ...result.warnings.filter((warning) => !/zero solution/i.test(warning)),
    triviality ?? [],
    reported?.warnings ?? [],
  ].flat();
  const complete: Result = {
    ...result,
    warnings,
    seconds: session.seconds,
    variables: reported?.variables ?? {},
    constraints: program.constraints.map((constraint) => {
      const { line, text, context, kind, strict } = constraint;
      return {
        line,
        text,
        context,
        kind,
        strict,
        margin: x ? marginOf(constraint, x).value : null,
      };
    }),
    conflicts: result.conflicts ?? [],
    ...(result.proof && { proof: proofForModel(result.proof, formulation) }),
  };
  return { outcome: { result: complete, point }, formulation };
}

async function draftAnswer(session: Session, question: Question): Promise<Draft> {
  const { instance, formulation, direction } = question;
  if (direction) return search(session, instance, direction);
  if (instance.program.objective) return optimise(session, instance, formulation);
  const first = await session.main(formulation);
  return feasibilityDraft(
    session,
    instance,
    await confirm(session, first, instance.program.constraints),
  );
}
