import { addon } from "../native/addon.ts";
import { nativeProgram, type Selection } from "../native/conic.ts";
import { Decimal } from "../problem/decimal.ts";
import { type ConicProgram, CONSTANT, OBJECTIVE } from "./program.ts";

/** A Float64Array, or an array of other numbers. */
export interface Vector<T> extends Iterable<T> {
  readonly length: number;
  [k: number]: T;
  slice(from?: number, to?: number): Vector<T>;
}

/** The numbers that a point is carried over in. */
export interface Arithmetic<T> {
  of(value: number): T;
  zeros(length: number): Vector<T>;
  /** The vector that has these limbs. It is not to be changed. */
  sumOf(limbs: Float64Array[]): Vector<T>;
  addSelected(sums: Vector<T>, from: Vector<T>, selection: Selection): void;
  /** Ax + b and sense × c − Aᵀλ, without b and c for a ray. */
  products(
    program: ConicProgram,
    x: Vector<T>,
    lambda: Vector<T>,
    isRay: boolean,
  ): Record<"rows" | "slack", Vector<T>>;
  plus(a: T, b: T): T;
  times(a: T, b: T): T;
}

export const IN_DOUBLES: Arithmetic<number> = {
  of: (value) => value,
  zeros: (length) => new Float64Array(length),
  sumOf: (limbs) => limbs.reduce((sum, limb) => sum.map((value, k) => value + limb[k])),
  addSelected: (sums: Float64Array, from: Float64Array, selection) =>
    addon().addSelected(sums, from, selection),
  products: (program, x: Float64Array, lambda: Float64Array, isRay) =>
    addon().termProducts(
      nativeProgram(program),
      x,
      lambda,
      isRay ? 0 : 1,
      isRay ? 0 : program.sense,
    ),
  plus: (a, b) => a + b,
  times: (a, b) => a * b,
};

export const EXACTLY: Arithmetic<Decimal> = {
  of: (value) => Decimal.of(value),
  zeros: (length) => Array<Decimal>(length).fill(Decimal.ZERO),
  sumOf: ([first, ...rest]) =>
    Array.from(first, (value, k) =>
      rest.reduce((sum, limb) => sum.plus(Decimal.of(limb[k])), Decimal.of(value)),
    ),
  addSelected(sums, from, { indices, factors }) {
    indices.forEach((index, k) => {
      if (index >= 0) sums[k] = sums[k].plus(Decimal.of(factors[k]).times(from[index]));
    });
  },
  products(program, x, lambda, isRay) {
    const { terms, sense, variables } = program;
    const [rows, slack] = [this.zeros(lambda.length), this.zeros(x.length)];
    terms.row.forEach((row, t) => {
      const variable = terms.variable[t];
      const term = terms.exact?.(t) ?? Decimal.of(terms.value[t]);
      const add = (vector: Vector<Decimal>, k: number, factor: number, value = term) =>
        (vector[k] = vector[k].plus(Decimal.of(factor).times(value)));
      if (row === OBJECTIVE) add(slack, variable, isRay ? 0 : sense);
      else if (variable === CONSTANT) add(rows, row, isRay ? 0 : 1);
      else {
        add(rows, row, variables.weights[variable], term.times(x[variable]));
        add(slack, variable, -program.rows.weights[row], term.times(lambda[row]));
      }
    });
    return { rows, slack };
  },
  plus: (a, b) => a.plus(b),
  times: (a, b) => a.times(b),
};
