import { solutionVariables } from "../formats/mat/solution.ts";
import { isNumeric, type MatValue, toDense } from "../formats/mat/values.ts";
import { isCertificate } from "../formats/problem-file.ts";
import { completeOptions, refuseUnknownOptions } from "../problem/check-options.ts";
import { retimed } from "../problem/result.ts";
import { summaryLines } from "../report/terminal/summary.ts";
import { liveTable } from "../report/terminal/iteration-table.ts";
import { execute, type Listener } from "../run/execute.ts";
import { openRecipe } from "../run/open-recipe.ts";
import type { Recipe } from "../run/request.ts";
import { errorOf, type Steering } from "../worker/messages.ts";
import {
  checked,
  type ExecuteInput,
  readInput,
  type ServedEvent,
  type SolutionPart,
  solveInput,
} from "./messages.ts";

/** What `conewalk serve` does. `execute` is the library's own, and so its input comes checked. */
export const JOBS = { read, solve, execute: sendEvents };

async function read(recipe: unknown) {
  const { file, input } = await openRecipe({ file: checked(readInput, recipe) });
  const { format, problem, warnings } = file;
  const siblings = [...input!.siblings];
  return { format, constraints: problem.b.length, blocks: problem.blocks, warnings, siblings };
}

/** Any failure ends the job. */
async function sendEvents(
  { request, rows, watch, digits }: ExecuteInput,
  { signal, report, awaitCaller }: Steering<ServedEvent>,
): Promise<void> {
  const listener: Listener = (event, { opened, outcome }) => {
    if (event.type === "failed") throw errorOf(event.fault, event.isInputError);
    if (event.type === "row" && rows === "none") return;
    if (opened && outcome) {
      const { file, variablesOf = () => solutionVariables(file, outcome) } = opened;
      const parts = Object.entries(outcome.result.variables ? {} : variablesOf(outcome));
      const solution = Object.fromEntries(parts.map(([name, value]) => [name, partOf(value)]));
      const texts =
        digits && file.statement?.solutionDigits?.(outcome.point, isCertificate(outcome.result));
      report({ ...event, solution, ...(texts && { digits: texts }) });
    } else report(event);
    if (event.type === "row" && rows === "paced") awaitCaller();
  };
  const executing = watch ? (await import("../watch/execute-watched.ts")).executeWatched : execute;
  await executing(request, listener, signal);
}

/** One run, with its events in the words of protocol 1. */
async function solve(input: unknown, steering: Steering<object>) {
  const { problem, options, rows, verbose, watch, timed, certificate, digits } = checked(
    solveInput,
    input,
  );
  refuseUnknownOptions(options);
  const trials = [{ options: completeOptions(options), ...(certificate && { certifies: true }) }];
  const request = { tasks: [{ problem: problem as Recipe, trials }] };
  const print = (line: string) => steering.report({ text: `${line}\n` });
  const showTable = verbose ? liveTable(print) : undefined;
  let output;
  const report = (event: ServedEvent) => {
    showTable?.(event);
    if (event.type === "row" && rows !== "none") steering.report({ row: event.row });
    if (event.type === "notice") steering.report({ notice: event.text });
    if (event.type !== "finished") return;
    const result = retimed(event.run.result, timed ? event.times : null);
    if (verbose) print(["", ...summaryLines(result)].join("\n"));
    const { solution, certificate, digits } = event;
    output = { result, solution, ...(certificate && { certificate }), ...(digits && { digits }) };
  };
  const pace = rows === "paced" ? rows : "live";
  await sendEvents({ request, watch, digits, rows: pace }, { ...steering, report });
  return output;
}

function partOf(value: MatValue): SolutionPart {
  if (value.kind === "cell") return value.cells.map(partOf);
  if (!isNumeric(value)) throw new TypeError(`a solution holds no ${value.kind}`);
  const { dimensions, real, imaginary, isVector } = toDense(value);
  return { dimensions: isVector ? [real.length] : dimensions, real, imaginary };
}
