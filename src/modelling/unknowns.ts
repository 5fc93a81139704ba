import { mapEntries, type Numeric } from "./arrays/array.ts";
import { type Affine, Linear, termsOf } from "./arrays/linear.ts";
import { type Constant, type Entry, evaluated } from "./arrays/scalar.ts";
import { type Cone, forEachEntry } from "./cones.ts";
import { grouped, MODEL_LIMITS } from "./limits.ts";
import { Mistake, PastLimit } from "./mistake.ts";

/** A declared array of unknowns, or a function that needs some. */
export interface Owner {
  name: string;
  /** These two are those of a variable that has a name in the script. */
  value?: Numeric;
  line?: number;
}

export type Variable = Required<Owner>;

/** A convex or concave function, which an unknown of its own stands for. */
export interface Atom {
  name: string;
  /** 1 for convex: the cones hold the unknown at or above the function. −1 for concave. */
  curvature: 1 | -1;
  isNonnegative?: boolean;
  /** Where it is ‖u‖² / y for an affine u and a positive number y. Its cone is then (t / 2, y, u). */
  isSumOfSquares?: boolean;
  cones: Cone[];
  /** The function itself, where `read` gives the values of its operands. */
  valueAt: (read: (entry: Affine) => number) => number;
}

/** Every scalar unknown of a script, and the value that each last had. */
export class Unknowns {
  readonly owners: Owner[] = [];
  /** By unknown, in the order of evaluation. */
  readonly atoms = new Map<number, Atom>();
  private readonly values: number[] = [];
  private countAtLastSolve = 0;

  /** Logarithms are approximated only to read a solution that was stored that way. */
  constructor(readonly approximatesLogarithms = false) {}

  add(owner: Owner): Linear {
    if (this.owners.length - this.countAtLastSolve === MODEL_LIMITS.unknowns)
      throw new PastLimit(
        `the model has more than the limit of ${grouped(MODEL_LIMITS.unknowns)} scalar unknowns`,
      );
    this.values.push(NaN);
    return Linear.of(this.owners.push(owner) - 1);
  }

  /** `define` gives the cones that tie the new unknown to the function. */
  addAtom(atom: Omit<Atom, "cones">, define: (bound: Linear) => Cone[]): Linear {
    const bound = this.add({ name: atom.name });
    const cones = define(bound);
    for (const cone of cones) this.checkConvex(cone);
    // Functions inside `define` have come first, as evaluation needs.
    this.atoms.set(bound.unknowns[0], { ...atom, cones });
    return bound;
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
        const remedy = atom.name === "square" ? "; make the square itself the variable" : "";
        throw new Mistake(`this is not a convex problem: ${atom.name} ${rule}${remedy}`);
      });
    });
  }

  variablesAmong(unknowns: number[]): Variable[] {
    const owners = [...new Set(unknowns.map((unknown) => this.owners[unknown]))];
    return owners.filter((owner): owner is Variable => owner.line !== undefined);
  }

  /** Whether it is a sum of convex functions that are never negative, such as norms. */
  isMagnitude(entry: Entry): entry is Linear {
    const isSuch = (atom?: Atom) => atom?.curvature === 1 && atom.isNonnegative === true;
    return (
      entry instanceof Linear &&
      entry.constant >= 0 &&
      entry.unknowns.every((u, k) => entry.coefficients[k] > 0 && isSuch(this.atoms.get(u)))
    );
  }

  /** Without x, the solve has left those unknowns with no value. */
  record(solved: Iterable<number>, x?: Record<number, number>): void {
    for (const unknown of solved) this.values[unknown] = x?.[unknown] ?? NaN;
  }

  /** The limit on unknowns holds from one solve to the next. */
  restartCount(): void {
    this.countAtLastSolve = this.owners.length;
  }

  /** `otherwise` stands for an unknown that has no value. */
  evaluate(array: Numeric, otherwise = NaN): Numeric<Constant> {
    const { values } = this;
    return this.evaluateAt(array, (u) => (Number.isNaN(values[u]) ? otherwise : values[u]));
  }

  /** Functions take their exact values, and not those of the unknowns that bound them. */
  evaluateAt(array: Numeric, point: (unknown: number) => number): Numeric<Constant> {
    const known = new Map<number, number>();
    const valueOf = (unknown: number): number => {
      const atom = this.atoms.get(unknown);
      const last = point(unknown);
      if (!atom) return last;
      if (!known.has(unknown)) known.set(unknown, exactValue(atom, read) ?? last);
      return known.get(unknown) ?? NaN;
    };
    const read = (entry: Affine): number => {
      const { constant, unknowns, coefficients } = termsOf(entry);
      return unknowns.reduce((sum, u, k) => sum + coefficients[k] * valueOf(u), constant);
    };
    return mapEntries(array, (entry) => evaluated(entry, read));
  }
}

/** Undefined on the edge of a function's domain, where the solver's bound is the better value. */
export function exactValue(atom: Atom, read: (entry: Affine) => number): number | undefined {
  try {
    const value = atom.valueAt(read);
    return Number.isFinite(value) ? value : undefined;
  } catch (error) {
    if (error instanceof Mistake) return undefined;
    throw error;
  }
}
