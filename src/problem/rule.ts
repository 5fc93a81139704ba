// A step rule of the user's own, for the paper's method.
import { completeOptions } from "./check-options.ts";
import { InputError } from "./input-error.ts";
import { allowsPaper, keptToInterior, type Options } from "./options.ts";

/** What the method knows once it has found the predictor for σ = 0. */
export interface StepFacts {
  /** The row of the iterate that the step leaves from. */
  iteration: number;
  mu: number;
  tau: number;
  kappa: number;
  /** The least β for which the iterate lies in N(β, μ). */
  centrality: number;
  /** δ of (35) */
  delta: number;
  /** The ends of the band (33). */
  alpha1: number;
  alpha2: number;
  /** 1 − α₁ and 1 − α₂, which keep their digits when α is near 1. */
  shortfall1: number;
  shortfall2: number;
}

/** The predictor's length, as α or as 1 − α; or its centring parameter σ; or both. A number is α. */
export type StepChoice = number | { alpha?: number; shortfall?: number; sigma?: number };

/** The user's rule, as a method meets it. `choose` gives undefined once the run is being stopped. */
export interface Adviser {
  name: string;
  iteration: number;
  choose: (facts: Omit<StepFacts, "iteration" | "mu" | "tau" | "kappa">) => unknown;
}

/** What stands for a rule in plain data, as the value of the option `step`. */
export interface NamedRule {
  rule: string;
}

export function isNamedRule(step: unknown): step is NamedRule {
  return typeof (step as Partial<NamedRule> | null | undefined)?.rule === "string";
}

/** As `completeOptions`, for what a program names. A direction means interior point, and a rule the paper's method. */
export function withRule(given: Partial<Record<keyof Options, unknown>>): {
  options: Options;
  rule?: string;
} {
  if (!isNamedRule(given.step))
    return { options: completeOptions(given.direction ? keptToInterior(given) : given) };
  const options = completeOptions({ ...given, step: undefined });
  if (!allowsPaper(options))
    throw new InputError(
      `a rule steers the paper's method, so the method cannot be ${options.method}`,
    );
  return { options: { ...options, method: "superlinear" }, rule: given.step.rule };
}
