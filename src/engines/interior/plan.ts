import { nonsymmetricPart } from "../../cones/kinds.ts";
import { isQuadratic } from "../../presolve/arrows.ts";
import { openIdleWorkspace } from "../../native/open-workspace.ts";
import type { Settings } from "../../policy/attempt.ts";
import { precisionForTolerance } from "../../policy/budget.ts";
import { firstSettings, longStepsInstead } from "../../policy/opening.ts";
import { presolve, type Presolved } from "../../presolve/presolve.ts";
import { AS_WRITTEN } from "../../presolve/reading.ts";
import { feasibilityKind } from "../../problem/feasibility.ts";
import { InputError } from "../../problem/input-error.ts";
import { leavesMethodOpen, type Options } from "../../problem/options.ts";
import type { RunControls } from "../../problem/outcome.ts";
import type { Point } from "../../problem/point.ts";
import { unfoldPoint } from "../../problem/real-form.ts";
import type { Result } from "../../problem/result.ts";
import { budgetOf } from "./budget.ts";
import { defaultStart } from "./default-start.ts";
import { precisionForStart } from "./given-start.ts";
import type { Journal } from "../journal.ts";
import { requireMemory } from "./memory.ts";
import { longSteps, Mehrotra } from "./methods/mehrotra.ts";
import { Superlinear } from "./methods/superlinear.ts";
import { SPARE_BOUNDS, withinBound } from "./paper/bounded.ts";
import { findFeasibleStart, type StartSearch } from "./paper/feasible-start.ts";
import type { Preparation } from "../preparation.ts";
import type { Setup } from "./setup.ts";

/** Everything that is settled before the first iteration. */
export interface Plan extends Pick<Result, "methodReason" | "start" | "auxiliary" | "warnings"> {
  setup: Setup;
  /** What the auxiliary run found, and the problem that it ran on. */
  search?: StartSearch & { presolved: Presolved };
}

const FINEST_EMBEDDED_TOLERANCE = 1e-14;

export async function makePlan(
  preparation: Preparation,
  options: Options,
  controls: RunControls,
  journal: Journal,
): Promise<Plan> {
  const { limits } = journal;
  try {
    return await limits.watch(() => planInFull(preparation, options, controls, journal));
  } catch (error) {
    journal.endAtStart(await limits.causeOf(error));
    // This attempt serves for its row 0 alone.
    const presolved = presolve(preparation.file.problem, "none");
    const settings: Settings = {
      ...{ ...AS_WRITTEN, presolve: "none", method: "long-steps" },
      ...{ model: "homogeneous", precision: "double" },
    };
    const [method, start] = [new Mehrotra(true), defaultStart(presolved)];
    const setup = { settings, presolved, method, start, open: openIdleWorkspace };
    return {
      setup,
      methodReason: "The run was stopped before it began.",
      start: "default",
      warnings: [],
    };
  }
}

async function planInFull(
  preparation: Preparation,
  options: Options,
  controls: RunControls,
  main: Journal,
): Promise<Plan> {
  const { initial } = controls;
  if (initial && options.form === "sdlcp" && preparation.file.problem.blocks.some(isQuadratic))
    throw new InputError("the sdlcp form takes no start for a problem with quadratic cones");
  const mayPresolve = options.presolve && !initial;
  const reading = preparation.firstReading(mayPresolve);
  const [{ problem }, budget] = [preparation.read(reading), budgetOf(preparation)];
  let { settings, methodReason } = firstSettings(problem, reading, !!initial, budget);
  const prepare = () => {
    const { presolved, certificate } = preparation.prepare(settings);
    if (!certificate) requireMemory(presolved, options);
    return presolved;
  };
  const kind = nonsymmetricPart(problem.blocks) ? undefined : feasibilityKind(problem);
  const seeksStart =
    !initial &&
    kind &&
    (options.start === "feasible" || (options.start === "auto" && settings.method === "paper"));
  let presolved = prepare();
  const precision = precisionForTolerance(settings, budget);

  let search: Plan["search"];
  let auxiliary: Plan["auxiliary"];
  if (seeksStart && !presolved.contradiction) {
    controls.onActivity?.("Seeking the paper's feasible start");
    const [journal, began] = [main.aside(Infinity), main.clock.seconds];
    search = {
      presolved,
      ...(await findFeasibleStart(presolved.problem, kind, precision, journal)),
    };
    const seconds = main.clock.seconds - began;
    auxiliary = { found: search.start !== undefined, seconds, iterations: journal.rows };
    const bounded =
      search.recession && options.start === "feasible" && withinBound(presolved, SPARE_BOUNDS);
    if (bounded) {
      [presolved, search.start] = [bounded.presolved, bounded.start];
      settings = { ...settings, boundsLeft: SPARE_BOUNDS };
    } else if (!search.start && leavesMethodOpen(options) && options.form === "sdp") {
      settings = longStepsInstead(settings, options);
      methodReason = "This feasibility problem lacks the start that the paper's theorem needs.";
      presolved = prepare();
    }
  }
  if (settings.method === "paper") settings = { ...settings, precision };

  const missesStart =
    options.start === "feasible" && !initial && !search?.start && !presolved.contradiction;
  const given = initial && unfoldPoint(problem.blocks, presolved.problem.blocks, initial);
  return {
    setup: await firstSetup(settings, presolved, given, search?.start, options),
    start: initial ? "given" : search?.start ? "feasible" : "default",
    ...{ methodReason, search, auxiliary },
    warnings: [
      missesStart &&
        `The default start was used, since ${kind ? "no feasible one was found" : "only a feasibility problem over symmetric cones has the paper's start"}.`,
      options.form === "sdlcp" &&
        options.tolerance < FINEST_EMBEDDED_TOLERANCE &&
        "The sdlcp form is built in double precision, so it may not reach this tolerance.",
    ].filter((warning) => warning !== false),
  };
}

async function firstSetup(
  planned: Settings,
  presolved: Presolved,
  initial: Point | undefined,
  feasible: Point | undefined,
  options: Options,
): Promise<Setup> {
  const { problem } = presolved;
  const start = initial ?? feasible ?? defaultStart(presolved);
  const precision = initial
    ? precisionForStart(problem, initial, planned.precision, options)
    : planned.precision;
  const model = initial || feasible ? "homogeneous" : planned.model;
  const settings: Settings = { ...planned, model, precision };
  if (settings.method !== "paper")
    return { settings, presolved, start, method: longSteps(problem, model) };
  const open =
    options.form === "sdlcp"
      ? (await import("./sdlcp-form/embedding.ts")).openEmbedding
      : undefined;
  const method = new Superlinear(options);
  const centred = initial && method.centred({ problem, model, precision, start });
  return { settings, presolved, open, method, start: centred ?? start };
}
