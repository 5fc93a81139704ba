import { nonsymmetricPart } from "../cones/kinds.ts";
import { InputError } from "../problem/input-error.ts";
import type { Reading } from "../presolve/reading.ts";
import { feasibilityKind, isHomogeneous } from "../problem/feasibility.ts";
import { leavesMethodOpen, type Options } from "../problem/options.ts";
import type { Problem } from "../problem/problem.ts";
import type { Budget, Settings } from "./attempt.ts";
import { isAffordable, plainPrecision } from "./budget.ts";
import { handOverLevel } from "./pace.ts";
import { REACH, WORK } from "./thresholds.ts";

/** The settings of the first attempt, and why they have that method. */
export function firstSettings(
  problem: Problem,
  reading: Reading,
  hasStart: boolean,
  budget: Budget,
) {
  const { options } = budget;
  // The paper's assumptions are about the faces as they are given.
  const presolve = options.presolve && !hasStart ? "geometry" : "none";
  const paper: Settings = {
    ...reading,
    presolve,
    method: "paper",
    model: "homogeneous",
    precision: plainPrecision(options),
  };
  const [takesPaper, methodReason] = chooseMethod(problem, paper, budget);
  if (takesPaper) return { settings: paper, methodReason };
  const settings = longStepsInstead(paper, options);
  if (nonsymmetricPart(problem.blocks)) settings.handOverAt = undefined;
  if (options.start === "feasible" && feasibilityKind(problem)) settings.presolve = presolve;
  // Where 0 is a solution, only equal steps are sure to find the others.
  if (isHomogeneous(problem)) settings.model = "homogeneous";
  return { settings, methodReason };
}

export function longStepsInstead(paper: Settings, options: Options): Settings {
  const mayRound = paper.precision === "double" && options.tolerance >= REACH.double;
  const presolve = paper.presolve === "none" ? "none" : mayRound ? "rounding" : "faces";
  return {
    ...paper,
    presolve,
    method: "long-steps",
    model: "fixed-tau",
    handOverAt: handOverLevel(options),
  };
}

function chooseMethod(
  problem: Problem,
  paper: Settings,
  budget: Budget,
): [takesPaper: boolean, why: string] {
  const { options } = budget;
  const obstacle = nonsymmetricPart(problem.blocks);
  if (obstacle && (options.method === "superlinear" || options.form === "sdlcp"))
    throw new InputError(
      `the paper's method needs symmetric cones, and this problem has ${obstacle}; leave the method and the form as they are by default`,
    );
  if (!leavesMethodOpen(options)) return [options.method === "superlinear", "It was asked for."];
  if (options.form === "sdlcp") return [true, "The SDLCP form runs Algorithm 4.2."];
  if (obstacle || !feasibilityKind(problem))
    return [
      false,
      "The paper's theorem does not cover this kind of problem, and long steps are faster.",
    ];
  if (paper.dropsLooseBounds)
    return [false, "The paper's start would lie far out, between the loose bounds."];
  if (handOverLevel(options) && options.start !== "feasible")
    return [false, "Long steps in double are the quickest way to the first digits of many."];
  // It takes twice the factorisations, and may take half of what is cheap.
  return isAffordable({ ...paper, precision: "double" }, budget, WORK.cheap / 4)
    ? [
        true,
        "This is a feasibility problem, and small enough that the paper's method costs little.",
      ]
    : [false, "The paper's method would take noticeably longer on a problem of this size."];
}
