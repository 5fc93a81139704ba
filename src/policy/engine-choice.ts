import { DEFAULT_OPTIONS, type EngineName, type Options } from "../problem/options.ts";
import { isDefinite, type Result, type Status } from "../problem/result.ts";
import { ENGINE_CHOICE, REACH, WORK } from "./thresholds.ts";
import { isHomogeneous } from "../problem/feasibility.ts";
import type { Problem } from "../problem/problem.ts";

// Interior point is the engine of record: its work is known from the pattern, and it has an answer
// to every kind of trouble. Another engine is a bet, and the stake is a share of that work.

export interface Estimate {
  /** Counted, on a model machine. It is infinite past the memory limit. */
  seconds: number;
  bytes: number;
  /** Whether the engine seldom fails on a problem with this pattern, so that a larger stake is safe. */
  isFirm: boolean;
  /** The share of its seconds after which it is plain whether it is on course, if that is not all of them. */
  trial?: number;
}

/** In counted seconds. What is `left` is a forecast. */
export interface Work {
  spent: number;
  left: number;
}

export interface Bid extends Estimate {
  name: EngineName;
}

/** What else was asked that only interior point can give. */
export interface Demands {
  hasStart: boolean;
  isDistributed: boolean;
}

const INTERIOR_OPTIONS = [
  ...["direction", "step", "beta1", "beta2", "correctors"],
  ...["start", "form", "verify"],
] as (keyof Options)[];

/** Whether `auto` may look beyond interior point at all. */
export function isOpenChoice(options: Options, { hasStart, isDistributed }: Demands): boolean {
  return (
    options.method === "auto" &&
    !(hasStart || isDistributed) &&
    INTERIOR_OPTIONS.every((name) => options[name] === DEFAULT_OPTIONS[name]) &&
    (options.precision === "auto" || options.precision === "double") &&
    options.tolerance >= ENGINE_CHOICE.finestTolerance
  );
}

/** What no engine but interior point can take, if there is any such thing here. */
export function unmetByFirstOrder(
  problem: Problem,
  { precision, tolerance }: Options,
): string | undefined {
  if (isHomogeneous(problem))
    return "a problem with neither b nor C, since it would find only zero";
  if (precision !== "auto" && precision !== "double") return `${precision} precision`;
  return tolerance < REACH.double ? `a tolerance below ${REACH.double}` : undefined;
}

/** The counted seconds that an engine may spend before the next takes over. */
export function stakeOf({ isFirm }: Estimate, next: Estimate): number {
  return ENGINE_CHOICE.stake[isFirm ? "firm" : "loose"] * next.seconds;
}

/** Past its stake, an engine may go on while it is on course to finish before the next would. */
export function isBehind({ spent, left }: Work, bid: Estimate, next: Estimate): boolean {
  const share = ENGINE_CHOICE.onCourse[bid.isFirm ? "firm" : "loose"];
  return spent > stakeOf(bid, next) && spent + left > share * next.seconds;
}

/** The least work of interior point's for which an engine is worth trying. */
function breakEven({ seconds, isFirm, trial = 1 }: Estimate): number {
  return (trial * seconds) / ENGINE_CHOICE.stake[isFirm ? "firm" : "loose"];
}

export function isWorthTrying(bid: Estimate, { seconds }: Estimate): boolean {
  return seconds >= ENGINE_CHOICE.quick && breakEven(bid) < seconds;
}

/** Whether an engine may start without a close look at interior point's work, which can take longer than its run. */
export function mayGoBlind(bid: Estimate, rough: Estimate, memoryLimit: number): boolean {
  const isSafe = bid.isFirm || (rough.bytes > memoryLimit && bid.seconds < WORK.unasked);
  return isSafe && isWorthTrying(bid, rough);
}

/** A bet is measured against this, of the engines that could follow it. Another bet counts only if it is firm. */
export function cheapest([interior, ...later]: Estimate[]): Estimate {
  return later.reduce(
    (best, bid) => (bid.isFirm && bid.seconds < best.seconds ? bid : best),
    interior,
  );
}

/** The bids that have any hope, the most promising first. */
export function inOrderOfPromise<B extends Estimate>(bids: readonly B[]): B[] {
  return bids
    .filter(({ seconds }) => seconds < Infinity)
    .sort((a, b) => breakEven(a) - breakEven(b));
}

/** Whether, by its rough estimate, interior point runs with no look at the others. */
export function goesStraightOn({ seconds }: Estimate, { maxIterations }: Options): boolean {
  const { quick, fewIterations, tooLong } = ENGINE_CHOICE;
  return seconds < (maxIterations < fewIterations ? tooLong : quick);
}

/**
 * Whether interior point should spend so many `seconds` after an engine that ended so. A firm pattern seldom has the huge
 * solutions that a ray can miss, so there it gets no more work than any second opinion on a ray.
 */
export function isWorthFollowing(status: Status, bid: Estimate, seconds: number): boolean {
  if (!isDefinite(status)) return seconds < Infinity;
  return seconds < (status !== "solved" && bid.isFirm ? WORK.unasked : ENGINE_CHOICE.tooLong);
}

/** Any doubt is left to the next engine. A limit ends the run, whichever engine meets it. */
export function isFinal({ status, warnings }: Pick<Result, "status" | "warnings">): boolean {
  return status === "solved"
    ? warnings.length === 0
    : status === "limit_reached" || status === "cancelled";
}
