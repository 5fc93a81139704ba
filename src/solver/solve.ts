import { analysisOf, hasRanks, isDistributable } from "../native/analysis.ts";
import { memoryLimit, useResources } from "../native/resources.ts";
import { handOverLevel } from "../policy/pace.ts";
import { REACH, WORK } from "../policy/thresholds.ts";
import { verdictOf } from "../policy/verdict.ts";
import { fileErrors } from "../problem/convention.ts";
import { written } from "../problem/exact.ts";
import { hasB, hasC, withoutB, withoutC } from "../problem/feasibility.ts";
import { DEFAULT_OPTIONS, type Options } from "../problem/options.ts";
import type { Outcome, RunControls } from "../problem/outcome.ts";
import { inPaperTerms, type Posed } from "../problem/posed.ts";
import type { Problem } from "../problem/problem.ts";
import { type Result, worstError } from "../problem/result.ts";
import { NO_OBJECTIVES, objectivesOf } from "../verify/objectives.ts";
import type { Resolve } from "../verify/proof/search.ts";
import type { Answer } from "../engines/answer.ts";
import { Attempts } from "../engines/interior/attempts.ts";
import { type Checkpoint, resumed } from "../engines/interior/checkpoint.ts";
import { secondsPerFactorisation } from "../engines/interior/cost.ts";
import { Journal } from "../engines/journal.ts";
import { requireRoomForAnswer } from "../engines/interior/memory.ts";
import { Superlinear } from "../engines/interior/methods/superlinear.ts";
import { observeConvergence } from "../engines/interior/paper/convergence.ts";
import { checkTheorem } from "../engines/interior/paper/theorem.ts";
import { makePlan } from "../engines/interior/plan.ts";
import { Preparation } from "../engines/preparation.ts";
import { chargedToChecks } from "../engines/profile.ts";
import type { Setup } from "../engines/interior/setup.ts";
import { Stopwatch } from "../engines/stopwatch.ts";

/** So that a run that ends at its time limit still gets a proof, if that is quick. */
const PROOF_GRACE_SECONDS = 0.5;
/** A solve to many digits on a singular face has no finish, and takes about this many. */
const OPTIONAL_ITERATIONS = 100;

/** One solve of the file's problem: presolve, iterate, judge and, if asked, prove. */
export async function solve(
  file: Posed,
  options: Options,
  controls: RunControls = {},
): Promise<Outcome> {
  const { convention } = file;
  const clock = new Stopwatch();
  useResources(options);
  requireRoomForAnswer(file.problem);

  const journal = new Journal(convention, options, controls, clock);
  const preparation = new Preparation(file, options);
  const plan = await makePlan(preparation, options, controls, journal);
  const saved = !journal.hasEnded && (controls.keeper?.saved as Checkpoint | undefined);
  if (saved) {
    plan.setup = resumed(plan.setup, saved, preparation);
    journal.replay(saved.rows);
  }
  const attempts = new Attempts(preparation, plan.setup, options, journal);
  const { conclusion, end, precision } = await attempts.run();
  const { answer, setup, stop } = end;
  const { method, presolved, settings } = setup;
  const lostBound = plan.setup.presolved.isBounded && !presolved.isBounded;

  const objectives = objectivesOf(answer.score, convention);
  const isRay = answer.kind !== "solution";
  const { noise } = preparation;
  const verdict = verdictOf(conclusion, {
    ...{ budget: preparation.budget(), convention, stop, objective: objectives.objective ?? NaN },
    hasObjective: hasB(presolved.original) && hasC(presolved.original),
    suspectPlaces: () =>
      noise.placesOf(
        settings.noise === "kept" ? [...noise.certain, ...noise.suspect] : noise.suspect,
      ),
    otherSide: isRay
      ? await chargedToChecks(() =>
          isOtherSideFeasible(file.problem, answer, options, controls, clock),
        )
      : undefined,
  });
  const centred =
    method instanceof Superlinear && plan.start === "given" && method.centringSteps > 0;

  const result: Result = {
    ...verdict,
    ...(isRay ? NO_OBJECTIVES : objectives),
    dimacs: fileErrors(convention, answer.score.errors),
    certificateError: isRay ? answer.error : null,
    method: method.name,
    methodReason:
      settings.method === "finish"
        ? FINISHED
        : method.name === plan.setup.method.name
          ? plan.methodReason
          : OVERTURNED,
    direction: options.direction,
    precision,
    start: lostBound ? "default" : plan.start,
    seconds: clock.seconds,
    memoryLimit: memoryLimit(),
    warnings: [
      ...file.warnings,
      ...plan.warnings,
      ...(lostBound ? [NONE_WITHIN_BOUNDS] : []),
      ...(isAlone(setup, options) ? [ALONE] : []),
      ...(centred ? [OUTSIDE_NEIGHBOURHOOD] : []),
      ...verdict.warnings,
    ],
    presolve: [...preparation.read(conclusion.answer.settings).notes, ...presolved.notes],
    iterations: journal.rows,
    auxiliary: plan.auxiliary,
    convergence: observeConvergence(journal.rows, options.step),
    theorem:
      method.name === "superlinear" || plan.search
        ? checkTheorem(end, plan, options, convention)
        : undefined,
  };
  if (options.verify && result.status !== "cancelled") {
    controls.onActivity?.("Proving the answer");
    const { nothingProven, prove } = await import("../verify/proof/prove.ts");
    const { kind, point } = answer;
    const proving = () =>
      prove({
        ...{ problem: file.problem, convention, kind, point, origin: "returned" },
        exact: { X: written(point, "X"), y: written(point, "y") },
        tolerance: options.tolerance,
        resolve: result.status === "limit_reached" ? undefined : resolver(options, controls, clock),
      });
    result.proof = await journal.limits.watchOr(
      () => chargedToChecks(proving, false),
      ({ reason }) => nothingProven(reason),
      PROOF_GRACE_SECONDS,
    );
  }
  return {
    result,
    point: answer.point,
    caveat: conclusion.doubts.find((doubt) => doubt !== "ambiguous" && doubt !== "unsettled"),
  };
}

/** Solves the further problems that a proof asks for, within the run's time limit. */
export function resolver(
  options: Options,
  controls: RunControls,
  clock = new Stopwatch(),
): Resolve {
  return async (problem, tolerance, isOptional) => {
    const precision = tolerance < REACH["double-double"] ? "quad-double" : "double-double";
    const work = () => OPTIONAL_ITERATIONS * secondsPerFactorisation(problem, "hkm", precision);
    if (isOptional && work() > WORK.unasked) return undefined;
    const own: Options = {
      ...options,
      tolerance,
      ...(isOptional && { method: "auto", precision: "auto" }),
    };
    const method = handOverLevel(isOptional ? own : options) ? "auto" : "mehrotra";
    const outcome = await solveAside(problem, { ...own, method }, controls, clock);
    if (!outcome) return undefined;
    const { result, point } = outcome;
    const isUsable = result.status !== "cancelled" && result.dimacs.every(Number.isFinite);
    const isRay = result.certificateError !== null;
    return isRay || isUsable ? { point, isRay, error: worstError(result) } : undefined;
  };
}

/** A solve in the background, within what is left of the run's time. */
async function solveAside(
  problem: Problem,
  { method, precision, threads, timeLimit, memoryLimit, tolerance }: Options,
  { signal }: RunControls,
  clock: Stopwatch,
): Promise<Outcome | undefined> {
  const timeLeft = timeLimit && timeLimit - clock.seconds;
  if (signal?.aborted || (timeLeft !== null && timeLeft <= 0)) return undefined;
  const inherited = { method, precision, threads, memoryLimit, tolerance, timeLimit: timeLeft };
  return solve(inPaperTerms(problem), { ...DEFAULT_OPTIONS, ...inherited }, { signal });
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

/** A ray rules out one side. This asks about the other, by dropping its objective. */
async function isOtherSideFeasible(
  problem: Problem,
  { kind }: Answer,
  options: Options,
  controls: RunControls,
  clock: Stopwatch,
): Promise<boolean | undefined> {
  // Then zero is feasible.
  if (!(kind === "X-ray" ? hasB : hasC)(problem)) return true;
  if (WORK.iterations * secondsPerFactorisation(problem, "hkm", "double") > WORK.cheap)
    return undefined;
  const question = kind === "X-ray" ? withoutC(problem) : withoutB(problem);
  const quick: Options = {
    ...options,
    method: "mehrotra",
    precision: "double",
    tolerance: DEFAULT_OPTIONS.tolerance,
  };
  const outcome = await solveAside(question, quick, controls, clock);
  if (!outcome) return undefined;
  const { certificateError, status } = outcome.result;
  return certificateError !== null ? false : status === "solved" || undefined;
}
