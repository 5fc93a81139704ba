import { once } from "../formats/once.ts";
import type { ProblemFile } from "../formats/problem-file.ts";
import { addon } from "../native/addon.ts";
import { PAPER_CONVENTION } from "../problem/convention.ts";
import { InputError } from "../problem/input-error.ts";
import type { Options } from "../problem/options.ts";
import type { Outcome, RunControls } from "../problem/outcome.ts";
import type { Result } from "../problem/result.ts";
import { asProblem, type Sdlcp, SDLCP_FORMAT, squarePacking } from "../problem/sdlcp.ts";
import { defaultStart } from "../solver/default-start.ts";
import { precisionForTolerance } from "../solver/escalation.ts";
import { precisionForStart } from "../solver/given-start.ts";
import { Journal } from "../solver/journal.ts";
import type { LegEnd } from "../solver/leg.ts";
import { Superlinear } from "../solver/methods/superlinear.ts";
import { observeConvergence } from "../solver/paper/convergence.ts";
import { followRoute } from "../solver/route/route.ts";
import { checkAssumptions } from "../solver/sdlcp-form/assumptions.ts";
import { Stopwatch } from "../solver/stopwatch.ts";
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
      if (options.method === "mehrotra")
        throw new InputError("an SDLCP runs Algorithm 4.2, so the method cannot be mehrotra", name);
      addon().limitThreads(options.threads ?? 0);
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
  const least = precisionForTolerance(problem, options);
  const precision = initial ? precisionForStart(problem, initial, least, options) : least;
  const setup = { model: "sdlcp", precision } as const;
  const start = initial
    ? method.centred({ ...setup, problem, start: initial })
    : defaultStart(presolved);
  const course = { ...setup, presolved, method, start, examine: judgeOf(sdlcp) };
  const end = await followRoute(course, options, journal);

  const { point, score } = end.answer;
  const result: Result = {
    ...verdictOf(end),
    ...{ ...NO_OBJECTIVES, dimacs: score.errors, certificateError: null },
    ...{ method: method.name, methodReason: "An SDLCP runs Algorithm 4.2." },
    ...{ direction: options.direction, precision: end.leg.precision },
    start: initial ? "given" : "default",
    seconds: clock.seconds,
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
    convergence: observeConvergence(journal.rows),
    variables: { X: rowsOf(sdlcp.order, point.X), Y: rowsOf(sdlcp.order, point.Y) },
  };
  return { result, point };
}

function verdictOf({ answer, stop }: LegEnd): Pick<Result, "status" | "verdict"> {
  const errors = `the best point has errors up to ${answer.error.toExponential(1)}`;
  if (stop && stop.status !== "stalled")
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
