import { checkWritable, refuseInputs } from "../formats/files.ts";
import { solutionVariables } from "../formats/mat/solution.ts";
import { isCertificate } from "../formats/problem-file.ts";
import { saveSolution } from "../formats/save-solution.ts";
import { narrow } from "../modelling/answer/narrow.ts";
import { refuseUnknownOptions } from "../problem/check-options.ts";
import { densePoint } from "../problem/factored-point.ts";
import { realFormBlocks } from "../problem/real-form.ts";
import { type Result, retimed } from "../problem/result.ts";
import { withRule } from "../problem/rule.ts";
import { recordProblem } from "../report/build.ts";
import { summaryLines } from "../report/terminal/summary.ts";
import { liveTable } from "../report/terminal/iteration-table.ts";
import { type AtHand, execute, type Listener } from "../run/execute.ts";
import { openRecipe } from "../run/open-recipe.ts";
import type { Recipe, Request } from "../run/request.ts";
import { executeForStudy } from "../study/job.ts";
import { errorOf, type Steering } from "../worker/messages.ts";
import {
  checked,
  compareInput,
  type ExecuteInput,
  narrowInput,
  readInput,
  type ServedEvent,
  type SolveInput,
  solveInput,
} from "./messages.ts";
import { iterateOf, partOf } from "./parts.ts";
import type { ReportInput } from "./reports.ts";
import type { StudyInput } from "./study.ts";

/** What `conewalk serve` does. `execute` and `studyPart` are Conewalk's own, and so their input comes checked. */
export const JOBS = {
  ...{
    read,
    solve,
    compare,
    narrow: narrowMembers,
    execute: sendEvents,
    studyPart: (request: Request, steering: Steering<object>) =>
      executeForStudy(request, steering, iterateOf),
  },
  report: async (input: ReportInput) => (await import("./reports.ts")).report(input),
  study: async (input: StudyInput, steering: Steering<object>) =>
    (await import("./study.ts")).study(input, steering),
};

async function read(recipe: unknown) {
  const { file, input } = await openRecipe({ file: checked(readInput, recipe) });
  const { format, problem, warnings } = file;
  const siblings = [...input!.siblings];
  const blocks = realFormBlocks(problem.blocks);
  return { format, constraints: problem.b.length, blocks, warnings, siblings };
}

type Reporter = (event: ServedEvent, atHand: AtHand) => unknown;

/** Any failure ends the job. */
async function sendEvents(
  { request, rows, watch, digits, iterates }: ExecuteInput,
  { signal, report, awaitCaller }: Omit<Steering<never>, "report"> & { report: Reporter },
): Promise<void> {
  const listener: Listener = (event, atHand) => {
    const { opened, outcome } = atHand;
    if (event.type === "failed") throw errorOf(event.fault, event.isInputError);
    if (event.type === "row" && rows === "none") return;
    if (opened && outcome) {
      const { file, variablesOf = () => solutionVariables(file, outcome) } = opened;
      const parts = Object.entries(outcome.result.variables ? {} : variablesOf(outcome));
      const solution = Object.fromEntries(parts.map(([name, value]) => [name, partOf(value)]));
      const texts =
        digits &&
        file.statement?.solutionDigits?.(
          densePoint(file.problem.blocks, outcome.point),
          isCertificate(outcome.result),
        );
      return report(
        { ...event, solution, problem: recordProblem(opened), ...(texts && { digits: texts }) },
        atHand,
      );
    }
    const measures =
      event.type === "choose" ? event.facts : iterates && event.type === "row" && event.row;
    report(measures ? { ...event, iterate: iterateOf(atHand, measures, digits) } : event, atHand);
    return (event.type === "choose" || (event.type === "row" && rows === "paced")) && awaitCaller();
  };
  const executing = watch ? (await import("../watch/execute-watched.ts")).executeWatched : execute;
  await executing(request, listener, signal);
}

async function solve(input: unknown, steering: Steering<object>) {
  const asked = checked(solveInput, input);
  return (await runEach([{}], asked, steering))[0];
}

/** A run for each direction and step rule, and then repeats of the short ones, for fair times. */
function compare(input: unknown, steering: Steering<object>) {
  const { directions, steps, ...asked } = checked(compareInput, input);
  const changes = directions.flatMap(
    (direction) => steps?.map((step) => ({ direction, step })) ?? { direction },
  );
  return runEach(changes, { ...asked, solutions: [], compares: true }, steering);
}

/** Runs of one problem, with their events in the words of protocol 1. */
async function runEach(
  changes: object[],
  asked: SolveInput & { compares?: boolean },
  steering: Steering<object>,
) {
  const { problem, options, rows, verbose, watch, timed, digits, solutions, compares } = asked;
  refuseUnknownOptions(options);
  solutions.forEach(checkWritable);
  const trials = changes.map((change) => ({
    ...withRule({ ...options, ...change }),
    ...(asked.certificate && { certifies: true }),
    ...(!compares && { warm: { after: asked.warmStart } }),
  }));
  const request = { tasks: [{ problem: problem as Recipe, trials }], compares };
  const print = (line: string) => steering.report({ text: `${line}\n` });
  const showTable = verbose ? liveTable(print) : undefined;
  const outputs: { result: Result }[] = [];
  const report: Reporter = (event, { opened, outcome }) => {
    showTable?.(event);
    const { iterate } = event;
    if (event.type === "row" && rows !== "none")
      steering.report({ row: event.row, ...(iterate && { index: event.index, iterate }) });
    if (event.type === "choose") steering.report({ rule: event.rule, facts: event.facts, iterate });
    if (event.type === "notice") steering.report({ notice: event.text });
    if (event.type === "timed")
      outputs[event.trial].result = retimed(outputs[event.trial].result, event.times);
    if (event.type !== "finished") return;
    const result = retimed(event.run.result, timed || compares ? event.times : null);
    if (verbose) print(["", ...summaryLines(result)].join("\n"));
    const { solution, certificate, digits } = event;
    const extras = { ...(certificate && { certificate }), ...(digits && { digits }) };
    // What the caller keeps, to have reports written later.
    const kept = { problem: event.problem, run: { ...event.run, result: undefined } };
    outputs.push({ result, ...{ solution, kept }, ...extras });
    const read = [problem.file?.path ?? problem.file?.name ?? [], ...(opened!.input?.paths ?? [])];
    refuseInputs(solutions, read.flat());
    return Promise.all(solutions.map((path) => saveSolution(path, opened!.file, outcome!)));
  };
  const pace = rows === "paced" ? rows : "live";
  await sendEvents(
    { request, watch, digits, rows: pace, iterates: asked.iterates },
    { ...steering, report },
  );
  return outputs;
}

/** The caller knows what the members are, and answers whether those of each trial conflict. */
function narrowMembers(input: unknown, { report, awaitCaller }: Steering<object>) {
  return narrow(checked(narrowInput, input).members, (trial) => {
    report({ trial });
    return Promise.resolve(awaitCaller() as boolean | undefined);
  });
}
