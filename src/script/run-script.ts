import { basename } from "node:path";
import { loadHdf5 } from "../formats/mat/hdf5.ts";
import { type Answer, answer } from "../modelling/answer/answer.ts";
import { longVariables } from "../modelling/answer/long-variables.ts";
import { Session } from "../modelling/answer/session.ts";
import { Formulation } from "../modelling/formulation.ts";
import { Stopped } from "../modelling/mistake.ts";
import { Program } from "../modelling/program.ts";
import { InputError } from "../problem/input-error.ts";
import type { Options } from "../problem/options.ts";
import type { Outcome, RunControls } from "../problem/outcome.ts";
import { isDefinite, type Result, type SolveFinding } from "../problem/result.ts";
import { NO_OBJECTIVES } from "../verify/objectives.ts";
import { infinitiesIn, reportVariables } from "./reported-variables.ts";
import { Script } from "./script.ts";
import type { Sources } from "./syntax/sources.ts";
import type { Watcher } from "./watcher.ts";

/** Later solves are listed without their iterations. */
const MOST_CHARTED = 500;

/** A script that has run up to its first solve. */
export interface Opening {
  script: Script;
  formulation: Formulation;
  seconds: number;
  /** What ended it before that solve. Then the formulation is empty. */
  stop?: Stopped;
}

export async function openScript(sources: Sources, watcher: Watcher): Promise<Opening> {
  const began = performance.now();
  const script = new Script(sources, watcher);
  const opening = (program: Program, stop?: Stopped) => {
    const formulation = formulationOf(program);
    return { script, formulation, stop, seconds: (performance.now() - began) / 1000 };
  };
  try {
    return opening(await script.start());
  } catch (error) {
    if (!(error instanceof Stopped)) throw sources.located(error);
    return opening(new Program(script.unknowns, script.line, []), error);
  }
}

const formulationOf = (program: Program) =>
  new Formulation(program, program.constraints, program.goal);

/** Answers each solve of a script in turn. `onPose` hears which problem the points now belong to. */
export async function runScript(
  opening: Opening,
  options: Options,
  controls: RunControls,
  onPose: (formulation: Formulation) => void,
): Promise<Outcome> {
  // A script cannot be run again once it has solved.
  if (opening.script.mayLoadLater) await loadHdf5();
  const session = new Session(options, controls, opening.seconds);
  let { script, formulation } = opening;
  script.watcher.follow({ ...controls, timeLimit: session.secondsLeft });
  script.showOutput();
  const solves: SolveFinding[] = [];
  let last: Answer | undefined;
  let end: Stopped | InputError | undefined = opening.stop;

  while (!end) {
    const { program } = formulation;
    if (!program.isAside) onPose(formulation);
    if (!program.isAside && last)
      session.announce(`Solve ${solves.length + 1}, on line ${program.line}`);
    const found = await answer(program.isAside ? session.aside() : session, formulation);
    if (!program.isAside) solves.push(findingOf((last = found), solves.length < MOST_CHARTED));
    const { reply } = found;
    const isStopped = !program.isAside && session.interruption && !isDefinite(reply.status);
    script = script.heirTo(reply);
    try {
      const next = await script.resume(reply);
      if (!next || isStopped) break;
      formulation = formulationOf(next);
    } catch (error) {
      const cause = script.sources.located(error);
      if (!(cause instanceof Stopped || (last && cause instanceof InputError))) throw cause;
      // A solve that was stopped says so itself.
      if (isStopped) break;
      end = cause;
    }
  }

  const outcome = last?.outcome ?? (await unsolved(session, opening.formulation));
  onPose((last ?? opening).formulation);
  // The last solve's iterations are the result's own.
  delete solves.at(-1)?.iterations;
  const variables = last ? reportVariables(script, last.reply) : {};
  const result: Result = {
    ...outcome.result,
    warnings: [...script.warnings, ...outcome.result.warnings, ...earlierTrouble(solves)],
    seconds: session.seconds,
    variables,
    ...infinitiesIn(variables),
    ...(last && longVariables(last, variables)),
    solves,
    output: script.output,
  };
  if (end instanceof Stopped) return { ...outcome, result: stoppedBy(end, script, result) };
  if (end) result.warnings.push(earlyEnd(end, script));
  return { ...outcome, result, ...(end && { fault: end }) };
}

/** So that a report, which has no errors, tells of it too. */
function earlyEnd({ file = "", place }: InputError, { sources }: Script): string {
  const where = `line ${place?.line}${file === sources.main.name ? "" : ` of ${basename(file)}`}`;
  return `The script ended early, with an error on ${where}. This is the answer of its last solve before that.`;
}

function findingOf({ outcome, reply }: Answer, isCharted: boolean): SolveFinding {
  const { status, objective, verdict, warnings, conflicts, iterations } = outcome.result;
  return {
    ...{ line: reply.program.line, status, objective, verdict, warnings },
    ...(conflicts?.length && { conflicts }),
    ...(isCharted && { iterations }),
  };
}

/** The outcome of a script that was stopped before any solve: a start, and nothing more. */
async function unsolved(session: Session, formulation: Formulation): Promise<Outcome> {
  const { result, point } = await session.check(formulation, { maxIterations: 0 });
  return {
    point,
    result: {
      ...result,
      ...NO_OBJECTIVES,
      dimacs: result.dimacs.map(() => NaN),
      warnings: [],
      constraints: [],
      conflicts: [],
    },
  };
}

/** When the time runs out after the very last solve, its answer stands. */
function stoppedBy({ status, message }: Stopped, script: Script, result: Result): Result {
  const stop = `stopped on line ${script.line}, as ${message}`;
  const latest = result.solves?.at(-1);
  if (!latest) return { ...result, status, verdict: `The script ${stop}, before its first solve.` };
  if (status === "limit_reached" && !script.isUnfinished)
    return { ...result, warnings: [...result.warnings, `After the solve, the script ${stop}.`] };
  const verdict = `The script ${stop}. Its last finished solve was on line ${latest.line}. ${latest.verdict}`;
  return { ...result, status, verdict };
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
