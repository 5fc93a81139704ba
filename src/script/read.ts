import { nonsymmetricPart } from "../cones/kinds.ts";
import { isExponentialCone } from "../cones/stated.ts";
import { withExponentialsApproximated } from "../conic/approximate-exponentials.ts";
import { Posing } from "../conic/pose.ts";
import { SolutionLayout } from "../formats/conic/solution-text.ts";
import { withHdf5IfNeeded } from "../formats/mat/hdf5.ts";
import type { ProblemFile } from "../formats/problem-file.ts";
import { unusedVariables } from "../modelling/answer/answer.ts";
import { exactVariables } from "../modelling/answer/long-variables.ts";
import type { Formulation } from "../modelling/formulation.ts";
import type { Decimal } from "../problem/decimal.ts";
import { InputError } from "../problem/input-error.ts";
import { type Opening, openScript, runScript } from "./run-script.ts";
import { Sources } from "./syntax/sources.ts";
import { type ScriptControls, Watcher } from "./watcher.ts";

/** Runs a model up to its first solve, whose problem is the file's. `name` is for messages only. */
export async function readModel(
  name: string,
  bytes: Buffer,
  readSibling: (name: string) => Buffer = noSiblings,
  controls: ScriptControls = {},
): Promise<ProblemFile> {
  const read = (isApproximate: boolean) =>
    fileOf(new Sources(name, bytes, readSibling, isApproximate), controls);
  const file = await read(false);
  if (nonsymmetricPart(file.problem.blocks)) file.withApproximateLogarithms = () => read(true);
  return file;
}

async function fileOf(sources: Sources, controls: ScriptControls): Promise<ProblemFile> {
  const watcher = new Watcher().follow(controls);
  let unused: Opening | undefined = await withHdf5IfNeeded(() => openScript(sources, watcher));
  const file: ProblemFile = {
    format: "LMI model",
    ...posedAs(unused.formulation),
    warnings: [
      ...unused.script.warnings,
      ...unusedVariables(unused.formulation.program),
      ...(unused.script.maySolveAgain
        ? [
            `An export holds the script's first solve alone, on line ${unused.formulation.program.line}.`,
          ]
        : []),
      ...exportNotes(unused.formulation),
    ],
    async driver(options, controls) {
      const { timeLimit } = options;
      const opened =
        unused ?? openScript(sources, new Watcher().follow({ ...controls, timeLimit }));
      unused = undefined;
      const opening = await opened;
      // A run's points belong to its latest solve, or to the best step of a search.
      return runScript(opening, options, controls, (formulation) =>
        Object.assign(file, posedAs(formulation)),
      );
    },
  };
  return file;
}

/** So that an export has the model's own variables and no others, short of a huge cone. */
const LONGEST_UNCUT_ARROW = 2000;

const APPROXIMATED = "Each logarithm is approximated, to 1e-8 for operands from 1e-12 to 1e12.";

function posedAs(
  formulation: Formulation,
): Pick<ProblemFile, "problem" | "convention" | "statement"> {
  const { posing } = formulation;
  const layout = new SolutionLayout(posing, { hasArrows: true });
  const exported = (isSymmetric = false) => {
    const inDoubles = { ...posing.program, terms: { ...posing.program.terms, exact: undefined } };
    const isApproximate = isSymmetric && inDoubles.rows.cones.some(isExponentialCone);
    const program = isApproximate ? withExponentialsApproximated(inDoubles) : inDoubles;
    const { problem, convention } = new Posing("the model", program, {
      usual: "program",
      asStated: true,
    });
    return {
      problem,
      convention,
      pieceLength: LONGEST_UNCUT_ARROW,
      approximations: isApproximate ? [APPROXIMATED] : [],
      notes: [
        `It is that of the solve on line ${formulation.program.line}, and its x is minus the unknowns.`,
        ...exportNotes(formulation),
      ],
      variablesAt: (y: readonly Decimal[]) => exactVariables(formulation, y),
    };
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

/** How `problem` alone differs from the model. A run of the model has no such gap. */
function exportNotes({ program, isStrict, hasScale }: Formulation): string[] {
  const { bisection, goal, constraints, isAside } = program;
  return [
    program.unknowns.approximatesLogarithms && "In an export, logarithms are approximated.",
    bisection &&
      `An export holds one step of the bisection, at ${bisection.name} = ${bisection.value}.`,
    isAside && "An export holds one step of the search.",
    isStrict &&
      hasScale &&
      "In an export, the strict inequalities add a last variable t ≥ 1; divide the others by it.",
    goal &&
      constraints.some(({ strict }) => strict) &&
      "In an export, the strict inequalities are non-strict; the optimum is the same if they can be met at all.",
  ].filter((note) => typeof note === "string");
}
