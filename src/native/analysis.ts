import type { Direction, Precision, PrecisionChoice } from "../problem/options.ts";
import type { Problem } from "../problem/problem.ts";
import { addon, type Analysis, nativeProblem, type NativeSetup } from "./addon.ts";
import { memoryLimit } from "./resources.ts";

const known = new WeakMap<Problem, Map<string, Analysis>>();

/** Ordering a sparse system takes time, so all the attempts of a run and its estimates share one. */
export function analysisOf(problem: Problem, direction: Direction, precision: Precision): Analysis {
  const own = known.get(problem) ?? new Map<string, Analysis>();
  const key = `${direction} ${precision === "double"} ${memoryLimit()}`;
  const analysis =
    own.get(key) ?? addon().analyse(nativeProblem(problem), direction, precision, memoryLimit());
  known.set(problem, own.set(key, analysis));
  return analysis;
}

/** The ranks of a distributed run, as rank 0 knows them. */
export interface Ranks {
  ranks: number;
  memoryPerRank: number;
  /** Sets the others to serve a workspace, or with null to end. */
  announce(setup: NativeSetup | null): void;
}

let joined: Ranks | undefined;

export function setRanks(ranks: Ranks): void {
  joined = ranks;
}

export const hasRanks = () => joined !== undefined;

export function isDistributable(
  { isSparse }: Analysis,
  direction: Direction,
  precision: PrecisionChoice,
) {
  return !isSparse && direction !== "aho" && (precision === "double" || precision === "auto");
}

/** The ranks that share such a Newton system, if any do. */
export function ranksFor(...system: Parameters<typeof isDistributable>): Ranks | undefined {
  return joined && isDistributable(...system) ? joined : undefined;
}
