import { type Cone, ConeProduct } from "../cones/stated.ts";
import { Decimal } from "../problem/decimal.ts";
import type { ConicProgram } from "./program.ts";

/** Adds a multiple of some number of the program to a new row. */
export type Source = (row: number, factor?: number) => void;

/** Adds variables, rows and terms to a program, after its own, which keep their numbers. */
export class Extension {
  private variableCount = 0;
  private rowCount = 0;
  private readonly cones: Cone[] = [];
  private readonly terms = { row: [] as number[], variable: [] as number[], value: [] as number[] };
  /** For each old row that is repeated, the new rows and their factors. */
  private readonly copies = new Map<number, [row: number, factor: number][]>();

  constructor(private readonly base: ConicProgram) {}

  /** A free one. */
  addVariable(): number {
    return this.base.variables.length + this.variableCount++;
  }

  /** Of a vector. Gives its first row. */
  addCone(cone: Cone): number {
    this.cones.push(cone);
    return this.base.rows.length + (this.rowCount += cone.size) - cone.size;
  }

  addTerm(row: number, variable: number, value: number): void {
    this.terms.row.push(row);
    this.terms.variable.push(variable);
    this.terms.value.push(value);
  }

  /** A new one, unless it is given. */
  variable(index = this.addVariable()): Source {
    return (row, factor = 1) => this.addTerm(row, index, factor);
  }

  /** The value of an old row. Its factors must be powers of two, if the terms are exact. */
  row(old: number): Source {
    const copies = this.copies.set(old, this.copies.get(old) ?? []).get(old);
    return (row, factor = 1) => void copies?.push([row, factor]);
  }

  /** To be called once. */
  program(): ConicProgram {
    const { base, copies, terms, variableCount: size } = this;
    const old = base.terms;
    const origins = new Map<number, number>();
    for (let t = 0; t < old.row.length && copies.size > 0; t++)
      for (const [row, factor] of copies.get(old.row[t]) ?? []) {
        origins.set(old.row.length + terms.row.length, t);
        this.addTerm(row, old.variable[t], factor * old.value[t]);
      }
    const length = old.value.length + terms.value.length;
    const joined = <T extends Int32Array | Float64Array>(all: T, part: keyof typeof terms) => {
      all.set(old[part]);
      all.set(terms[part], old.value.length);
      return all;
    };
    const value = joined(new Float64Array(length), "value");
    const { exact } = old;
    return {
      ...base,
      variables: new ConeProduct(base.variables.cones.concat(size ? { kind: "free", size } : [])),
      rows: new ConeProduct(base.rows.cones.concat(this.cones)),
      terms: {
        row: joined(new Int32Array(length), "row"),
        variable: joined(new Int32Array(length), "variable"),
        value,
        exact:
          exact &&
          ((t) => {
            const origin = t < old.row.length ? t : origins.get(t);
            if (origin === undefined) return Decimal.of(value[t]);
            return exact(origin).times(Decimal.of(value[t] / old.value[origin]));
          }),
      },
    };
  }
}
