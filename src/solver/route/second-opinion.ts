import { presolve } from "../../presolve/presolve.ts";
import { roundingEffect } from "../../problem/operators.ts";
import type { Options, Precision } from "../../problem/options.ts";
import type { Caveat } from "../../problem/outcome.ts";
import type { Problem } from "../../problem/problem.ts";
import { defaultStart } from "../default-start.ts";
import { isAffordable, plainPrecision } from "../escalation.ts";
import type { Journal } from "../journal.ts";
import type { Course, LegEnd } from "../leg.ts";
import { Mehrotra } from "../methods/mehrotra.ts";
import { ruledOut, type Side } from "../state.ts";
import { diagnose } from "../verdict/diagnosis.ts";
import { followRoute } from "./route.ts";

/** Extra digits must cost less than this, since a bisection asks about dozens of rays. */
const CHEAP_SECONDS = 0.5;
const MOST_ITERATIONS = 200;
const NOTABLE_EFFECT = 1e-3;
/** A point this near an optimum says more than a ray that exists only in the limit. */
const NEARLY_SOLVED = 1e-4;

/** A second run, which may find a solution where the first found a ray. */
interface Challenge {
  applies(end: LegEnd, primal: Side): boolean;
  /** Undefined where it would take too long. */
  precision(problem: Problem, options: Options): Precision | undefined;
  /** Whether it runs on the homogeneous model, in a scaling that owes nothing to the units. */
  testsRay: boolean;
  /** What the ray's verdict must say if that run is not made, or does not end. */
  caveat: Caveat;
}

const CHALLENGES: Challenge[] = [
  // A ray that filling in a face gave only in the limit is no direction to improve in, so there may
  // be an optimum all the same.
  {
    applies: (end, primal) => isInLimit(end) && ruledOut(end.answer.kind) !== primal,
    precision: (problem, options) => firstCheap(problem, options, [plainPrecision(options)]),
    testsRay: false,
    caveat: "limit",
  },
  // A ray with the error ε rules out only solutions smaller than 1/ε, and ordinary units give larger
  // ones. In more digits a true ray goes on improving, and a false one gives way.
  {
    applies: (end) => !isInLimit(end) && end.answer.error > 0,
    precision: mostPrecise,
    testsRay: true,
    caveat: "unconfirmed",
  },
];

/** Gives the ray's end with what a second run has shown, or that run's end if it has a solution. */
export async function questionRay(
  end: LegEnd,
  options: Options,
  journal: Journal,
): Promise<LegEnd> {
  const isRay = end.answer.kind !== "solution";
  const challenge = isRay && CHALLENGES.find((row) => row.applies(end, journal.primal));
  if (!challenge) return end;
  const { testsRay, caveat } = challenge;
  const { original } = end.leg.presolved;
  const precision = challenge.precision(original, options);
  if (!precision) return { ...end, caveat };
  try {
    const presolved = await journal.limits.watch(() =>
      presolve(original, options.presolve ? "geometry" : "none", {
        acceptContradiction: false,
        unitFree: testsRay,
      }),
    );
    const course = (): Course => ({
      ...{ presolved, precision, testsRay, start: defaultStart(presolved) },
      ...{ model: testsRay ? "homogeneous" : "fixed-tau", method: new Mehrotra(testsRay) },
    });
    // Nearly every ray is true, so the user sees this run only once it has found a solution.
    const opinion = await followRoute(course(), options, journal.aside(MOST_ITERATIONS));
    const isNearOptimum =
      opinion.answer.kind === "solution" && opinion.answer.error < NEARLY_SOLVED;
    const ruling =
      !testsRay && isNearOptimum ? "overturned" : rule(opinion, end.stop?.status !== "stalled");
    if (ruling !== "overturned") return { ...end, caveat: testsRay ? ruling : caveat, opinion };
    journal.resume(`restarted in ${precision}, since the certificate did not hold up`);
    return await followRoute(course(), options, journal);
  } catch (error) {
    await journal.limits.causeOf(error);
    return { ...end, caveat };
  }
}

function isInLimit({ answer }: LegEnd): boolean {
  return answer.stretched?.exactly === false;
}

function firstCheap(problem: Problem, options: Options, precisions: Precision[]) {
  return precisions.find((precision) => isAffordable(problem, options, precision, CHEAP_SECONDS));
}

function mostPrecise(problem: Problem, options: Options): Precision | undefined {
  const plain = plainPrecision(options);
  const extended: Precision[] =
    options.precision === "auto" ? ["quad-double", "double-double"] : [];
  const cheap = firstCheap(problem, options, extended);
  return cheap ?? (isAffordable(problem, options, plain) ? plain : undefined);
}

/** Undefined when the ray stands. One that `isFirm` was not just the best that a stalled leg had. */
function rule(opinion: LegEnd, isFirm: boolean): "overturned" | Caveat | undefined {
  const { answer, stop, leg } = opinion;
  if (answer.kind !== "solution") return isFirm || !stop ? undefined : "unconfirmed";
  if (!answer.holds) {
    // In double precision, a stall is no evidence.
    const isMoot = stop?.status === "stalled" && leg.precision === "double";
    return isMoot && isFirm ? undefined : "unconfirmed";
  }
  if (owesToData(opinion)) return "rounding";
  const isVast = diagnose(opinion).some(({ kind }) => kind === "unreachable" || kind === "huge");
  return isVast ? "unconfirmed" : "overturned";
}

/**
 * Data are mostly worked out in double, and their rounding can give even an unstable system a vast
 * Lyapunov function. That rounding moves such a solution as far as it is from the boundary.
 */
function owesToData({ leg, answer, history }: LegEnd): boolean {
  const { original, units } = leg.presolved;
  const { complementarity, tau } = history[history.length - 1];
  const room = (complementarity / tau ** 2) * (units?.objective ?? 1);
  const effect = roundingEffect(original, answer.point);
  return effect > NOTABLE_EFFECT * (room + Math.abs(answer.score.dualValue));
}
