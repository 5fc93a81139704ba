import type { Direction, Precision } from "../problem/options.ts";
import { fromLimbs, type Point } from "../problem/point.ts";
import { type Problem, totalOrder } from "../problem/problem.ts";
import { addon, type Model, nativePoint, nativeProblem } from "./addon.ts";
import { analysisOf, ranksFor } from "./analysis.ts";
import type { Workspace } from "./workspace.ts";

/** A raw iterate of the homogeneous model. τ is 1 unless given, and κ is ⟨X, Y⟩ / nτ. */
export interface Start extends Point {
  tau?: number;
  kappa?: number;
}

export interface WorkspaceSetup {
  problem: Problem;
  model: Model;
  direction: Direction;
  precision: Precision;
  start: Start;
  constraintUnits?: Float64Array;
  rowUnits?: Float64Array;
  isIdle?: boolean;
}

/** The caller must `dispose` of it. */
export function openWorkspace(
  setup: WorkspaceSetup,
  analysis = analysisOf(setup.problem, setup.direction, setup.precision),
): Workspace {
  const { problem, model, direction, precision, start } = setup;
  const { blocks, b } = problem;
  const native = {
    problem: nativeProblem(problem, precision),
    model,
    direction,
    start: { ...nativePoint(start), tau: start.tau, kappa: start.kappa },
    constraintUnits: setup.constraintUnits ?? new Float64Array(b.length).fill(1),
    rowUnits: setup.rowUnits ?? new Float64Array(totalOrder(blocks)).fill(1),
  };
  const ranks = model !== "sdlcp" && !setup.isIdle && ranksFor(analysis, direction, precision);
  const workspace = new (addon().Workspace)(native, precision, analysis, Boolean(ranks));
  if (ranks) ranks.announce(native);
  return workspace;
}

/** One that is only to be measured and read, so that no time goes on ordering its Newton system. */
export function openIdleWorkspace(setup: WorkspaceSetup): Workspace {
  const { problem, direction, precision } = setup;
  return openWorkspace(
    { ...setup, isIdle: true },
    addon().analyse(nativeProblem(problem), direction, precision, 0),
  );
}

/** (X, y, Y) / τ */
export function readPoint(workspace: Workspace): Point {
  return fromLimbs(workspace.read(true));
}

/** The raw iterate, from which another workspace can go on. */
export function readStart(workspace: Workspace): Start {
  const { tau, kappa } = workspace.measure();
  return { ...fromLimbs(workspace.read(false)), tau, kappa: kappa || undefined };
}
