import { addon } from "../native/addon.ts";
import { Decimal } from "../problem/decimal.ts";
import { limbsOf, Packing, type Point } from "../problem/point.ts";
import { type ConeProduct, isProper, isZeroCone } from "../cones/stated.ts";
import type { Place } from "../cones/embedding.ts";
import type { Posing } from "./pose.ts";
import { forEachStatedCopy } from "./recognise.ts";
import { type ConicProgram, CONSTANT, OBJECTIVE } from "./program.ts";

/** A primal and dual point of a conic program, by coordinates. */
export interface ConicPoint<T = number> {
  x: T[];
  /** Ax + b */
  rows: T[];
  lambda: T[];
  /** sense × c − Aᵀλ */
  slack: T[];
}

/** The numbers that a point is carried over in. */
export interface Arithmetic<T> {
  of(value: number): T;
  /** Ax + b and sense × c − Aᵀλ, without b and c for a ray. */
  products(
    program: ConicProgram,
    point: ConicPoint<T>,
    isRay: boolean,
  ): Pick<ConicPoint<T>, "rows" | "slack">;
  plus(a: T, b: T): T;
  times(a: T, b: T): T;
}

export const IN_DOUBLES: Arithmetic<number> = {
  of: (value) => value,
  products({ terms, sense, variables, rows }, { x, lambda }, isRay) {
    const weighted = (vector: number[], { weights }: ConeProduct) => {
      const out = new Float64Array(vector);
      for (let k = weights.indexOf(2); k >= 0 && k < out.length; k++) out[k] *= weights[k];
      return out;
    };
    const [ofB, ofC] = isRay ? [0, 0] : [1, sense];
    const found = addon().termProducts(
      terms,
      weighted(x, variables),
      weighted(lambda, rows),
      ofB,
      ofC,
    );
    return { rows: Array.from(found.rows), slack: Array.from(found.slack) };
  },
  plus: (a, b) => a + b,
  times: (a, b) => a * b,
};

export const EXACTLY: Arithmetic<Decimal> = {
  of: (value) => Decimal.of(value),
  products(program, { x, lambda }, isRay) {
    const { terms, sense, variables } = program;
    const { rows, slack } = zeroConicPoint(program, Decimal.ZERO);
    terms.row.forEach((row, t) => {
      const variable = terms.variable[t];
      const term = terms.exact?.(t) ?? Decimal.of(terms.value[t]);
      const add = (vector: Decimal[], k: number, factor: number, value = term) =>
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

/** The same point, as one of the dual program. */
export function seenFromDual<T>({ x, rows, lambda, slack }: ConicPoint<T>): ConicPoint<T> {
  return { x: lambda, rows: slack, lambda: x, slack: rows };
}

export interface Recovery {
  /** For a certificate of infeasibility, which leaves out b and c. */
  isRay: boolean;
  /**
   * Whether `rows` and `slack` are the solver's own, which lie inside their cones, and differ from
   * their formulas by the residuals.
   */
  inCones?: boolean;
}

/** The program's own point. */
export function recover<T>(
  posing: Posing,
  point: Point,
  { isRay, inCones }: Recovery,
  numbers: Arithmetic<T>,
): ConicPoint<T> {
  const { variables, rows, terms } = posing.side.program;
  const zero = numbers.of(0);
  const scaled = (factor: number, value: T) => numbers.times(numbers.of(factor), value);
  const add = (vector: T[], k: number, factor: number, value: T) => {
    vector[k] = numbers.plus(vector[k], scaled(factor, value));
  };
  const layers = limbsOf(point);
  const read = (part: "X" | "y" | "Y", k: number) => {
    let sum = numbers.of(point[part][k]);
    for (let l = 1; l < layers.length; l++) sum = numbers.plus(sum, numbers.of(layers[l][part][k]));
    return sum;
  };
  const packing = new Packing(posing.problem.blocks);
  const entryAt = (part: "X" | "Y", { block, row, column }: Place) =>
    read(part, packing.index(block, row, column));
  /** A multiplier is the embedding's adjoint, applied to X. */
  const addMultiplier = (vector: T[], k: number, weight: number, at?: Place) =>
    at && add(vector, k, (at.factor * (at.row === at.column ? 1 : 2)) / weight, entryAt("X", at));

  const found = zeroConicPoint(posing.side.program, zero);
  const { x, lambda } = found;
  const [ofRows, ofVariables] = [rows.weights, variables.weights];
  posing.forEachUnknown((i, variable, factor) => add(x, variable, factor, read("y", i)));
  forEachCoordinate(rows, (row, c) =>
    addMultiplier(lambda, row, ofRows[row], posing.placeOfRow(row, c)),
  );
  Object.assign(found, numbers.products(posing.side.program, found, isRay));
  for (const t of posing.side.substitutions) {
    x[terms.variable[t]] = scaled(posing.side.factorOf(t), found.rows[terms.row[t]]);
    found.rows[terms.row[t]] = zero;
  }

  if (inCones) {
    forEachCoordinate(rows, (row, c) => {
      const at = isProper(rows.cones[c]) && posing.placeOfRow(row, c);
      if (at) found.rows[row] = scaled(1 / at.factor, entryAt("Y", at));
    });
    forEachCoordinate(variables, (variable, c) => {
      if (!isProper(variables.cones[c])) return;
      found.slack[variable] = zero;
      addMultiplier(found.slack, variable, ofVariables[variable], posing.placeOfVariable(variable));
    });
  }
  return restated(posing, posing.isDual ? seenFromDual(found) : found, numbers, "unfold");
}

/**
 * Between the program as it was stated, and with the Hermitian cones that were recognised in it. As
 * in problem/real-form.ts, a real form has half of a multiplier in each copy.
 */
function restated<T>(
  { program, isDual, side }: Posing,
  point: ConicPoint<T>,
  numbers: Arithmetic<T>,
  way: "fold" | "unfold",
): ConicPoint<T> {
  const { variables, rows } = side.program;
  const moved = (folded: ConeProduct, stated: ConeProduct, vector: T[], isMultiplier: boolean) => {
    if (folded.length === stated.length) return vector;
    const folds = way === "fold";
    const out = Array<T>((folds ? folded : stated).length).fill(numbers.of(0));
    forEachStatedCopy(folded, stated, (own, coordinate, sign, copies) => {
      const factor = numbers.of(isMultiplier === folds ? sign : sign / copies);
      const to = folds ? own : coordinate;
      out[to] = numbers.plus(out[to], numbers.times(factor, vector[folds ? coordinate : own]));
    });
    return out;
  };
  const [ownVariables, ownRows] = isDual ? [rows, variables] : [variables, rows];
  return {
    x: moved(ownVariables, program.variables, point.x, true),
    slack: moved(ownVariables, program.variables, point.slack, false),
    lambda: moved(ownRows, program.rows, point.lambda, true),
    rows: moved(ownRows, program.rows, point.rows, false),
  };
}

/**
 * The reverse of `recover`. Where a variable was substituted, its slack and its equality's multiplier
 * are one number, and `trusted` says which of the two is taken.
 */
export function lift<T>(
  posing: Posing,
  own: ConicPoint<T>,
  numbers: Arithmetic<T>,
  trusted: "slack" | "lambda",
): Record<"X" | "y" | "Y", T[]> {
  const { variables, rows } = posing.side.program;
  const folded = restated(posing, own, numbers, "fold");
  const { x, rows: values, lambda, slack } = posing.isDual ? seenFromDual(folded) : folded;
  const packing = new Packing(posing.problem.blocks);
  const zeros = ({ length }: { length: number }) => Array<T>(length).fill(numbers.of(0));
  const scaled = (factor: number, value: T) => numbers.times(numbers.of(factor), value);
  const [X, y, Y] = [zeros(packing), zeros(posing.problem.b), zeros(packing)];
  const set = (at: Place | undefined, multiplier: T, value?: T) => {
    if (!at) return;
    const index = packing.index(at.block, at.row, at.column);
    X[index] = scaled(at.factor, multiplier);
    if (value !== undefined) Y[index] = scaled(at.factor, value);
  };

  posing.forEachUnknown((i, variable, factor) => (y[i] = scaled(1 / factor, x[variable])));
  forEachCoordinate(rows, (row, c) =>
    set(
      posing.placeOfRow(row, c),
      lambda[row],
      isZeroCone(rows.cones[c]) ? undefined : values[row],
    ),
  );
  const slacks = [...slack];
  const { terms } = posing.side.program;
  for (const t of trusted === "lambda" ? posing.side.substitutions : [])
    slacks[terms.variable[t]] = scaled(-terms.value[t], lambda[terms.row[t]]);
  forEachCoordinate(variables, (variable) =>
    set(posing.placeOfVariable(variable), slacks[variable], x[variable]),
  );
  set(posing.placeOfFiller(), numbers.of(trusted === "slack" ? 1 : 0), numbers.of(1));
  return { X, y, Y };
}

export function zeroConicPoint<T>(
  { variables, rows }: Pick<ConicProgram, "variables" | "rows">,
  zero: T,
): ConicPoint<T> {
  const zeros = ({ length }: ConeProduct) => Array<T>(length).fill(zero);
  return { x: zeros(variables), slack: zeros(variables), rows: zeros(rows), lambda: zeros(rows) };
}

function forEachCoordinate(
  product: ConeProduct,
  visit: (coordinate: number, c: number) => void,
): void {
  for (let c = 0, coordinate = 0; c < product.cones.length; c++)
    for (const end = product.end(c); coordinate < end; coordinate++) visit(coordinate, c);
}
