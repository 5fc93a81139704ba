import { Decimal } from "../problem/decimal.ts";
import { limbsOf, Packing, type Point } from "../problem/point.ts";
import { type ConeProduct, dimensionOf, isProper, isZeroCone, weightOf } from "../cones/stated.ts";
import { copiesOf, type Visit } from "../cones/embedding.ts";
import type { Posing } from "./pose.ts";
import { type ConicProgram, CONSTANT, OBJECTIVE, type Terms } from "./program.ts";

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
  term(terms: Terms, t: number): T;
  plus(a: T, b: T): T;
  times(a: T, b: T): T;
}

export const IN_DOUBLES: Arithmetic<number> = {
  of: (value) => value,
  term: (terms, t) => terms.value[t],
  plus: (a, b) => a + b,
  times: (a, b) => a * b,
};

export const EXACTLY: Arithmetic<Decimal> = {
  of: (value) => Decimal.of(value),
  term: (terms, t) => terms.exact?.(t) ?? Decimal.of(terms.value[t]),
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
  const { variables, rows, terms, sense } = posing.side.program;
  const zero = numbers.of(0);
  const scaled = (factor: number, value: T) => numbers.times(numbers.of(factor), value);
  const add = (vector: T[], k: number, factor: number, value: T) => {
    vector[k] = numbers.plus(vector[k], scaled(factor, value));
  };
  const layers = limbsOf(point);
  const read = (part: "X" | "y" | "Y", k: number) =>
    layers.reduce((sum, layer) => numbers.plus(sum, numbers.of(layer[part][k])), zero);
  const packing = new Packing(posing.problem.blocks);
  /** A multiplier is the embedding's adjoint, applied to X. */
  const intoMultiplier =
    (vector: T[], k: number, weight: number): Visit =>
    (block, i, j, factor) =>
      add(vector, k, (factor * (i === j ? 1 : 2)) / weight, read("X", packing.index(block, i, j)));

  const found = zeroConicPoint(posing.side.program, zero);
  const { x, lambda } = found;
  posing.forEachUnknown((i, variable, factor) => add(x, variable, factor, read("y", i)));
  forEachCoordinate(rows, (row, c, weight) =>
    posing.placeRow(row, intoMultiplier(lambda, row, weight), c),
  );
  terms.row.forEach((row, t) => {
    const variable = terms.variable[t];
    const term = numbers.term(terms, t);
    if (row === OBJECTIVE) add(found.slack, variable, isRay ? 0 : sense, term);
    else if (variable === CONSTANT) add(found.rows, row, isRay ? 0 : 1, term);
    else {
      add(found.rows, row, variables.weight(variable), numbers.times(term, x[variable]));
      add(found.slack, variable, -rows.weight(row), numbers.times(term, lambda[row]));
    }
  });
  for (const t of posing.side.substitutions) {
    x[terms.variable[t]] = scaled(posing.side.factorOf(t), found.rows[terms.row[t]]);
    found.rows[terms.row[t]] = zero;
  }

  if (inCones) {
    forEachCoordinate(rows, (row, c) => {
      if (!isProper(rows.cones[c])) return;
      const visit: Visit = (block, i, j, factor) =>
        (found.rows[row] = scaled(1 / factor, read("Y", packing.index(block, i, j))));
      posing.placeRow(row, visit, c);
    });
    forEachCoordinate(variables, (variable, c, weight) => {
      if (!isProper(variables.cones[c])) return;
      found.slack[variable] = zero;
      posing.placeVariable(variable, intoMultiplier(found.slack, variable, weight));
    });
  }
  return posing.isDual ? seenFromDual(found) : found;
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
  const { x, rows: values, lambda, slack } = posing.isDual ? seenFromDual(own) : own;
  const packing = new Packing(posing.problem.blocks);
  const zeros = ({ length }: { length: number }) => Array<T>(length).fill(numbers.of(0));
  const scaled = (factor: number, value: T) => numbers.times(numbers.of(factor), value);
  const [X, y, Y] = [zeros(packing), zeros(posing.problem.b), zeros(packing)];
  const setting =
    ({ cones }: ConeProduct, c: number, value: T, multiplier: T): Visit =>
    (block, i, j, factor) => {
      const at = packing.index(block, i, j);
      if (!isZeroCone(cones[c])) Y[at] = scaled(factor, value);
      X[at] = scaled(factor / copiesOf(cones[c]), multiplier);
    };

  posing.forEachUnknown((i, variable, factor) => (y[i] = scaled(1 / factor, x[variable])));
  forEachCoordinate(rows, (row, c) =>
    posing.placeRow(row, setting(rows, c, values[row], lambda[row]), c),
  );
  const slacks = [...slack];
  const { terms } = posing.side.program;
  for (const t of trusted === "lambda" ? posing.side.substitutions : [])
    slacks[terms.variable[t]] = scaled(-terms.value[t], lambda[terms.row[t]]);
  forEachCoordinate(variables, (variable, c) =>
    posing.placeVariable(variable, setting(variables, c, x[variable], slacks[variable])),
  );
  posing.placeFiller((block, i, j) => {
    X[packing.index(block, i, j)] = numbers.of(trusted === "slack" ? 1 : 0);
    Y[packing.index(block, i, j)] = numbers.of(1);
  });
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
  { cones, starts }: ConeProduct,
  visit: (coordinate: number, c: number, weight: number) => void,
): void {
  cones.forEach((cone, c) => {
    for (let k = 0, count = dimensionOf(cone); k < count; k++)
      visit(starts[c] + k, c, weightOf(cone, k));
  });
}
