import { loadHdf5 } from "../formats/mat/hdf5.ts";
import { type Answer, answer } from "../modelling/answer/answer.ts";
import { longVariables } from "../modelling/answer/long-variables.ts";
import { Session } from "../modelling/answer/session.ts";
import { Formulation } from "../modelling/formulation.ts";
import type { Program, Reply } from "../modelling/program.ts";
import type { Options } from "../problem/options.ts";
import type { Outcome, RunControls } from "../problem/outcome.ts";
import { isDefinite, type Result, type SolveFinding } from "../problem/result.ts";
import { reportVariables } from "./reported-variables.ts";
import type { Script } from "./script.ts";

/** Later solves are listed without their iterations. */
const MOST_CHARTED = 500;

/** A script that has run up to its first solve. */
export interface Opening {
  script: Script;
  formulation: Formulation;
}

/** Answers each solve of a script in turn. `onPose` hears which problem the points now belong to. */
export async function runScript(
  opening: Opening,
  options: Options,
  controls: RunControls,
  onPose: (formulation: Formulation) => void,
): Promise<Outcome> {
  // A script cannot be run again once it has solved.
  if (opening.script.mayLoadLater) await loadHdf5();
  const session = new Session(options, controls);
  const solves: SolveFinding[] = [];
  let { script, formulation } = opening;
  let shown = 0;
  const showOutput = () => {
    if (script.output.length > shown) controls.onOutput?.(script.output.slice(shown));
    shown = script.output.length;
  };

  let last: Answer | undefined;
  for (;;) {
    const { program } = formulation;
    // A search runs the script again, with another output.
    if (!program.bisection) showOutput();
    if (!program.isAside) onPose(formulation);
    if (!program.isAside && last)
      session.announce(`Solve ${solves.length + 1}, on line ${program.line}`);
    const found = await answer(program.isAside ? session.aside() : session, formulation);
    if (!program.isAside) {
      last = found;
      const { status, objective, verdict, warnings, iterations } = found.outcome.result;
      solves.push({
        line: program.line,
        status,
        objective,
        verdict,
        warnings,
        ...(solves.length < MOST_CHARTED && { iterations }),
      });
    }
    const { reply } = found;
    const isStopped = !program.isAside && session.interruption && !isDefinite(reply.status);
    script = script.heirTo(reply);
    const next = resume(script, reply);
    showOutput();
    if (last && (!next || isStopped)) break;
    if (!next) throw new Error("a script ended without the solve that it had prepared");
    formulation = new Formulation(next, next.constraints, next.goal);
  }

  onPose(last.formulation);
  // The last solve's iterations are the result's own.
  delete solves[solves.length - 1].iterations;
  const { outcome, reply } = last;
  const variables = reportVariables(script, reply);
  const result: Result = {
    ...outcome.result,
    warnings: [...script.warnings, ...outcome.result.warnings, ...earlierTrouble(solves)],
    seconds: session.seconds,
    variables,
    ...longVariables(last, variables),
    solves,
    output: script.output,
  };
  return { ...outcome, result };
}

function resume(script: Script, reply: Reply): Program | undefined {
  return script.sources.locating(() => script.resume(reply));
}

/** What the script computed may rest on any of its solves. */
function earlierTrouble(solves: SolveFinding[]): string[] {
  const troubled = solves
    .slice(0, -1)
    .filter(({ status, warnings }) => !isDefinite(status) || warnings.length > 0);
  if (troubled.length === 0) return [];
  const [{ line, status, verdict, warnings }] = troubled;
  const others = troubled.length > 1 ? `, as did ${troubled.length - 1} more` : "";
  return [
    `An earlier solve, on line ${line}, left a doubt${others}. ${isDefinite(status) ? warnings[0] : verdict}`,
  ];
}
