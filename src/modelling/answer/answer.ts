import type { Outcome } from "../../problem/outcome.ts";
import type { Result } from "../../problem/result.ts";
import { hasVariables } from "../arrays/array.ts";
import { termsOf } from "../arrays/linear.ts";
import { imaginaryPart, realPart } from "../arrays/scalar.ts";
import type { Formulation } from "../formulation.ts";
import type { Program, Reply } from "../program.ts";
import { type Draft, feasibilityDraft } from "./draft.ts";
import { confirm } from "./feasibility.ts";
import { marginOf, withExactAtoms } from "./margins.ts";
import { optimise } from "./optimum.ts";
import { proofForModel } from "./proof.ts";
import { search } from "./search.ts";
import type { Session } from "./session.ts";
import { trivialityWarning } from "./trivial-solutions.ts";

export interface Answer {
  outcome: Outcome;
  /** The one that the point belongs to. */
  formulation: Formulation;
  reply: Reply;
}

/** Runs as many solves as one program needs. */
export async function answer(session: Session, asked: Formulation): Promise<Answer> {
  const began = session.seconds;
  const draft = await draftAnswer(session, asked);
  const { formulation, point, result } = draft;
  const { program } = formulation;
  const x = draft.x && withExactAtoms(program, draft.x);
  const isSolved = result.status === "solved";
  const triviality =
    x && isSolved && !program.isAside ? await trivialityWarning(session, program, x) : undefined;
  const complete: Result = {
    ...result,
    warnings: [
      ...unusedVariables(program),
      // The model has its own, sharper check for a solution that is only zero.
      ...result.warnings.filter((warning) => !/zero solution/i.test(warning)),
      ...(triviality ? [triviality] : []),
    ],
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
    ...(result.proof && { proof: await proofForModel(result.proof, formulation) }),
  };
  // Few scripts ask for multipliers.
  let multipliers: ReturnType<Formulation["multipliersAt"]> | undefined;
  const reply: Reply = {
    ...{
      program,
      status: result.status,
      objective: result.objective,
      seconds: session.seconds - began,
    },
    solution: x && {
      x,
      multipliersOf: (cone) => (multipliers ??= formulation.multipliersAt(point))(cone),
    },
  };
  return { outcome: { result: complete, point }, formulation, reply };
}

async function draftAnswer(session: Session, formulation: Formulation): Promise<Draft> {
  const { program } = formulation;
  if (program.bisection) return search(session, program, program.bisection);
  if (program.objective) return optimise(session, formulation);
  const first = await session.main(formulation);
  return feasibilityDraft(session, await confirm(session, first, program.constraints));
}

export function unusedVariables({ variables, occurring }: Program): string[] {
  const occurs = new Set(occurring);
  return variables.flatMap(({ name, value, line }) => {
    const unknownsOf = (entry: (typeof value.items)[0]) =>
      [realPart(entry), imaginaryPart(entry)].flatMap((part) => termsOf(part).unknowns);
    const isUsed = value.items.some((entry) =>
      unknownsOf(entry).some((unknown) => occurs.has(unknown)),
    );
    return isUsed || !hasVariables(value)
      ? []
      : `${name}, declared on line ${line}, is in no constraint and not in the objective, so it is reported as zero.`;
  });
}
