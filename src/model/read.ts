import { Posing } from "../conic/pose.ts";
import { SolutionLayout } from "../formats/conic/solution-text.ts";
import type { ProblemFile } from "../formats/problem-file.ts";
import { decodeText } from "../formats/text/decode.ts";
import { InputError } from "../problem/input-error.ts";
import { answer } from "./answer/answer.ts";
import { searchDirection } from "./answer/bisection.ts";
import { rehearseEpilogue } from "./epilogue.ts";
import { Formulation } from "./formulation.ts";
import { MODEL_LIMITS } from "./limits.ts";
import { Mistake } from "./mistake.ts";
import { type Instance, Model } from "./model.ts";
import { ModelText } from "./model-text.ts";
import { Linear } from "./values/linear.ts";

/** Enough for the longest model in any encoding, and for a longer one to be seen as such. */
const MOST_BYTES = 4 * (MODEL_LIMITS.characters + 2);

/** Compiles a model. `name` is for messages only. */
export function readModel(
  name: string,
  bytes: Buffer,
  readSibling: (name: string) => Buffer = noSiblings,
): ProblemFile {
  const text = decodeText(bytes.subarray(0, MOST_BYTES));
  const source = new ModelText(name, text.endsWith("\x1a") ? text.slice(0, -1) : text);
  return source.locating(() => {
    const instance = new Model(source, remembering(readSibling)).instantiate();
    const { program } = instance;
    if (program.constraints.length === 0 && !program.objective)
      throw new Mistake(
        "the model has no constraint and no objective; declare a variable, and write one such as P > 0",
      );
    const direction = program.bisection && searchDirection(instance);
    rehearseEpilogue(instance);
    const formulation = new Formulation(program, program.constraints, program.goal);
    warnOfUnusedVariables(formulation);
    const file: ProblemFile = {
      format: "LMI model",
      ...posedAs(formulation),
      warnings: [...program.warnings, ...exportNotes(instance, formulation)],
      async driver(options, controls) {
        const found = await answer({ instance, formulation, direction }, options, controls);
        // A bisection ends at another value than it began with, and its point belongs there.
        Object.assign(file, posedAs(found.formulation));
        return found.outcome;
      },
    };
    return file;
  });
}

/** So that an export has the model's own variables and no others, short of a huge cone. */
const LONGEST_UNCUT_ARROW = 2000;

function posedAs({
  posing,
}: Formulation): Pick<ProblemFile, "problem" | "convention" | "statement"> {
  const layout = new SolutionLayout(posing, { hasArrows: true });
  const exported = () => {
    const inDoubles = { ...posing.program, terms: { ...posing.program.terms, exact: undefined } };
    const { problem, convention } = new Posing("the model", inDoubles, {
      usual: "program",
      asStated: true,
    });
    return { problem, convention, pieceLength: LONGEST_UNCUT_ARROW };
  };
  return {
    problem: posing.problem,
    convention: posing.convention,
    statement: {
      exported,
      solutionText: (point, isRay) => layout.text(point, isRay),
      readPoint: (...given) => layout.read(...given),
    },
  };
}

function noSiblings(name: string): never {
  throw new InputError("it is not at hand; open it together with the model", name);
}

/** Each step of a bisection must see the same data. */
function remembering(read: (name: string) => Buffer): (name: string) => Buffer {
  const files = new Map<string, Buffer>();
  return (name) => {
    const bytes = files.get(name) ?? read(name);
    files.set(name, bytes);
    return bytes;
  };
}

function warnOfUnusedVariables({ program, columns }: Formulation): void {
  for (const { name, value, line } of program.variables) {
    const unknowns = value.items.flatMap((entry) =>
      entry instanceof Linear ? entry.unknowns : [],
    );
    if (unknowns.length > 0 && !unknowns.some((unknown) => columns.has(unknown)))
      program.warnings.add(
        `${name}, declared on line ${line}, is in no constraint and not in the objective, so it is reported as zero.`,
      );
  }
}

/** How `problem` alone differs from the model. A run of the model has no such gap. */
function exportNotes({ program }: Instance, { isStrict, hasScale }: Formulation): string[] {
  const { bisection, goal, constraints } = program;
  return [
    bisection &&
      `An export holds one step of the bisection, at ${bisection.name} = ${bisection.value}.`,
    isStrict &&
      hasScale &&
      "In an export, the strict inequalities add a last variable t ≥ 1; divide the others by it.",
    goal &&
      constraints.some(({ strict }) => strict) &&
      "In an export, the strict inequalities are non-strict; the optimum is the same if they can be met at all.",
  ].filter((note) => typeof note === "string");
}
