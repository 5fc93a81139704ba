import { analysisOf, hasRanks, isDistributable } from "../../native/analysis.ts";
import { memoryLimit } from "../../native/resources.ts";
import type { Estimate } from "../../policy/engine-choice.ts";
import { firstSettings } from "../../policy/opening.ts";
import { verdictOf } from "../../policy/verdict.ts";
import { hasB, hasC } from "../../problem/feasibility.ts";
import type { Options } from "../../problem/options.ts";
import { canBeDense } from "../../problem/point.ts";
import { objectivesOf } from "../../verify/objectives.ts";
import type { Care, Engine, Finding, Task } from "../engine.ts";
import { Preparation } from "../preparation.ts";
import { Attempts } from "./attempts.ts";
import { budgetOf } from "./budget.ts";
import { type Checkpoint, resumed } from "./checkpoint.ts";
import { roughCost, secondsPerFactorisation, secondsToAnswer, secondsToOrder } from "./cost.ts";
import { answerBytes, estimateMemory, requireRoomForAnswer } from "./memory.ts";
import { Superlinear } from "./methods/superlinear.ts";
import { observeConvergence } from "./paper/convergence.ts";
import { checkTheorem } from "./paper/theorem.ts";
import { makePlan } from "./plan.ts";
import type { Setup } from "./setup.ts";

/** A run takes about 15 iterations. With a dense Newton system, each takes about a third of what is cautiously counted for it. */
const STEPS_PER_RUN = { sparse: 15, dense: 5 };

/** Long steps and the paper's method, in whatever series of attempts the policy asks for. */
export class InteriorPoint implements Engine {
  readonly name = "interior-point";
  private readonly preparation: Preparation;

  constructor(private readonly task: Task) {
    this.preparation = new Preparation(task.file, task.options);
  }

  supports(): true {
    return true;
  }

  estimate(care: Care): Estimate {
    const { preparation } = this;
    const { file, options } = this.task;
    const least = answerBytes(file.problem);
    const isTooLarge = least > memoryLimit() || !canBeDense(file.problem.blocks);
    if (care === "rough" || isTooLarge) {
      const { seconds, bytes } = roughCost(file.problem);
      const total = isTooLarge ? Infinity : STEPS_PER_RUN.dense * seconds;
      return { seconds: total, bytes: Math.max(least, bytes), isFirm: false };
    }
    const reading = preparation.firstReading(options.presolve);
    const { problem: asRead } = preparation.read(reading);
    const { settings } = firstSettings(asRead, reading, false, budgetOf(preparation));
    const { problem } = preparation.prepare(settings).presolved;
    const bytes = Math.max(least, estimateMemory(problem, options));
    const each = secondsPerFactorisation(problem, options.direction, settings.precision);
    const { isSparse } = analysisOf(problem, options.direction, "double");
    const steps = STEPS_PER_RUN[isSparse ? "sparse" : "dense"];
    return {
      seconds: bytes > memoryLimit() ? Infinity : steps * each + secondsToAnswer(file.problem),
      bytes,
      isFirm: true,
    };
  }

  /** What a close estimate costs beyond presolve. */
  secondsToEstimate(): number {
    return secondsToOrder(this.task.file.problem);
  }

  async run(): Promise<Finding> {
    const { preparation, task } = this;
    const { file, options, controls, journal } = task;
    const { convention } = file;
    requireRoomForAnswer(file.problem);

    const firstRow = journal.rows.length;
    const plan = await makePlan(preparation, options, controls, journal);
    const saved = journal.takeCheckpoint<Checkpoint>(this.name);
    if (saved) plan.setup = resumed(plan.setup, saved, preparation);
    const attempts = new Attempts(preparation, plan.setup, options, journal);
    const { conclusion, end, precision } = await attempts.run();
    const { answer, setup, stop } = end;
    const { method, presolved, settings } = setup;
    const lostBound = plan.setup.presolved.isBounded && !presolved.isBounded;

    if (answer.kind !== "solution" && !(await task.standsWithoutFlatCones(answer)))
      conclusion.doubts.push("unconfirmed");
    const { noise } = preparation;
    const verdict = verdictOf(conclusion, {
      ...{ budget: budgetOf(preparation), convention, stop },
      objective: objectivesOf(answer.score, convention).objective ?? NaN,
      hasObjective: hasB(presolved.original) && hasC(presolved.original),
      suspectPlaces: () =>
        noise.placesOf(
          settings.noise === "kept" ? [...noise.certain, ...noise.suspect] : noise.suspect,
        ),
      otherSide: answer.kind === "solution" ? undefined : await task.isOtherSideFeasible(answer),
    });
    const centred =
      method instanceof Superlinear && plan.start === "given" && method.centringSteps > 0;

    const report: Finding["report"] = {
      ...verdict,
      method: method.name,
      methodReason:
        settings.method === "finish"
          ? FINISHED
          : method.name === plan.setup.method.name
            ? plan.methodReason
            : OVERTURNED,
      precision,
      start: lostBound ? "default" : plan.start,
      warnings: [
        ...plan.warnings,
        ...(lostBound ? [NONE_WITHIN_BOUNDS] : []),
        ...(isAlone(setup, options) ? [ALONE] : []),
        ...(centred ? [OUTSIDE_NEIGHBOURHOOD] : []),
        ...verdict.warnings,
      ],
      presolve: [...preparation.read(conclusion.answer.settings).notes, ...presolved.notes],
      auxiliary: plan.auxiliary,
      convergence: observeConvergence(journal.rows.slice(firstRow), options.step),
      theorem:
        method.name === "superlinear" || plan.search
          ? checkTheorem(end, plan, options, convention, journal.rows)
          : undefined,
    };

    const caveat = conclusion.doubts.find(
      (doubt) => doubt !== "ambiguous" && doubt !== "unsettled",
    );
    return { answer, report, caveat };
  }
}

const ALONE =
  "Rank 0 did some of this run alone: a sparse Newton system and extended precision are not distributed.";

function isAlone({ presolved, settings: { precision } }: Setup, { direction }: Options): boolean {
  if (!hasRanks()) return false;
  return !isDistributable(
    analysisOf(presolved.problem, direction, precision),
    direction,
    precision,
  );
}

const FINISHED =
  "Long steps went as far as they go well, and the paper's method then gains ever more digits.";
const NONE_WITHIN_BOUNDS =
  "The default start was used, since the paper's needs a bound on the size here, and no solution lay within one.";
const OVERTURNED = "The paper's method ended with a certificate that did not hold up.";
const OUTSIDE_NEIGHBOURHOOD = "The given start was outside N(β₁, μ₀), so it was centred first.";
