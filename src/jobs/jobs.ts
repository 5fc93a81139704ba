import { repeatInTurn, timedRun } from "../compare.ts";
import { readInputFile } from "../formats/files.ts";
import { solutionVariables } from "../formats/mat/solution.ts";
import { isNumeric, type MatValue, toDense } from "../formats/mat/values.ts";
import type { ProblemFile } from "../formats/problem-file.ts";
import { type Input, openKeepingSiblings, readBeside } from "../open.ts";
import { completeOptions, refuseUnknownOptions } from "../problem/check-options.ts";
import { InputError } from "../problem/input-error.ts";
import type { Outcome, RunControls } from "../problem/outcome.ts";
import type { Repeats } from "../problem/result.ts";
import { liveTable } from "../report/terminal/iteration-table.ts";
import { summaryLines } from "../report/terminal/summary.ts";
import { run } from "../run.ts";
import { sdlcpFile } from "../sdlcp/solve.ts";
import type { Shown } from "../watch/messages.ts";
import type { Steering } from "../worker/messages.ts";
import { checkedFile, checkedSolveInput } from "./check-input.ts";
import { poseConic } from "./conic-file.ts";
import type {
  FileRecipe,
  ReadOutput,
  Recipe,
  RepeatInput,
  SolutionPart,
  SolveOutput,
  SolveProgress,
} from "./messages.ts";
import { poseArrays } from "./pair-file.ts";

/** What `conewalk serve` does. */
export const JOBS = { read, solve, repeat };

async function read(input: unknown): Promise<ReadOutput> {
  const { file, siblings } = await openKeepingSiblings(inputOf(checkedFile(input)));
  const { format, problem, warnings } = file;
  return { format, constraints: problem.b.length, blocks: problem.blocks, warnings, siblings };
}

async function solve(
  input: unknown,
  { signal, report, awaitCaller }: Steering<SolveProgress>,
): Promise<SolveOutput> {
  const {
    problem,
    options: given = {},
    rows = "none",
    verbose,
    watch,
    timed,
  } = checkedSolveInput(input);
  refuseUnknownOptions(given);
  const options = completeOptions(given);
  const { variablesOf = (outcome) => solutionVariables(file, outcome), ...shown } =
    await make(problem);
  const { file } = shown;

  const print = (line: string) => report({ text: `${line}\n` });
  const table = verbose ? liveTable(print) : {};
  const controls: RunControls = {
    ...table,
    signal,
    onIteration(row, readPoint) {
      table.onIteration?.(row, readPoint);
      if (rows !== "none") report({ row });
      if (rows === "paced") awaitCaller();
    },
  };
  const watched: typeof run = async () => {
    const { runWatched } = await import("../watch/run-watched.ts");
    return runWatched(shown, options, controls, (notice) => report({ notice }));
  };
  const runOne = watch ? watched : run;
  const outcome = await (timed
    ? timedRun(file, options, controls, runOne)
    : runOne(file, options, controls));
  const { result } = outcome;
  if (verbose) print(["", ...summaryLines(result)].join("\n"));
  const parts = Object.entries(result.variables ? {} : variablesOf(outcome));
  return {
    result,
    solution: Object.fromEntries(parts.map(([name, value]) => [name, partOf(value)])),
  };
}

/** The library's own, for a comparison, and so its input comes checked. */
async function repeat(input: unknown, { signal }: Steering<never>): Promise<(Repeats | null)[]> {
  const { problem, entrants } = input as RepeatInput;
  return repeatInTurn((await make(problem)).file, entrants, signal);
}

async function make(
  recipe: Recipe,
): Promise<Shown & { variablesOf?: (outcome: Outcome) => Record<string, MatValue> }> {
  const unsaved = (file: ProblemFile, name = "arrays") => ({ name, file, siblings: [] });
  if ("conic" in recipe) return unsaved(poseConic(recipe.conic), recipe.conic.name);
  if ("sdlcp" in recipe) return unsaved(sdlcpFile(recipe.sdlcp));
  if ("pair" in recipe) {
    const { file, variablesOf } = poseArrays(recipe.pair);
    return { ...unsaved(file), variablesOf };
  }
  const input = inputOf(recipe.file);
  return { ...input, ...(await openKeepingSiblings(input)) };
}

function inputOf({ name, bytes, path, siblings = [] }: FileRecipe): Input {
  const asBuffer = (given: Uint8Array) =>
    Buffer.from(given.buffer, given.byteOffset, given.byteLength);
  const readSibling = (wanted: string) => {
    const given = new Map(siblings).get(wanted);
    if (given) return asBuffer(given);
    if (path) return readBeside(path, wanted);
    throw new InputError("it is not among the files that were given", wanted);
  };
  return { name, bytes: bytes ? asBuffer(bytes) : readInputFile(path ?? name), readSibling };
}

function partOf(value: MatValue): SolutionPart {
  if (value.kind === "cell") return value.cells.map(partOf);
  if (!isNumeric(value)) throw new TypeError(`a solution holds no ${value.kind}`);
  const { dimensions, real, imaginary, isVector } = toDense(value);
  return { dimensions: isVector ? [real.length] : dimensions, real, imaginary };
}
