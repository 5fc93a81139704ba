import { solutionVariables } from "../formats/mat/solution.ts";
import { isNumeric, type MatValue, toDense } from "../formats/mat/values.ts";
import { completeOptions, refuseUnknownOptions } from "../problem/check-options.ts";
import { retimed } from "../problem/result.ts";
import { summaryLines } from "../report/terminal/summary.ts";
import { eventsAsText } from "../run/as-text.ts";
import { execute, type Listener } from "../run/execute.ts";
import { openRecipe } from "../run/open-recipe.ts";
import { errorOf, type Steering } from "../worker/messages.ts";
import { checkedFile, checkedSolveInput } from "./check-input.ts";
import type {
  ExecuteInput,
  ReadOutput,
  ServedEvent,
  SolutionPart,
  SolveProgress,
} from "./messages.ts";

/** What `conewalk serve` does. `execute` is the library's own, and so its input comes checked. */
export const JOBS = { read, solve, execute: sendEvents };

async function read(recipe: unknown): Promise<ReadOutput> {
  const { file, input } = await openRecipe({ file: checkedFile(recipe) });
  const { format, problem, warnings } = file;
  const siblings = [...input!.siblings];
  return { format, constraints: problem.b.length, blocks: problem.blocks, warnings, siblings };
}

/** Any failure ends the job. */
async function sendEvents(
  { request, rows = "none", watch }: ExecuteInput,
  { signal, report, awaitCaller }: Steering<ServedEvent>,
): Promise<void> {
  const listener: Listener = (event, { opened, outcome }) => {
    if (event.type === "failed") throw errorOf(event.fault, event.isInputError);
    if (event.type === "row" && rows === "none") return;
    if (opened && outcome) {
      const { file, variablesOf = () => solutionVariables(file, outcome) } = opened;
      const parts = Object.entries(outcome.result.variables ? {} : variablesOf(outcome));
      const solution = Object.fromEntries(parts.map(([name, value]) => [name, partOf(value)]));
      report({ ...event, solution });
    } else report(event);
    if (event.type === "row" && rows === "paced") awaitCaller();
  };
  const executing = watch ? (await import("../watch/execute-watched.ts")).executeWatched : execute;
  await executing(request, listener, signal);
}

/** One run, with its events in the words of protocol 1. */
async function solve(input: unknown, steering: Steering<SolveProgress>) {
  const { problem, options = {}, rows = "none", verbose, watch, timed } = checkedSolveInput(input);
  refuseUnknownOptions(options);
  const request = { tasks: [{ problem, trials: [{ options: completeOptions(options) }] }] };
  const print = (line: string) => steering.report({ text: `${line}\n` });
  const showTable = verbose ? eventsAsText(print) : undefined;
  let output;
  const report = (event: ServedEvent) => {
    showTable?.(event);
    if (event.type === "row" && rows !== "none") steering.report({ row: event.row });
    if (event.type === "notice") steering.report({ notice: event.text });
    if (event.type !== "finished") return;
    const result = retimed(event.run.result, timed ? event.times : null);
    if (verbose) print(["", ...summaryLines(result)].join("\n"));
    output = { result, solution: event.solution };
  };
  await sendEvents(
    { request, watch, rows: rows === "paced" ? rows : "live" },
    { ...steering, report },
  );
  return output;
}

function partOf(value: MatValue): SolutionPart {
  if (value.kind === "cell") return value.cells.map(partOf);
  if (!isNumeric(value)) throw new TypeError(`a solution holds no ${value.kind}`);
  const { dimensions, real, imaginary, isVector } = toDense(value);
  return { dimensions: isVector ? [real.length] : dimensions, real, imaginary };
}
