import type { ConstraintFinding } from "../problem/findings.ts";
import { grouped, MODEL_LIMITS } from "./limits.ts";
import { Mistake } from "./mistake.ts";
import { type Affine, Linear, termsOf } from "./values/linear.ts";
import type { Numeric } from "./values/value.ts";

/** Entries that must form a semidefinite matrix, be nonnegative, be zero, or lie in a quadratic cone. */
export interface Cone {
  /** Only functions make the last two, which are as in `Block`. */
  kind: ConstraintFinding["kind"] | "quadratic" | "rotated";
  strict: boolean;
  order: number;
  /** Of a matrix, the upper triangle row by row. */
  entries: Affine[];
}

export interface Constraint extends Omit<Cone, "kind">, Omit<ConstraintFinding, "margin"> {}

/** A cone that a constraint can be. */
export type Relation = Pick<Constraint, keyof Cone>;

/** A convex or concave function, which an unknown of its own stands for. */
export interface Atom {
  name: string;
  /** 1 for convex: the cones hold the unknown at or above the function. −1 for concave. */
  curvature: 1 | -1;
  cones: Cone[];
  /** The function itself. */
  valueAt: (x: Float64Array) => number;
}

export interface Variable {
  name: string;
  value: Numeric;
  line: number;
}

/** What interpreting a model leaves: its unknowns, constraints and objective. */
export class Program {
  readonly variables: Variable[] = [];
  readonly constraints: Constraint[] = [];
  /** By unknown, in the order of evaluation. */
  readonly atoms = new Map<number, Atom>();
  readonly warnings = new Set<string>();
  objective?: { maximize: boolean; value: Affine; offset: number };
  bisection?: { name: string; lower: number; upper: number; value: number; offset: number };
  /** For each unknown, the name of its variable or function. */
  readonly owners: string[] = [];

  /** The objective, if it is the solver's to optimise. Under `bisect` it is a number. */
  get goal(): Program["objective"] {
    return this.bisection ? undefined : this.objective;
  }

  newUnknown(owner: string): Linear {
    if (this.owners.length === MODEL_LIMITS.unknowns)
      throw new Mistake(
        `the model has more than the limit of ${grouped(MODEL_LIMITS.unknowns)} scalar unknowns`,
      );
    return Linear.of(this.owners.push(owner) - 1);
  }

  /** `define` gives the cones that tie the new unknown to the function. */
  newAtom(atom: Omit<Atom, "cones">, define: (bound: Linear) => Cone[]): Linear {
    const bound = this.newUnknown(atom.name);
    const cones = define(bound);
    for (const cone of cones) this.checkConvex(cone);
    this.atoms.set(bound.unknowns[0], { ...atom, cones });
    return bound;
  }

  constrain(constraint: Constraint): void {
    if (this.constraints.length === MODEL_LIMITS.constraints)
      throw new Mistake(
        `the model has more than the limit of ${grouped(MODEL_LIMITS.constraints)} constraints; write them as vectors`,
      );
    this.checkConvex(constraint);
    this.constraints.push(constraint);
  }

  /** An atom's unknown may stand for it only where the tightest value is also the best. */
  checkConvex(cone: Cone): void {
    if (this.atoms.size === 0) return;
    forEachEntry(cone, (entry, row, column) => {
      const { unknowns, coefficients } = termsOf(entry);
      unknowns.forEach((unknown, k) => {
        const atom = this.atoms.get(unknown);
        if (!atom) return;
        if (cone.kind !== "equality" && row === column && coefficients[k] * atom.curvature < 0)
          return;
        const rule =
          atom.curvature > 0
            ? "is convex, so it can only be minimised or bounded from above"
            : "is concave, so it can only be maximised or bounded from below";
        throw new Mistake(`this is not a convex problem: ${atom.name} ${rule}`);
      });
    });
  }
}

/** A vector counts as a diagonal, except for what lies under a quadratic cone's norm. */
export function forEachEntry(
  { kind, order, entries }: Cone,
  visit: (entry: Affine, row: number, column: number) => void,
): void {
  const head = kind === "quadratic" ? 1 : kind === "rotated" ? 2 : order;
  for (let row = 0, k = 0; row < order; row++) {
    const end = kind === "matrix" ? order : row + 1;
    for (let column = row; column < end; column++)
      visit(entries[k++], row < head ? row : 0, column);
  }
}
