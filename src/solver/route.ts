import { isBreakdown } from "../native/workspace.ts";
import { presolve, type PresolveLevel } from "../presolve/presolve.ts";
import { defaultStart } from "./default-start.ts";
import { nextPrecision } from "./escalation.ts";
import type { Journal } from "./journal.ts";
import { type Leg, type LegEnd, runLeg } from "./leg.ts";
import { Mehrotra } from "./methods/mehrotra.ts";
import type { Options } from "./options.ts";
import { distanceFromAnswer } from "./progress.ts";

export type Course = Omit<Leg, "hasSuccessor">;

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
    try {
      return await runLeg({ ...course, hasSuccessor }, options, journal);
    } catch (error) {
      // More digits can show that the iterate to go on from was not quite inside the cones.
      if (!isBreakdown(error) || !course.history) throw error;
      return run(afresh(course));
    }
  };

  let best = await run(first);
  for (let last = best; last.stop?.status === "stalled"; best = better(best, last)) {
    const { leg, history, stop, answer } = last;
    const precision = successorOf(leg);
    if (answer.holds && (answer.kind === "solution" || !precision)) break;
    if (leg.presolved.removedFaces && answer.error > LOST && distance(last) < LOST) {
      journal.announce("restarted with the faces kept");
      best = last = await run(afresh(leg, "geometry"));
    } else if (precision && leg.presolved.droppedDependent && hasUnconfirmedRay(last)) {
      // In extreme units, the rounding that separates a dropped equation from the others matters.
      journal.announce(`restarted in ${precision} with the dependent equations kept`);
      const presolved = presolve(leg.presolved.original, "geometry", { keepDependent: true });
      best = last = await run({ ...afresh({ ...leg, presolved }), precision });
    } else if (leg.model === "fixed-tau" && (isLost(last) || leg.precision !== "double")) {
      journal.announce("restarted on the homogeneous model");
      last = await run({ ...afresh(leg), model: "homogeneous", method: new Mehrotra(true) });
    } else if (precision) {
      journal.announce(`switched to ${precision}`);
      const onwards = { ...leg, start: stop.resume, history };
      last = await run({ ...(leg.presolved.rounded ? afresh(leg, "faces") : onwards), precision });
    } else break;
  }
  return best;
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
