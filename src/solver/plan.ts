import { openIdleWorkspace } from "../native/open-workspace.ts";
import { presolve, type Presolved, type PresolveLevel } from "../presolve/presolve.ts";
import { feasibilityKind, isHomogeneous } from "../problem/feasibility.ts";
import { InputError } from "../problem/input-error.ts";
import type { MethodName, Options } from "../problem/options.ts";
import type { RunControls } from "../problem/outcome.ts";
import type { Point } from "../problem/point.ts";
import type { Posed } from "../problem/posed.ts";
import { isQuadratic, type Problem } from "../problem/problem.ts";
import type { Result } from "../problem/result.ts";
import { type Answer, examine } from "./answer.ts";
import { secondsPerFactorisation } from "./cost.ts";
import { defaultStart } from "./default-start.ts";
import { plainPrecision, precisionForTolerance, REACH } from "./escalation.ts";
import { precisionForStart } from "./given-start.ts";
import type { Journal } from "./journal.ts";
import type { Course } from "./leg.ts";
import type { Interruption } from "./limits.ts";
import { requireMemory } from "./memory.ts";
import { longSteps, Mehrotra } from "./methods/mehrotra.ts";
import { Superlinear } from "./methods/superlinear.ts";
import { withinNextBound } from "./paper/bounded.ts";
import { findFeasibleStart, type StartSearch } from "./paper/feasible-start.ts";
import { chargedToPresolve } from "./profile.ts";
import { handOverLevel } from "./route/pace.ts";

/** Everything that is settled before the first iteration. */
export interface Plan extends Pick<Result, "methodReason" | "start" | "auxiliary" | "warnings"> {
  course: Course;
  /** What the auxiliary run found, and the problem that it ran on. */
  search?: StartSearch & { presolved: Presolved };
  /** A certificate of infeasibility that presolve found. */
  certificate?: Answer;
  /** Set when the limits cut the planning short. The course then serves for its row 0 alone. */
  stop?: Interruption;
}

/** `auto` takes the paper's method when all its factorisations should fit in this many seconds. */
const CHEAP_SECONDS = 0.25;
const EXPECTED_FACTORISATIONS = 40;

const FINEST_EMBEDDED_TOLERANCE = 1e-14;

export async function makePlan(
  file: Posed,
  options: Options,
  controls: RunControls,
  journal: Journal,
): Promise<Plan> {
  const { limits } = journal;
  try {
    return await limits.watch(() => planInFull(file, options, controls, journal));
  } catch (error) {
    const stop = await limits.causeOf(error);
    const presolved = presolve(file.problem, "none");
    const method = new Mehrotra(true);
    const start = defaultStart(presolved);
    return {
      course: {
        presolved,
        method,
        start,
        model: "homogeneous",
        precision: "double",
        open: openIdleWorkspace,
      },
      ...{
        methodReason: "The run was stopped before it began.",
        start: "default",
        warnings: [],
        stop,
      },
    };
  }
}

async function planInFull(
  file: Posed,
  options: Options,
  controls: RunControls,
  main: Journal,
): Promise<Plan> {
  const { clock } = main;
  const { initial } = controls;
  if (initial && options.form === "sdlcp" && file.problem.blocks.some(isQuadratic))
    throw new InputError("the sdlcp form takes no start for a problem with quadratic cones");
  const kind = feasibilityKind(file.problem);
  let { method, methodReason } = chooseMethod(file.problem, options);
  const seeksStart =
    !initial &&
    kind &&
    (options.start === "feasible" || (options.start === "auto" && method === "superlinear"));
  const fullLevel =
    plainPrecision(options) === "double" && options.tolerance >= REACH.double
      ? "rounding"
      : "faces";
  const prepare = (level: PresolveLevel) =>
    chargedToPresolve(() =>
      reduce(file.problem, initial || !options.presolve ? "none" : level, options),
    );
  let { presolved, certificate } = prepare(
    seeksStart || method === "superlinear" ? "geometry" : fullLevel,
  );

  let search: Plan["search"];
  let auxiliary: Plan["auxiliary"];
  if (seeksStart && !certificate) {
    controls.onActivity?.("Seeking the paper's feasible start");
    const journal = main.aside(Infinity);
    const began = clock.seconds;
    const precision = precisionForTolerance(presolved.problem, options);
    search = {
      presolved,
      ...(await findFeasibleStart(presolved.problem, kind, precision, journal)),
    };
    auxiliary = {
      found: search.start !== undefined,
      seconds: clock.seconds - began,
      iterations: journal.rows,
    };
    const bounded = search.recession && options.start === "feasible" && withinNextBound(presolved);
    if (bounded) {
      presolved = bounded.presolved;
      search.start = bounded.start;
    } else if (!search.start && options.method === "auto" && options.form === "sdp") {
      method = "mehrotra";
      methodReason = "This feasibility problem lacks the start that the paper's theorem needs.";
      ({ presolved, certificate } = prepare(fullLevel));
    }
  }

  const missesStart = options.start === "feasible" && !initial && !search?.start && !certificate;
  return {
    course: await firstCourse(presolved, method, initial, search?.start, options),
    start: initial ? "given" : search?.start ? "feasible" : "default",
    ...{ methodReason, search, auxiliary, certificate },
    warnings: [
      missesStart &&
        `The default start was used, since ${kind ? "no feasible one was found" : "only a feasibility problem has the paper's start"}.`,
      options.form === "sdlcp" &&
        options.tolerance < FINEST_EMBEDDED_TOLERANCE &&
        "The sdlcp form is built in double precision, so it may not reach this tolerance.",
    ].filter((warning) => warning !== false),
  };
}

function chooseMethod(
  problem: Problem,
  options: Options,
): { method: MethodName; methodReason: string } {
  if (options.method !== "auto")
    return { method: options.method, methodReason: "It was asked for." };
  if (options.form === "sdlcp")
    return { method: "superlinear", methodReason: "The SDLCP form runs Algorithm 4.2." };
  if (!feasibilityKind(problem))
    return {
      method: "mehrotra",
      methodReason:
        "The paper's theorem does not cover this kind of problem, and long steps are faster.",
    };
  if (handOverLevel(options) && options.start !== "feasible")
    return {
      method: "mehrotra",
      methodReason: "Long steps in double are the quickest way to the first digits of many.",
    };
  return EXPECTED_FACTORISATIONS * secondsPerFactorisation(problem, options.direction, "double") <
    CHEAP_SECONDS
    ? {
        method: "superlinear",
        methodReason:
          "This is a feasibility problem, and small enough that the paper's method costs little.",
      }
    : {
        method: "mehrotra",
        methodReason: "The paper's method would take noticeably longer on a problem of this size.",
      };
}

function reduce(
  problem: Problem,
  level: PresolveLevel,
  options: Options,
): { presolved: Presolved; certificate?: Answer } {
  const matricesOnly = options.form === "sdlcp";
  let presolved = presolve(problem, level, { matricesOnly, isForNt: options.direction === "nt" });
  const { contradiction } = presolved;
  if (contradiction) {
    const certificate = examine(
      presolved,
      contradiction.point,
      contradiction.ray,
      options.tolerance,
    );
    if (certificate.holds) return { presolved, certificate };
    presolved = presolve(problem, level, { acceptContradiction: false, matricesOnly });
  }
  requireMemory(presolved, options);
  return { presolved };
}

async function firstCourse(
  presolved: Presolved,
  method: MethodName,
  initial: Point | undefined,
  feasible: Point | undefined,
  options: Options,
): Promise<Course> {
  const given = initial ?? feasible;
  const start = given ?? defaultStart(presolved);
  const plain = plainPrecision(options);
  const least =
    method === "superlinear" ? precisionForTolerance(presolved.problem, options) : plain;
  const precision = initial ? precisionForStart(presolved.problem, initial, least, options) : least;
  if (method === "superlinear") {
    const open =
      options.form === "sdlcp"
        ? (await import("./sdlcp-form/embedding.ts")).openEmbedding
        : undefined;
    const superlinear = new Superlinear(options);
    const model = "homogeneous";
    return {
      ...{ presolved, model, precision, open, method: superlinear },
      start: initial
        ? superlinear.centred({ problem: presolved.problem, model, precision, start })
        : start,
    };
  }
  // Where 0 is a solution, only equal steps are sure to find the others.
  const model = given || isHomogeneous(presolved.original) ? "homogeneous" : "fixed-tau";
  return {
    presolved,
    start,
    precision,
    handOverAt: handOverLevel(options),
    model,
    method: longSteps(presolved.problem, model),
  };
}
