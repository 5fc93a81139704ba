import { plainVerdict, type Verdict } from "../policy/verdict.ts";
import { isFactored } from "../problem/factored-point.ts";
import { hasB, hasC } from "../problem/feasibility.ts";
import { EPSILON } from "../problem/options.ts";
import { onPattern } from "../verify/factored.ts";
import type { Noise } from "../verify/noise/noise.ts";
import { objectivesOf } from "../verify/objectives.ts";
import { exposureOf } from "../verify/survival.ts";
import type { AnyAnswer } from "./answer.ts";
import type { Task } from "./engine.ts";
import type { Growth } from "./growth.ts";
import type { Interruption } from "./limits.ts";

export type Stop = Interruption | { status: "stalled"; reason: string };

export const stalled = (reason: string): Stop => ({ status: "stalled", reason });

/**
 * The verdict on the one attempt of an engine that works in double, and has read certain noise as
 * zero. Its answer must survive the data as any other does. `unit` is the objective's typical size.
 */
export function conclude(
  { file, options }: Task,
  { answer, stop, growth }: { answer: AnyAnswer; stop?: Stop; growth: Growth },
  noise: Noise,
  unit: number,
): Verdict {
  const { problem, convention } = file;
  const { holds, error, score } = answer;
  const weigh = ({ point }: AnyAnswer) => {
    const flat = isFactored(point) ? onPattern(problem, point) : { problem, point };
    const uncertainty = { epsilon: EPSILON.double, noise: noise.suspect };
    return exposureOf(flat.problem, flat.point, uncertainty, unit);
  };
  return plainVerdict(
    {
      holds,
      error,
      growth: growth.factors(),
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
      suspectPlaces: noise.suspect.length > 0 ? () => noise.placesOf(noise.suspect) : undefined,
    },
  );
}
