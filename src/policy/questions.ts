import type { Caveat } from "../problem/outcome.ts";
import { ruledOut } from "../verify/rays.ts";
import type { Attempt, Budget, Question, Settings } from "./attempt.ts";
import * as belief from "./belief.ts";
import { COARSE, CONFIRMATION, DIFFERENT, GROWTH, LOST, REACH, WORK } from "./thresholds.ts";

const { agree, growthOf, isGrowing, isRival, isSolution, isUndermined, owesToRounding } = belief;

/** `ambiguous` means that two readings of the data differ, and `unsettled` that the point drifts. */
export type Doubt = Caveat | "ambiguous" | "unsettled";

/** A second opinion, which solves the problem again in another way. */
interface Inquiry {
  applies(answer: Attempt, budget: Budget, series: Attempt[]): boolean;
  /** The changes to the settings, the best first, each with the work that it may take. */
  ways(answer: Attempt, budget: Budget): [Partial<Settings>, number][];
  /** Without an `opinion`, none could be had. `overturns` says how the run is then repeated. */
  rule(answer: Attempt, opinion: Attempt | undefined, budget: Budget, series: Attempt[]): Ruling;
}
type Ruling = { overturns?: string | false; adopts?: boolean; doubt?: Doubt | false };

const restsOnNoise = ({ exposure }: Attempt) => exposure.noise > DIFFERENT;

/** The answer may rest on numbers that stand for zero. */
const noise: Inquiry = {
  applies: ({ holds }, { suspects }, series) =>
    series.some(restsOnNoise) || (suspects !== undefined && (suspects !== "nothing" || !holds)),
  ways: ({ settings }) => (settings.noise === "kept" ? [] : [[{ noise: "suspect" }, Infinity]]),
  rule(answer, opinion, { suspects, primal }, [first]) {
    if (!opinion?.holds) return { doubt: answer.holds && restsOnNoise(answer) && "ambiguous" };
    // Nobody means a problem whose objective has no bound, or whose optimum is simply at zero.
    const isUnbounded = ({ kind }: Attempt) => kind !== "solution" && ruledOut(kind) !== primal;
    const isZero =
      isSolution(opinion) &&
      !(opinion.relativeGap < COARSE.zero) &&
      Math.abs(opinion.value) < DIFFERENT * Math.abs(answer.value);
    // An objective that only loose bounds hold back has no bound either.
    const runsOff = isUnbounded(answer) || (first.settings.dropsLooseBounds && isUnbounded(first));
    const isSame = agree(answer, opinion) || (isSolution(answer) && isZero);
    if (answer.holds && (isUnbounded(opinion) || (isSame && !runsOff))) return {};
    const isCured = (!isSolution(answer) || runsOff) && isSolution(opinion);
    return {
      overturns: (suspects !== "nothing" || isCured) && "with the noise read as zero",
      doubt: suspects !== "size" && !(isCured && runsOff) && "ambiguous",
    };
  },
};

/** A ray that exists only in the limit is no direction to improve in, so there may be an optimum. */
const limit: Inquiry = {
  applies: ({ kind, gain }, { primal }) =>
    kind !== "solution" && !gain && ruledOut(kind) !== primal,
  ways: () => [[{ presolve: "geometry", model: "fixed-tau" }, WORK.cheap]],
  rule: (_, opinion) =>
    opinion?.kind === "solution" && opinion.error < LOST
      ? { overturns: "since the certificate held only in the limit" }
      : { doubt: "limit" },
};

/**
 * A ray with the error ε rules out only solutions smaller than 1/ε, and ordinary units give larger
 * ones. In more digits a true ray goes on improving, and a false one gives way.
 */
const ray: Inquiry = {
  applies: ({ kind, gain, error }) => kind !== "solution" && gain > 0 && error > 0,
  ways: () => [
    [{ presolve: "unit-free", precision: "quad-double" }, WORK.cheap],
    [{ presolve: "unit-free", precision: "double-double" }, WORK.cheap],
    [{ presolve: "unit-free" }, WORK.unasked],
  ],
  rule(answer, opinion) {
    if (!opinion) return { doubt: "unconfirmed" };
    if (!isSolution(opinion)) {
      // A stall is no evidence in double, nor on equations that really are dependent.
      const isMoot = opinion.settings.precision === "double" || answer.presolved.isContradictory;
      const isUncontested = opinion.holds || (opinion.stop === "stalled" && isMoot);
      const stands = !opinion.stop || (!answer.stop && isUncontested);
      const adopts = opinion.kind === answer.kind && opinion.error < answer.error;
      return { adopts, doubt: !(stands && isUncontested) && "unconfirmed" };
    }
    if (owesToRounding(opinion)) return { doubt: "rounding" };
    const isVast = isUndermined(opinion, "arithmetic") || growthOf(opinion) === Infinity;
    return isVast
      ? { doubt: "unconfirmed" }
      : { overturns: "since the certificate did not hold up" };
  },
};

/**
 * With τ at 1, or in filling in a face, a solution can drift along an unbounded set of optima. On the
 * homogeneous model it settles, unless there is no optimum to settle on.
 */
const growth: Inquiry = {
  // A finish converges only to a strictly complementary optimum, whatever came before it.
  applies: (answer, _, series) =>
    isSolution(answer) &&
    (answer.settings.method === "finish" ? [answer] : series).some(
      (one) => growthOf(one) >= (one.collapsed || isRival(one) ? GROWTH.suspicious : Infinity),
    ),
  ways(answer, { options, done }) {
    const { settings, presolved } = answer;
    const isRepeat = settings.model === "homogeneous" && settings.precision !== "double";
    if (isRepeat && isGrowing(answer) && !presolved.removedFaces) return [];
    const precision = options.precision === "auto" ? "double-double" : options.precision;
    const work = Math.max(WORK.cheap, isGrowing(answer) ? done : 0);
    return [[{ presolve: "geometry", aim: CONFIRMATION, precision }, work]];
  },
  rule(answer, opinion) {
    if (!opinion) return {};
    const isSame = isSolution(opinion) && agree(answer, opinion) && !isUndermined(opinion);
    const isBrisk =
      (!opinion.stop || opinion.error < REACH.double) && opinion.stepsPerSpan <= GROWTH.steps;
    return isSame && isBrisk && growthOf(opinion) < GROWTH.suspicious
      ? { adopts: isGrowing(answer) }
      : { adopts: isSame && growthOf(answer) === Infinity, doubt: "unsettled" };
  },
};

/** In the order that they are asked. */
export const INQUIRIES: Record<Question, Inquiry> = { noise, limit, ray, growth };
