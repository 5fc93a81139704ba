import { presolve, type Presolved, type PresolveLevel } from "../../presolve/presolve.ts";
import type { Options, Precision } from "../../problem/options.ts";
import { defaultStart } from "../default-start.ts";
import { isAffordable, REACH } from "../escalation.ts";
import type { Course, LegEnd } from "../leg.ts";
import { Finish } from "../methods/finish.ts";
import { Mehrotra } from "../methods/mehrotra.ts";
import { withinNextBound } from "../paper/bounded.ts";
import { distance, type Doubt } from "./doubts.ts";
import { handOverLevel } from "./pace.ts";

export interface Turn {
  doubt: Doubt;
  /** Marks the turn in tables and charts. */
  event: string;
  course: Course;
  /** Whether the leg counts only if it ends with less sign of trouble than the answer in hand. */
  isTrial?: boolean;
}

/** Gives the next precision, where that is affordable. */
type MorePrecise = (digitsLeft?: number) => Precision | undefined;

type Remedy = (
  end: LegEnd,
  morePrecise: MorePrecise,
  options: Options,
) => Omit<Turn, "doubt"> | undefined;

/**
 * In the order that they are tried. Holding τ at 1 is faster and more accurate when it works, the
 * homogeneous model always has a path, and digits are dear.
 */
const REMEDIES: [Doubt, Remedy][] = [
  ["bound", enlargeBound],
  ["faces", keepFaces],
  ["huge", restartInMoreDigits],
  ["dependence", keepDependent],
  ["narrow", goFurther],
  ["pace", changeMethod],
  ["path", homogenise],
  ["digits", goOnInMoreDigits],
  ["shape", keepBlocksWhole],
  ["units", undoUnits],
];

export function nextTurn(
  end: LegEnd,
  doubts: ReadonlySet<Doubt>,
  options: Options,
  morePrecise: MorePrecise,
): Turn | undefined {
  for (const [doubt, remedy] of REMEDIES) {
    const turn = doubts.has(doubt) && remedy(end, morePrecise, options);
    if (turn) return { doubt, ...turn };
  }
  return undefined;
}

function enlargeBound({ leg }: LegEnd) {
  const next = withinNextBound(leg.presolved);
  return next
    ? { event: "restarted within a larger bound", course: { ...leg, ...next, history: undefined } }
    : { event: "restarted without the bound", course: afresh(leg, leg.presolved.bound?.without) };
}

function keepBlocksWhole({ leg }: LegEnd, _: MorePrecise, options: Options) {
  const whole = again(leg, "faces");
  if (!isAffordable(whole.problem, options, leg.precision, Infinity)) return;
  return { event: "restarted with the blocks whole", course: afresh(leg, whole) };
}

function keepFaces({ leg, answer }: LegEnd, _: MorePrecise, options: Options) {
  if (answer.holds && !isAffordable(leg.presolved.original, options, leg.precision)) return;
  const course = afresh(leg, again(leg, "geometry"));
  return { event: "restarted with the faces kept", course, isTrial: answer.holds };
}

/** A true solution keeps its size in more digits. */
function restartInMoreDigits({ leg }: LegEnd, morePrecise: MorePrecise) {
  const precision = morePrecise();
  if (!precision) return;
  const event = `restarted in ${precision}, since the solution was huge`;
  return { event, course: { ...afresh(leg, unrounded(leg)), precision } };
}

/** In extreme units, the rounding that separates a dropped equation from the others matters. */
function keepDependent({ leg }: LegEnd, morePrecise: MorePrecise) {
  const precision = morePrecise();
  if (!precision) return;
  const whole = presolve(leg.presolved.original, "geometry", { keepDependent: true });
  const event = `restarted in ${precision} with the dependent equations kept`;
  return { event, course: { ...afresh(leg, whole), precision } };
}

/** How far below the tolerance a narrow answer is taken. */
const CONFIRMATION = 1e-5;

function goFurther({ leg, final, history }: LegEnd) {
  if (!final) return;
  const course = { ...leg, start: final, history, aim: CONFIRMATION };
  return { event: "went on past the tolerance, to confirm the answer", course };
}

/** Long steps hand over to the paper's method, and take over again where that is no faster. */
function changeMethod(end: LegEnd, _: MorePrecise, options: Options) {
  const { leg, stop, history } = end;
  if (stop?.status !== "stalled") return;
  const { longSteps } = leg;
  const onwards = { ...(longSteps ?? leg), start: stop.resume, history };
  if (longSteps) {
    // The finish may have taken more digits than long steps need.
    const hasSpare = leg.precision === "quad-double" && distance(end) > REACH["double-double"];
    const precision = hasSpare && options.precision === "auto" ? "double-double" : leg.precision;
    const handOverAt = handOverLevel(options, longSteps.handOverAt);
    const event = "went back to long steps, since the ratio of μ did not fall";
    return { event, course: { ...onwards, precision, handOverAt } };
  }
  const method = new Finish(options);
  const course: Course = { ...onwards, method, model: "homogeneous", longSteps: onwards };
  return { event: "handed over to the paper's method", course };
}

function homogenise({ leg, answer }: LegEnd, morePrecise: MorePrecise) {
  if (answer.kind !== "solution" && !morePrecise()) return;
  const course: Course = { ...afresh(leg), model: "homogeneous", method: new Mehrotra(true) };
  return { event: "restarted on the homogeneous model", course };
}

function goOnInMoreDigits(end: LegEnd, morePrecise: MorePrecise, { tolerance }: Options) {
  const { leg, stop, history } = end;
  const digitsLeft = Math.max(1, Math.log10(distance(end) / tolerance));
  const precision = morePrecise(leg.presolved.rounded ? Infinity : digitsLeft);
  if (!precision || stop?.status !== "stalled") return;
  const onwards = leg.presolved.rounded
    ? afresh(leg, unrounded(leg))
    : { ...leg, start: stop.resume, history };
  return { event: `switched to ${precision}`, course: { ...onwards, precision } };
}

/** With τ at 1, a full step ends the residuals, which on the homogeneous model fall only with μ. */
function undoUnits({ leg }: LegEnd) {
  if (leg.precision === "double") return;
  const settings = { acceptContradiction: false, unitFree: true };
  const course = afresh(leg, presolve(leg.presolved.original, "geometry", settings));
  const fixed: Course = { ...course, model: "fixed-tau", method: new Mehrotra(false) };
  return { event: "restarted in a scaling that undoes the units", course: fixed };
}

/** From the default start. */
export function afresh(course: Course, presolved = course.presolved): Course {
  return {
    ...(course.longSteps ?? course),
    precision: course.precision,
    presolved,
    start: defaultStart(presolved),
    history: undefined,
    aim: undefined,
  };
}

function again({ presolved }: Course, level: PresolveLevel): Presolved {
  return presolve(presolved.original, level, { acceptContradiction: false });
}

/** Data that presolve has rounded are unfit for extended precision. */
function unrounded(course: Course): Presolved {
  return course.presolved.rounded ? again(course, "faces") : course.presolved;
}
