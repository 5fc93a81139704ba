import { isBreakdown } from "../native/workspace.ts";
import { presolve, type PresolveLevel } from "../presolve/presolve.ts";
import type { Options, Precision } from "../problem/options.ts";
import { defaultStart } from "./default-start.ts";
import { nextPrecision } from "./escalation.ts";
import { runLeg } from "./follow.ts";
import type { Journal } from "./journal.ts";
import type { Leg, LegEnd } from "./leg.ts";
import { Mehrotra } from "./methods/mehrotra.ts";
import { distanceFromAnswer } from "./progress.ts";
import { diagnose, restsOnRounding } from "./verdict/diagnosis.ts";

export type Course = Omit<Leg, "hasSuccessor" | "wary">;

/** A stall with errors above this is blamed on the path rather than on rounding. */
const LOST = 1e-3;

/**
 * Runs legs until one gives a firm answer or nothing is left to try. Holding τ at 1 is faster and
 * more accurate when it works, the homogeneous model always has a path, and digits come last.
 */
export async function followRoute(
  first: Course,
  options: Options,
  journal: Journal,
): Promise<LegEnd> {
  const successorOf = ({ presolved, precision }: Course) => {
    const next = nextPrecision(presolved.problem, options, precision, journal.clock.seconds);
    return next?.automatic ? next.precision : undefined;
  };
  const run = async (course: Course): Promise<LegEnd> => {
    const hasSuccessor = course.method.hasTrajectory && successorOf(course) !== undefined;
    const wary = course !== first && !course.method.hasTrajectory;
    try {
      return await runLeg({ ...course, hasSuccessor, wary }, options, journal);
    } catch (error) {
      // More digits can show that the iterate to go on from was not quite inside the cones.
      if (!isBreakdown(error) || !course.history) throw error;
      return run(afresh(course));
    }
  };

  let best = await run(first);
  try {
    for (let last = best; ;) {
      if (last.stop && last.stop.status !== "stalled") return best;
      const turn = await journal.limits.watch(() => nextTurn(last, successorOf(last.leg)));
      if (!turn) return best;
      journal.announce(turn.event);
      last = await run(turn.course);
      best = turn.distrusts ? last : better(best, last);
    }
  } catch (error) {
    return { ...best, stop: await journal.limits.causeOf(error) };
  }
}

interface Turn {
  event: string;
  course: Course;
  /** Whether the earlier legs' points are not worth falling back on. */
  distrusts?: boolean;
}

/** What to try after a leg, if anything. `precision` is the next one, where it is affordable. */
function nextTurn(last: LegEnd, precision: Precision | undefined): Turn | undefined {
  const { leg, history, stop, answer } = last;
  const { presolved } = leg;
  // A true solution keeps its size in more digits.
  if (precision && restsOnRounding(last))
    return {
      event: `restarted in ${precision}, since the solution was huge`,
      course: { ...afresh(leg, presolved.rounded ? "faces" : undefined), precision },
      distrusts: true,
    };
  if (stop?.status !== "stalled") return undefined;
  if (answer.holds && (answer.kind === "solution" ? !isUnconfirmed(last) : !precision))
    return undefined;

  if (presolved.removedFaces && answer.error > LOST && distance(last) < LOST)
    return {
      event: "restarted with the faces kept",
      course: afresh(leg, "geometry"),
      distrusts: true,
    };
  if (precision && presolved.droppedDependent && hasUnconfirmedRay(last)) {
    // In extreme units, the rounding that separates a dropped equation from the others matters.
    const whole = presolve(presolved.original, "geometry", { keepDependent: true });
    return {
      event: `restarted in ${precision} with the dependent equations kept`,
      course: { ...afresh({ ...leg, presolved: whole }), precision },
      distrusts: true,
    };
  }
  if (leg.model === "fixed-tau" && (isLost(last) || leg.precision !== "double"))
    return {
      event: "restarted on the homogeneous model",
      course: { ...afresh(leg), model: "homogeneous", method: new Mehrotra(true) },
    };
  if (!precision) return undefined;
  const onwards = presolved.rounded
    ? afresh(leg, "faces")
    : { ...leg, start: stop.resume, history };
  return { event: `switched to ${precision}`, course: { ...onwards, precision } };
}

/** From the default start, and with a level given, from a new presolve. */
function afresh(course: Course, level?: PresolveLevel): Course {
  const { original } = course.presolved;
  const presolved = level
    ? presolve(original, level, { acceptContradiction: false })
    : course.presolved;
  return { ...course, presolved, start: defaultStart(presolved), history: undefined };
}

function distance({ history }: LegEnd): number {
  return distanceFromAnswer(history[history.length - 1]);
}

/** Far from any answer, or heading for a ray, which the homogeneous model is made to find. */
function isLost(end: LegEnd): boolean {
  return !(distance(end) < LOST) || distance(end) < end.history[end.history.length - 1].worstError;
}

/** A wary leg stalled on its way past the tolerance, and the homogeneous model may get further. */
function isUnconfirmed(end: LegEnd): boolean {
  const { wary, model, precision } = end.leg;
  return (
    Boolean(wary) && model === "fixed-tau" && precision !== "double" && diagnose(end).length === 0
  );
}

function hasUnconfirmedRay(end: LegEnd): boolean {
  return (
    end.leg.model === "homogeneous" && !end.answer.holds && distance(end) < 1e-12 && isLost(end)
  );
}

/** A firm answer wins. Otherwise the nearer point is kept, with the later leg's reason to stop. */
function better(earlier: LegEnd, later: LegEnd): LegEnd {
  if (!later.stop || later.answer.holds || distance(later) <= distance(earlier)) return later;
  return { ...earlier, leg: { ...earlier.leg, precision: later.leg.precision }, stop: later.stop };
}
