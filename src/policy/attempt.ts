import type { Model } from "../native/addon.ts";
import type { Presolved, PresolveLevel } from "../presolve/presolve.ts";
import type { Reading } from "../presolve/reading.ts";
import type { Options, Precision } from "../problem/options.ts";
import type { Side } from "../problem/point.ts";
import type { Noise } from "../verify/noise/noise.ts";
import type { Ray } from "../verify/rays.ts";
import type { Exposure } from "../verify/survival.ts";

/** What a second opinion is about. */
export type Question = "noise" | "limit" | "ray" | "growth";

/** All that sets one attempt apart from another. */
export interface Settings extends Reading {
  /** `unit-free` keeps every row and equation, in a scaling that undoes any choice of units. */
  presolve: PresolveLevel | "unit-free";
  /** `finish` is the paper's method, from where long steps have got to. */
  method: "long-steps" | "paper" | "finish";
  model: Model;
  precision: Precision;
  /** Whether it starts where the last attempt ended. */
  goesOn?: boolean;
  /** The share of the tolerance that it goes for, if not all of it. */
  aim?: number;
  /** The error at which long steps hand over to a finish, if they are to. */
  handOverAt?: number;
  /** How many more bounds on the size the paper's start may try, if it has one. */
  boundsLeft?: number;
  /** Set for the attempts of a second opinion, which the user does not see. */
  question?: Question;
}

/** An attempt that has ended, and what it found. Unless said otherwise, on the original data. */
export interface Attempt {
  settings: Settings;
  /** `outpaced` means that the other method would reach the tolerance sooner. */
  stop?: "stalled" | "outpaced" | "interrupted";
  kind: "solution" | Ray;
  error: number;
  /** Whether that is within the tolerance. */
  holds: boolean;
  /** The same under the attempt's own reading of the data. */
  holdsAsRead: boolean;
  /** ⟨C, X⟩, and a size that differences in it are relative to. */
  value: number;
  scale: number;
  /** The gap over the smaller objective, however small that is. */
  relativeGap: number;
  /** The same of the presolved problem, whatever became of the point on the way back. */
  reduced: Pick<Attempt, "kind" | "error" | "holds" | "value">;
  /** The part of that error that is in the equations, and not in the gap. */
  residual: number;
  presolved: Pick<Presolved, "rounded" | "reshaped" | "removedFaces"> & {
    isContradictory: boolean;
  };
  exposure: Exposure;
  /** For a solution at odds with an earlier answer: the share of the difference that rounding explains. */
  exposureToRival?: number;
  /** By what factor each side grew as the last errors fell; infinite if it has no point at all. */
  growth: Record<Side, number>;
  /** How many iterations that fall took. */
  stepsPerSpan: number;
  /** Of a ray, as a share of its size. It is 0 for one that exists only in the limit. */
  gain: number;
  /** Whether τ and κ both vanished. */
  collapsed: boolean;
  /** Whether a confirmation was cut short after its iterates had left this point. */
  hasLeft?: boolean;
}

export interface Next {
  settings: Settings;
  /** Marks the turn in tables and charts. */
  event: string;
}

export interface Budget {
  options: Options;
  /** The side that the user calls primal. */
  primal: Side;
  /** What leans towards reading the suspect numbers as zero; undefined if there are none. */
  suspects?: Noise["leaning"];
  /** The work so far. Work is counted, in seconds of a model machine, and never timed. */
  done: number;
  /** Set once the time limit or a cancellation has come before an attempt. */
  isSpent?: boolean;
  /** Of one iteration, in counted seconds. It is infinite past the memory limit. */
  workOf(settings: Settings): number;
}
