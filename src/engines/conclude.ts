import { plainVerdict, unconfirmedRay, type Verdict } from "../policy/verdict.ts";
import { type AnyPoint, isFactored } from "../problem/factored-point.ts";
import { hasB, hasC } from "../problem/feasibility.ts";
import { EPSILON } from "../problem/options.ts";
import { onPattern } from "../verify/factored.ts";
import type { Noise } from "../verify/noise/noise.ts";
import { objectivesOf } from "../verify/objectives.ts";
import { ruledOut } from "../verify/rays.ts";
import { exposureOf, exposureOfRay } from "../verify/survival.ts";
import type { Answer, AnyAnswer } from "./answer.ts";
import type { Task } from "./engine.ts";
import type { History } from "./history.ts";
import type { Interruption } from "./limits.ts";

export type Stop = Interruption | { status: "stalled"; reason: string };

export const stalled = (reason: string): Stop => ({ status: "stalled", reason });

export const BEHIND = "it fell behind its estimate";

/** How a run ended. It has a `stop` unless its answer holds. */
export interface End<P extends AnyPoint> {
  answer: Answer<P>;
  stop?: Stop;
}

/**
 * The verdict on the one attempt of a first-order engine. Its answer must survive the data as any
 * other does. `unit` is the objective's typical size.
 */
export function conclude(
  { file, options }: Task,
  { answer, stop }: End<AnyPoint>,
  history: History,
  noise: Noise,
  unit: number,
): Verdict {
  const { problem, convention } = file;
  const { kind, holds, error, score } = answer;
  const suspectPlaces = () => noise.placesOf(noise.suspect);
  const weigh = ({ point }: AnyAnswer) => {
    const flat = isFactored(point) ? onPattern(problem, point) : { problem, point };
    const uncertainty = { epsilon: EPSILON.double, noise: noise.suspect };
    return kind === "solution"
      ? exposureOf(flat.problem, flat.point, uncertainty, unit)
      : exposureOfRay(flat.problem, flat.point, kind, noise.suspect);
  };
  if (kind !== "solution")
    return unconfirmedRay(
      ruledOut(kind),
      { error, exposure: weigh(answer) },
      { convention, suspectPlaces },
    );
  return plainVerdict(
    {
      holds,
      error,
      growth: history.growth(),
      scale: unit + Math.abs(score.primalValue),
      exposure: holds ? weigh(answer) : undefined,
    },
    {
      ...{
        stop,
        convention,
        tolerance: options.tolerance,
        hasObjective: hasB(problem) && hasC(problem),
      },
      objective: objectivesOf(score, convention).objective ?? NaN,
      suspectPlaces: noise.suspect.length > 0 ? suspectPlaces : undefined,
    },
  );
}
