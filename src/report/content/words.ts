import type { Direction, MethodChoice, Options } from "../../problem/options.ts";
import type { Hypothesis, Result, Status, Theorem } from "../../problem/result.ts";
import { brief, counted } from "./numbers.ts";

export const DIRECTION_NAMES: Record<Direction, string> = {
  hkm: "HKM",
  nt: "NT",
  "dual-hkm": "Dual HKM",
  aho: "AHO",
};

export const METHOD_NAMES: Record<MethodChoice, string> = {
  auto: "Automatic",
  "interior-point": "Interior point",
  superlinear: "Superlinear",
  mehrotra: "Mehrotra",
  "augmented-lagrangian": "Augmented Lagrangian",
  "low-rank": "Low rank",
};

export const STATUS_NAMES: Record<Status, string> = {
  solved: "Solved",
  primal_infeasible: "Primal infeasible",
  dual_infeasible: "Dual infeasible",
  inaccurate: "Inaccurate",
  ill_posed: "Ill-posed",
  limit_reached: "Limit reached",
  cancelled: "Cancelled",
};

export const START_NAMES: Record<Result["start"], string> = {
  feasible: "the paper's feasible start",
  default: "the default start",
  given: "the given start",
};

export const COVERAGE: Record<Theorem["status"], string> = {
  covered: "Theorem 4.1 covers this run.",
  not_covered: "Theorem 4.1 does not cover this run.",
  undecided: "It is undecided whether Theorem 4.1 covers this run.",
};

export const HYPOTHESIS_NAMES: Record<Hypothesis["status"], string> = {
  holds: "Holds",
  fails: "Fails",
  undecided: "Undecided",
};

export const DIMACS_NAMES = [
  "A(X) = b",
  "X ⪰ 0",
  "Aᵀy + Y = C",
  "Y ⪰ 0",
  "objective gap",
  "⟨X, Y⟩",
];

const PHRASES: { [Name in keyof Options]: (value: Options[Name]) => string } = {
  direction: (value) => DIRECTION_NAMES[value],
  method: (value) =>
    value === "auto"
      ? "auto method"
      : value.replace("meh", "Meh").replace("-lag", "-Lag").replace("-", " "),
  step: (value) => `${value} step`,
  start: (value) => `${value} start`,
  beta1: (value) => `β₁ = ${value}`,
  beta2: (value) => `β₂ = ${value}`,
  correctors: (value) => counted(value, "corrector"),
  form: (value) => `${value.toUpperCase()} form`,
  precision: (value) => (value === "auto" ? "auto precision" : value),
  presolve: (value) => (value ? "presolve" : "no presolve"),
  verify: (value) => (value ? "verified" : "not verified"),
  tolerance: (value) => `tolerance ${brief(value)}`,
  maxIterations: (value) => `at most ${counted(value, "iteration")}`,
  timeLimit: (value) => (value === null ? "no time limit" : `at most ${value} s`),
  memoryLimit: (value) => (value === null ? "all memory" : `at most ${brief(value / 1e9)} GB`),
  threads: (value) => (value === null ? "auto threads" : counted(value, "thread")),
};

export const OPTION_NAMES = Object.keys(PHRASES) as (keyof Options)[];

export function optionPhrase<Name extends keyof Options>(
  options: Options & { rule?: string },
  name: Name,
): string {
  if (name === "step" && options.rule !== undefined) return `rule ${options.rule}`;
  return PHRASES[name](options[name]);
}

/** Reports of earlier releases have no `build`. */
export function releaseName({ version, build }: { version: string; build?: string }): string {
  return `Conewalk ${version}${build ? ` (build ${build})` : ""}`;
}

export function capitalised(text: string): string {
  return text.replace(/^[a-z]/, (letter) => letter.toUpperCase());
}

/** A user's text on one line, without characters that would steer whatever shows it. */
export function inert(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu, " ");
}
