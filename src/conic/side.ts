import { addon, type Tally } from "../native/addon.ts";
import { Decimal } from "../problem/decimal.ts";
import {
  type Cone,
  dimensionOf,
  isFreeCone,
  isMatrixCone,
  isProper,
  isZeroCone,
  Ranges,
} from "../cones/stated.ts";
import type { ConicProgram } from "./program.ts";

export const NONE = -1;

/** Fill-in is guessed to multiply a sparse Newton system's entries by this much. */
const FILL = 10;

/**
 * A program whose variables are to become y, and whose equalities the free blocks.
 *
 * A variable in a cone that is in one equality and nothing else is a mere name for the rest of that
 * equality. With `substitutes`, the rest goes into the cone, and the name and the equality both go.
 * From the dual's side, this is what turns a free X with X ⪰ 0 into a semidefinite variable.
 */
export class Side {
  /** Where each cone lies among the variables that are not held at zero, and among the equalities. */
  private readonly variableRanges: Ranges;
  private readonly equalityRanges: Ranges;
  /** For each of those, its number among the ones that stay; or −2 − t, where term t removes it. */
  private readonly variableFates: Int32Array;
  private readonly equalityFates: Int32Array;
  /** The terms that pair a substituted variable with its equality. */
  readonly substitutions: number[] = [];
  private knownTally?: Tally;

  constructor(
    readonly program: ConicProgram,
    substitutes: boolean,
  ) {
    this.variableRanges = new Ranges(program.variables.cones.map(unknownCount));
    this.equalityRanges = new Ranges(program.rows.cones.map(equalityCount));
    this.variableFates = new Int32Array(this.variableRanges.length);
    this.equalityFates = new Int32Array(this.equalityRanges.length);
    if (substitutes && this.equalityRanges.length > 0 && program.variables.cones.some(isProper))
      this.substitute();
    for (const fates of [this.variableFates, this.equalityFates])
      for (let k = 0, next = 0; k < fates.length; k++) if (fates[k] === 0) fates[k] = next++;
  }

  get unknownCount(): number {
    return this.variableRanges.length - this.substitutions.length;
  }

  get equalityCount(): number {
    return this.equalityRanges.length - this.substitutions.length;
  }

  /** A variable's place in y, or a negative number if it has none. */
  unknownOf(variable: number, c = this.program.variables.find(variable)): number {
    const { cones, starts } = this.program.variables;
    if (isZeroCone(cones[c])) return NONE;
    return this.variableFates[this.variableRanges.starts[c] + variable - starts[c]];
  }

  /** For a row in a zero cone: its number among the equalities that stay, or the term that ends it. */
  fateOf(row: number, c: number): { equality: number; term: number } {
    const fate =
      this.equalityFates[this.equalityRanges.starts[c] + row - this.program.rows.starts[c]];
    return fate < 0 ? { equality: NONE, term: -2 - fate } : { equality: fate, term: NONE };
  }

  /** A substituted variable is this multiple of the rest of its equality. */
  factorOf(term: number): number {
    const { variables, terms } = this.program;
    return -1 / (terms.value[term] * variables.weights[terms.variable[term]]);
  }

  /** Roughly the entries of the Newton system's factor. */
  cost(): number {
    const { variables, rows, terms } = this.program;
    const order = this.unknownCount + this.equalityCount;
    // The unknowns in one matrix, or in one row of any other cone, are all coupled.
    const inRows = new Float64Array(rows.cones.length);
    const inVariables = Float64Array.from(variables.cones, dimensionOf);
    const counts = this.tally().counts.slice();
    const isMatrixVariable = variables.cones.map(isMatrixCone);
    for (const t of this.substitutions) {
      const home = variables.find(terms.variable[t]);
      const others = --counts[terms.row[t]];
      if (!isMatrixVariable[home]) continue;
      inVariables[home] += others - 1;
      counts[terms.row[t]] = 0;
    }
    // A long row stands in the border instead.
    let sparse = order;
    rows.cones.forEach((cone, c) => {
      const end = isFreeCone(cone) ? 0 : rows.end(c);
      if (isMatrixCone(cone))
        for (let row = rows.starts[c]; row < end; row++) inRows[c] += counts[row];
      else
        for (let row = rows.starts[c]; row < end; row++)
          sparse += Math.min(counts[row] * counts[row], order);
    });
    const matrices = [...inRows, ...inVariables.filter((_, c) => isMatrixVariable[c])];
    const full = matrices.reduce((sum, count) => sum + Math.min(count, this.unknownCount) ** 2, 0);
    return Math.min(order ** 2, 2 * full + FILL * sparse);
  }

  private tally(): Tally {
    const { terms, rows, variables } = this.program;
    return (this.knownTally ??= addon().tally(terms, rows.length, variables.length));
  }

  private substitute(): void {
    const { variables, rows, terms } = this.program;
    const onlyTerm = this.tally().onlyTerms;
    variables.cones.forEach((cone, own) => {
      const [first, end] = [variables.starts[own], isProper(cone) ? variables.end(own) : 0];
      for (let variable = first; variable < end; variable++) {
        const t = onlyTerm[variable] - 1;
        if (t < 0) continue;
        const c = rows.find(terms.row[t]);
        const equality = this.equalityRanges.starts[c] + terms.row[t] - rows.starts[c];
        if (!isZeroCone(rows.cones[c]) || this.equalityFates[equality] < 0 || !this.isPlain(t))
          continue;
        const k = this.variableRanges.starts[own] + variable - first;
        this.variableFates[k] = this.equalityFates[equality] = -2 - t;
        this.substitutions.push(t);
      }
    });
  }

  /** Dividing by it must round nothing, and enlarge no number that the errors are relative to. */
  private isPlain(term: number): boolean {
    const { exact, value } = this.program.terms;
    const size = Math.abs(this.factorOf(term));
    if (size !== 1 && size !== 0.5) return false;
    return !exact || exact(term).minus(Decimal.of(value[term])).sign === 0;
  }
}

/** The unknowns and the equalities, before any is substituted. */
export function plainOrder(variables: readonly Cone[], rows: readonly Cone[]): number {
  const total = (cones: readonly Cone[], count: (cone: Cone) => number) =>
    cones.reduce((sum, cone) => sum + count(cone), 0);
  return total(variables, unknownCount) + total(rows, equalityCount);
}

function unknownCount(cone: Cone): number {
  return isZeroCone(cone) ? 0 : dimensionOf(cone);
}

function equalityCount(cone: Cone): number {
  return isZeroCone(cone) ? cone.size : 0;
}
