import type { ConstraintFinding } from "../problem/findings.ts";
import type { Status } from "../problem/result.ts";
import { type Affine, termsOf } from "./arrays/linear.ts";
import { type Cone, type Relation, saysNothing } from "./cones.ts";
import { grouped, MODEL_LIMITS } from "./limits.ts";
import { PastLimit } from "./mistake.ts";
import type { Atom, Unknowns, Variable } from "./unknowns.ts";

export type Place = Pick<ConstraintFinding, "line" | "text" | "context">;

export interface Constraint extends Relation, Place {}

export interface Objective {
  maximize: boolean;
  value: Affine;
}

/** A parameter that is a number in each step of a search. */
export interface Parameter {
  name: string;
  lower: number;
  upper: number;
  /** In this program. */
  value: number;
  /** 1 when larger values are better, and −1 when smaller ones are. */
  direction: 1 | -1;
  /** The program for another value. Throws a `Mistake` where the data makes no sense. */
  at(value: number): Program;
}

/** What one solve call asks. */
export class Program {
  /** The unknowns that occur, ascending. */
  readonly occurring: number[];
  /** Those of them that stand for functions, in the order of evaluation. */
  readonly atoms: [unknown: number, atom: Atom][];
  /** The declared variables, to be reported. */
  variables: Variable[] = [];
  bisection?: Parameter;
  /** Whether a dialect asks it for its own ends, so that it is neither shown nor listed. */
  isAside = false;
  /** Whether its solution stays on as the variables' values. */
  isRecorded = true;

  constructor(
    readonly unknowns: Unknowns,
    /** That of the solve call. */
    readonly line: number,
    readonly constraints: Constraint[],
    readonly objective?: Objective,
  ) {
    checkCount(constraints.length);
    this.occurring = withAtoms(this, constraints, objective?.value ?? 0).occurring;
    const occurs = new Set(unknowns.atoms.size > 0 ? this.occurring : []);
    this.atoms = [...unknowns.atoms].filter(([unknown]) => occurs.has(unknown));
  }

  /** The objective, if it is the solver's to optimise. In a search it is a number. */
  get goal(): Objective | undefined {
    return this.bisection ? undefined : this.objective;
  }
}

export interface Reply {
  /** The program that was answered, which after a search is the one of the best value. */
  program: Program;
  status: Status;
  objective: number | null;
  seconds: number;
  /** The unknowns' values and the cones' multipliers, where there is a solution or something near one. */
  solution?: { x: Float64Array; multipliersOf: (cone: Cone) => number[] };
}

/** Work that pauses whenever it needs a program solved, and now and then without one. */
export type Steps<T> = Generator<Program | undefined, T, Reply>;

export function checkCount(constraints: number): void {
  if (constraints > MODEL_LIMITS.constraints)
    throw new PastLimit(
      `the model has more than the limit of ${grouped(MODEL_LIMITS.constraints)} constraints; write them as vectors`,
    );
}

/** Adds the cones of every atom that occurs, and lists the unknowns that do. */
export function withAtoms({ unknowns }: Program, constraints: readonly Cone[], objective: Affine) {
  const cones = [...constraints];
  const occurs = new Uint8Array(unknowns.owners.length);
  const occurring: number[] = [];
  const visit = (entry: Affine) => {
    for (const unknown of termsOf(entry).unknowns) {
      if (occurs[unknown]) continue;
      occurs[unknown] = 1;
      occurring.push(unknown);
      for (const cone of unknowns.atoms.get(unknown)?.cones ?? []) cones.push(cone);
    }
  };
  visit(objective);
  for (const cone of cones)
    for (const entry of cone.entries) if (!saysNothing(cone, entry)) visit(entry);
  return { cones, occurring: occurring.sort((a, b) => a - b) };
}

export const NOTHING_TO_SOLVE =
  "the model has no constraint and no objective; declare a variable, and write one such as P > 0";
