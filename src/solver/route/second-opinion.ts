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
import { ruledOut } from "../state.ts";
import { diagnose } from "../verdict/diagnosis.ts";
import { followRoute } from "./route.ts";

/** Extra digits must cost less than this, since a bisection asks about dozens of rays. */
const CHEAP_SECONDS = 0.5;
const MOST_ITERATIONS = 200;
const NOTABLE_EFFECT = 1e-3;

/**
 * A ray with the error ε rules out only solutions smaller than 1/ε, and ordinary units give larger
 * ones. So the whole problem is solved again, in a scaling that owes nothing to its units and in as
 * many digits as are cheap. A true ray goes on improving there, and a false one gives way.
 */
export async function questionRay(
  end: LegEnd,
  options: Options,
  journal: Journal,
): Promise<LegEnd> {
  const { answer, leg } = end;
  if (answer.kind === "solution") return end;
  // Filling in a face gave this ray, by exact steps. It is doubted only as a direction to improve in.
  const isInLimit = answer.stretched?.exactly === false;
  if (isInLimit ? ruledOut(answer.kind) === journal.primal : answer.error === 0) return end;

  const { original } = leg.presolved;
  const precision = precisionToAsk(original, options, isInLimit);
  if (!precision) return { ...end, caveat: isInLimit ? "limit" : "unconfirmed" };
  try {
    const presolved = await journal.limits.watch(() =>
      presolve(original, options.presolve ? "geometry" : "none", {
        acceptContradiction: false,
        unitFree: !isInLimit,
      }),
    );
    const course = (): Course => ({
      ...{ presolved, precision, start: defaultStart(presolved) },
      ...{ model: isInLimit ? "fixed-tau" : "homogeneous", method: new Mehrotra(!isInLimit) },
    });
    // Nearly every ray is true, so the user sees this run only once it has found a solution.
    const opinion = await followRoute(course(), options, journal.aside(MOST_ITERATIONS));
    const ruling = rule(opinion, end.stop?.status !== "stalled");
    if (ruling !== "overturned") return { ...end, caveat: isInLimit ? "limit" : ruling };
    journal.resume(`restarted in ${precision}, since the certificate did not hold up`);
    return await followRoute(course(), options, journal);
  } catch (error) {
    await journal.limits.causeOf(error);
    return { ...end, caveat: isInLimit ? "limit" : "unconfirmed" };
  }
}

function precisionToAsk(problem: Problem, options: Options, isInLimit: boolean) {
  const plain = plainPrecision(options);
  const isCheap = (precision: Precision) =>
    isAffordable(problem, options, precision, CHEAP_SECONDS);
  if (isInLimit) return isCheap(plain) ? plain : undefined;
  const extended: Precision[] =
    options.precision === "auto" ? ["quad-double", "double-double"] : [];
  return extended.find(isCheap) ?? (isAffordable(problem, options, plain) ? plain : undefined);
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
  const isInLimit = diagnose(opinion).some(({ kind }) => kind === "unreachable" || kind === "huge");
  return isInLimit ? "unconfirmed" : "overturned";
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
