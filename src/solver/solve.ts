import { withoutFlatCones } from "../verify/rays.ts";
import { addon } from "../native/addon.ts";
import { memoryLimit, useResources } from "../native/resources.ts";
import { handOverLevel } from "../policy/pace.ts";
import { REACH, WORK } from "../policy/thresholds.ts";
import { fileErrors } from "../problem/convention.ts";
import { written } from "../problem/exact.ts";
import { densePoint } from "../problem/factored-point.ts";
import { hasB, hasC, withoutB, withoutC } from "../problem/feasibility.ts";
import { DEFAULT_OPTIONS, type Options } from "../problem/options.ts";
import type { AnyOutcome, Outcome, RunControls } from "../problem/outcome.ts";
import { requireDense } from "../problem/point.ts";
import { inPaperTerms, type Posed } from "../problem/posed.ts";
import type { Problem } from "../problem/problem.ts";
import { type Result, worstError } from "../problem/result.ts";
import { NO_OBJECTIVES, objectivesOf } from "../verify/objectives.ts";
import type { Resolve } from "../verify/proof/search.ts";
import type { Answer } from "../engines/answer.ts";
import { secondsPerFactorisation } from "../engines/interior/cost.ts";
import { Journal } from "../engines/journal.ts";
import { chargedToChecks } from "../engines/profile.ts";
import { Stopwatch } from "../engines/stopwatch.ts";
import { runEngines } from "./run-engines.ts";

/** So that a run that ends at its time limit still gets a proof, if that is quick. */
const PROOF_GRACE_SECONDS = 0.5;
/** A solve to many digits on a singular face has no finish, and takes about this many. */
const OPTIONAL_ITERATIONS = 100;

/** For a caller that needs the point's matrices in full. */
export async function solve(
  file: Posed,
  options: Options,
  controls?: RunControls,
): Promise<Outcome> {
  const outcome = await solveCompactly(file, options, controls);
  return { ...outcome, point: densePoint(file.problem.blocks, outcome.point) };
}

/** One solve of the file's problem: presolve, iterate, judge and, if asked, prove. */
export async function solveCompactly(
  file: Posed,
  options: Options,
  controls: RunControls = {},
): Promise<AnyOutcome> {
  const { convention } = file;
  const clock = new Stopwatch();
  useResources(options);
  if (options.verify) requireDense(file.problem.blocks);
  const journal = new Journal(convention, options, controls, clock);
  const { answer, report, caveat } = await runEngines({
    ...{ file, options, controls, journal },
    standsWithoutFlatCones: (ray) =>
      chargedToChecks(() => standsWithoutFlatCones(file.problem, ray, options, controls, clock)),
    isOtherSideFeasible: (ray) =>
      chargedToChecks(() => isOtherSideFeasible(file.problem, ray, options, controls, clock)),
  });

  const isRay = answer.kind !== "solution";
  const { status, verdict, method, methodReason, precision, start, warnings, ...rest } = report;
  const result: Result = {
    ...{ status, verdict, warnings: [...file.warnings, ...warnings] },
    ...(isRay ? NO_OBJECTIVES : objectivesOf(answer.score, convention)),
    dimacs: fileErrors(convention, answer.score.errors),
    certificateError: isRay ? answer.error : null,
    ...{ method, methodReason, direction: options.direction, precision, start },
    ...{ seconds: clock.seconds, memoryLimit: memoryLimit(), iterations: journal.rows, ...rest },
  };
  if (options.verify && result.status !== "cancelled") {
    controls.onActivity?.("Proving the answer");
    const { nothingProven, prove } = await import("../verify/proof/prove.ts");
    const [{ kind }, point] = [answer, densePoint(file.problem.blocks, answer.point)];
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
  return { result, point: answer.point, caveat };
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
    const method = handOverLevel(isOptional ? own : options) ? "interior-point" : "mehrotra";
    const outcome = await solveAside(problem, { ...own, method }, controls, clock);
    // A proof whose time is up must say so, and not that the solver had no answer.
    addon().checkLimits();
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

async function standsWithoutFlatCones(
  problem: Problem,
  { kind, point, error }: Answer,
  options: Options,
  controls: RunControls,
  clock: Stopwatch,
): Promise<boolean> {
  const rest = kind !== "solution" && withoutFlatCones(problem, point, kind, error);
  if (!rest) return true;
  if (WORK.iterations * secondsPerFactorisation(rest, "hkm", "double") > WORK.unasked) return false;
  const outcome = await solveAside(rest, { ...options, method: "mehrotra" }, controls, clock);
  return outcome?.result.certificateError != null && !outcome.caveat;
}
