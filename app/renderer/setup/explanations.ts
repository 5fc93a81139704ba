import type { Direction, Options } from "../../../src/problem/options.ts";

/** For each value, its name and what it means. */
export type Choices<Value extends string = string> = Record<Value, [name: string, text: string]>;

export const DIRECTION_TEXTS: Record<Direction, string> = {
  hkm: "Cheapest iterations",
  nt: "Treats X and Y alike",
  "dual-hkm": "HKM, with X ↔ Y",
  aho: "Accurate, but slowest",
};

export const METHOD_CHOICES: Choices<Options["method"]> = {
  auto: ["Automatic", "Picks by the problem and the tolerance."],
  "interior-point": ["Interior point", "Picks between the next two."],
  superlinear: ["Superlinear", "The paper's Algorithm 4.1."],
  mehrotra: ["Mehrotra", "Long steps; the fastest for most problems."],
  "augmented-lagrangian": [
    "Augmented Lagrangian",
    "For very many constraints. It has no direction.",
  ],
  "low-rank": ["Low rank", "For very large sparse blocks. It has no direction."],
};

export const START_CHOICES: Choices<Options["start"]> = {
  auto: ["Automatic", "The paper's start, where it applies."],
  feasible: ["Feasible", "The paper's, found by an auxiliary run."],
  default: ["Default", "A multiple of the identity."],
};

export const STEP_CHOICES: Choices<Options["step"]> = {
  auto: ["Automatic", "α₂ at first, then α₁ near the end."],
  longest: ["Longest", "Always α₂; may level off at a linear rate."],
  safe: ["Safe", "Always α₁; slower at first."],
};

export const PRECISION_CHOICES: Choices<Options["precision"]> = {
  auto: ["Automatic", "Adds digits only when they are needed."],
  double: ["Double", "16 digits, at full speed."],
  "double-double": ["Double-double", "32 digits; many times slower."],
  "quad-double": ["Quad-double", "64 digits; for small problems."],
};

export const FORM_CHOICES: Choices<Options["form"]> = {
  sdp: ["SDP", "Algorithm 4.1 on the homogeneous model."],
  sdlcp: ["SDLCP", "Algorithm 4.2 on its dense embedding."],
};

export const NUMBER_FIELDS: [keyof Options, name: string, text: string][] = [
  ["beta1", "β₁", "The corrector's narrow neighbourhood."],
  ["beta2", "β₂", "The predictor's wide neighbourhood."],
  ["correctors", "Correctors", "In each iteration; the paper takes one."],
  ["maxIterations", "Iteration limit", "Stops with the best iterate so far."],
  ["timeLimit", "Time limit", "In seconds; empty for none."],
  ["memoryLimit", "Memory limit", "In bytes, such as 8e9; empty for all."],
  ["threads", "Threads", "Empty to choose by the problem's size."],
];
