import { once } from "../formats/once.ts";
import type { ProblemFile } from "../formats/problem-file.ts";
import { memoryLimit, useResources } from "../native/resources.ts";
import type { Settings } from "../policy/attempt.ts";
import { plainPrecision, precisionForTolerance } from "../policy/budget.ts";
import { AS_WRITTEN } from "../presolve/reading.ts";
import { PAPER_CONVENTION } from "../problem/convention.ts";
import { InputError } from "../problem/input-error.ts";
import { allowsPaper, type Options } from "../problem/options.ts";
import type { Outcome, RunControls } from "../problem/outcome.ts";
import { inPaperTerms } from "../problem/posed.ts";
import type { Result } from "../problem/result.ts";
import { asProblem, type Sdlcp, SDLCP_FORMAT, squarePacking } from "../problem/sdlcp.ts";
import { Attempts } from "../engines/interior/attempts.ts";
import { budgetOf } from "../engines/interior/budget.ts";
import { defaultStart } from "../engines/interior/default-start.ts";
import { precisionForStart } from "../engines/interior/given-start.ts";
import { Journal } from "../engines/journal.ts";
import { Superlinear } from "../engines/interior/methods/superlinear.ts";
import { observeConvergence } from "../engines/interior/paper/convergence.ts";
import { Preparation } from "../engines/preparation.ts";
import { checkAssumptions } from "../engines/interior/sdlcp-form/assumptions.ts";
import type { Ending } from "../engines/interior/setup.ts";
import { Stopwatch } from "../engines/stopwatch.ts";
import { NO_OBJECTIVES } from "../verify/objectives.ts";
import { judgeOf } from "./judge.ts";
import { balance, noScaling, presolveSdlcp, scaled } from "./scaling.ts";

/** `name` is for messages. */
export function sdlcpFile(sdlcp: Sdlcp, name?: string): ProblemFile {
  const check = once(() => checkAssumptions(scaled(sdlcp, balance(sdlcp)), name));
  return {
    format: SDLCP_FORMAT,
    problem: asProblem(sdlcp),
    convention: PAPER_CONVENTION,
    warnings: [],
    async driver(options, controls) {
      if (!allowsPaper(options))
        throw new InputError(
          `an SDLCP runs Algorithm 4.2, so the method cannot be ${options.method}`,
          name,
        );
      useResources(options);
      check();
      return runAlgorithm(sdlcp, options, controls);
    },
  };
}

/** Algorithm 4.2, which is the loop and the steps of Algorithm 4.1 on another Newton system. */
async function runAlgorithm(
  sdlcp: Sdlcp,
  options: Options,
  controls: RunControls,
): Promise<Outcome> {
  const clock = new Stopwatch();
  const { initial } = controls;
  const presolved = presolveSdlcp(
    sdlcp,
    options.presolve && !initial ? balance(sdlcp) : noScaling(sdlcp),
  );
  const method = new Superlinear(options, false);
  const journal = new Journal(PAPER_CONVENTION, options, controls, clock);
  const { problem } = presolved;
  const preparation = new Preparation(inPaperTerms(presolved.original), options, presolved);
  const plain: Settings = {
    ...{ ...AS_WRITTEN, presolve: "none", method: "paper", model: "sdlcp" },
    precision: plainPrecision(options),
  };
  const least = precisionForTolerance(plain, budgetOf(preparation));
  const precision = initial ? precisionForStart(problem, initial, least, options) : least;
  const start = initial
    ? method.centred({ model: "sdlcp", precision, problem, start: initial })
    : defaultStart(presolved);
  const setup = {
    settings: { ...plain, precision },
    presolved,
    method,
    start,
    examine: judgeOf(sdlcp),
  };
  const { end, precision: reached } = await new Attempts(
    preparation,
    setup,
    options,
    journal,
  ).run();

  const { point, score } = end.answer;
  const result: Result = {
    ...verdictOf(end),
    ...{ ...NO_OBJECTIVES, dimacs: score.errors, certificateError: null },
    ...{ method: method.name, methodReason: "An SDLCP runs Algorithm 4.2." },
    ...{ direction: options.direction, precision: reached },
    start: initial ? "given" : "default",
    seconds: clock.seconds,
    memoryLimit: memoryLimit(),
    warnings: [
      method.centringSteps > 0 &&
        "The given start was outside N₁(β₁, μ₀), so it was centred first.",
      !initial &&
        options.start === "feasible" &&
        "The default start was used, since only a feasibility problem has the paper's start.",
      options.verify && "Nothing was proven, since proofs cover semidefinite programs only.",
    ].filter((warning) => typeof warning === "string"),
    presolve: presolved.notes,
    iterations: journal.rows,
    convergence: observeConvergence(journal.rows, options.step),
    variables: { X: rowsOf(sdlcp.order, point.X), Y: rowsOf(sdlcp.order, point.Y) },
  };
  return { result, point };
}

function verdictOf({ answer, stop }: Ending): Pick<Result, "status" | "verdict"> {
  const errors = `the best point has errors up to ${answer.error.toExponential(1)}`;
  if (stop && stop.status !== "stalled" && stop.status !== "outpaced")
    return { status: stop.status, verdict: `Stopped because ${stop.reason}; ${errors}.` };
  if (answer.holds)
    return {
      status: "solved",
      verdict: "Solved: complementary X and Y that satisfy the equations were found.",
    };
  return {
    status: "inaccurate",
    verdict: `Not solved: ${stop?.reason}, and ${errors}. The problem may have no solution, which Assumption 3.1(b) requires.`,
  };
}

function rowsOf(order: number, packed: Float64Array): number[][] {
  const rows = Array.from({ length: order }, () => new Array<number>(order));
  squarePacking(order).forEach((index, _, i, j) => (rows[i][j] = rows[j][i] = packed[index]));
  return rows;
}
