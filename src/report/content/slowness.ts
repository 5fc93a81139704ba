import type { Iteration, Result } from "../../problem/result.ts";

/** Why a run that Theorem 4.1 covers may not look superlinear. */
export const SLOWNESS = {
  longest:
    "The theorem is about the limit, and does not say when the ratio of μ begins to fall. " +
    "The longest step ends on the edge of the wide neighbourhood every time, so one corrector leaves the " +
    "iterate about as far from the path as before, δ does not shrink, and the ratio can stay near a small " +
    "constant for as many digits as can be computed. The step rules safe and auto avoid this.",
  unfinished:
    "The theorem is about the limit, and the run ended without an answer before that could show.",
  short:
    "The run took too few steps near the solution to fix the order, which says nothing against the theorem. " +
    "A smaller tolerance gives more.",
  early:
    "The theorem is about the limit, and does not say when the ratio of μ begins to fall. " +
    "That is late where the solution is only just strictly complementary, or where the steps are near α₂. " +
    "A smaller tolerance shows more.",
};

/** An interval that reaches above this leaves the order open. */
const OPEN_ORDER = 1.1;
/** The rule `auto` takes α₂ too, until 1 − α₂ is this small. */
const LONG_SHORTFALL = 0.01;

export type Slowness = keyof typeof SLOWNESS;

export function whyNotSuperlinear(result: Result): string | undefined {
  const kind = slownessOf(result);
  return kind && SLOWNESS[kind];
}

/** Undefined for a run that is superlinear, or that the theorem does not cover. */
export function slownessOf({
  theorem,
  convergence,
  status,
  iterations,
}: Result): Slowness | undefined {
  if (theorem?.status !== "covered" || !convergence || convergence.superlinear) return undefined;
  if (status !== "solved") return "unfinished";
  const isLongest = ({ shortfall, shortfall1, shortfall2 }: Iteration) =>
    shortfall === shortfall2 && Number(shortfall2) < Math.min(Number(shortfall1), LONG_SHORTFALL);
  if (iterations.slice(-2).some(isLongest)) return "longest";
  const { order, uncertainty } = convergence;
  return order === null || order + (uncertainty ?? 0) > OPEN_ORDER ? "short" : "early";
}
