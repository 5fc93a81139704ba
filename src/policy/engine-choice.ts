import { DEFAULT_OPTIONS, type EngineName, type Options } from "../problem/options.ts";
import type { Result } from "../problem/result.ts";
import { ENGINE_CHOICE, REACH } from "./thresholds.ts";
import { isHomogeneous } from "../problem/feasibility.ts";
import type { RunControls } from "../problem/outcome.ts";
import type { Problem } from "../problem/problem.ts";

// Interior point is the engine of record: its work is known from the pattern, and it has an answer
// to every kind of trouble. Another engine is a bet, and the stake is a share of that work.

export interface Estimate {
  /** Counted, on a model machine. It is infinite past the memory limit. */
  seconds: number;
  bytes: number;
  /** Whether the engine seldom fails on a problem with this pattern, so that a larger stake is safe. */
  isFirm: boolean;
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
  { initial }: RunControls,
): string | undefined {
  if (isHomogeneous(problem))
    return "a problem with neither b nor C, since it would find only zero";
  if (initial) return "a given start";
  if (precision !== "auto" && precision !== "double") return `${precision} precision`;
  return tolerance < REACH.double ? `a tolerance below ${REACH.double}` : undefined;
}

/** The counted seconds that an engine may spend before the next takes over. */
export function stakeOf({ isFirm }: Estimate, next: Estimate): number {
  return ENGINE_CHOICE.stake[isFirm ? "firm" : "loose"] * next.seconds;
}

/** The other engines that are worth trying before interior point, the most promising first. */
export function worthTrying<B extends Bid>(bids: readonly B[], interior: Estimate): B[] {
  if (interior.seconds < ENGINE_CHOICE.quick) return [];
  const cost = ({ seconds, isFirm }: Bid) =>
    seconds / ENGINE_CHOICE.stake[isFirm ? "firm" : "loose"];
  return bids.filter((bid) => cost(bid) < interior.seconds).sort((a, b) => cost(a) - cost(b));
}

/** Any doubt is left to the next engine. A limit ends the run, whichever engine meets it. */
export function isFinal({ status, warnings }: Pick<Result, "status" | "warnings">): boolean {
  return status === "solved"
    ? warnings.length === 0
    : status === "limit_reached" || status === "cancelled";
}
