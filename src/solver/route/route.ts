import { isBreakdown } from "../../native/workspace.ts";
import type { Options } from "../../problem/options.ts";
import { nextPrecision } from "../escalation.ts";
import { runLeg } from "../follow.ts";
import type { Journal } from "../journal.ts";
import type { Course, LegEnd } from "../leg.ts";
import { doubtsAbout } from "./doubts.ts";
import { afresh, nextTurn } from "./remedies.ts";
import { isSounder, weigh } from "./weigh.ts";

/**
 * Runs legs until one leaves no doubt or nothing is left to try. `doubts.ts` says what a leg has
 * left open, `remedies.ts` what to try next, and `weigh.ts` which of two legs to believe.
 */
export async function followRoute(
  first: Course,
  options: Options,
  journal: Journal,
): Promise<LegEnd> {
  const morePrecise = ({ presolved, precision }: Course, digitsLeft?: number) => {
    const { seconds } = journal.clock;
    const next = nextPrecision(presolved.problem, options, precision, seconds, digitsLeft);
    return next?.automatic ? next.precision : undefined;
  };
  const run = async (course: Course): Promise<LegEnd> => {
    const hasSuccessor = morePrecise(course) !== undefined;
    const isRetry = course !== first && !course.method.hasTrajectory;
    try {
      return await runLeg({ ...course, hasSuccessor, isRetry }, options, journal);
    } catch (error) {
      // More digits can show that the iterate to go on from was not quite inside the cones.
      if (!isBreakdown(error) || !course.history) throw error;
      return run(afresh(course));
    }
  };

  let best = await run(first);
  try {
    for (let last = best; ;) {
      const turn = await journal.limits.watch(() =>
        nextTurn(last, doubtsAbout(last), options, (digitsLeft) =>
          morePrecise(last.leg, digitsLeft),
        ),
      );
      if (!turn) return best;
      journal.announce(turn.event);
      const next = await run(turn.course);
      const weighed = weigh(best, next, turn.doubt, options.tolerance);
      if (turn.isTrial && !isSounder(weighed, best)) best = last = { ...best, wasTriedWhole: true };
      else [best, last] = [weighed, { ...next, wasTriedWhole: last.wasTriedWhole }];
    }
  } catch (error) {
    return { ...best, stop: await journal.limits.causeOf(error) };
  }
}
