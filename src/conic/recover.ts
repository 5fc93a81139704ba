import { Decimal } from "../problem/decimal.ts";
import { Packing, type Point, zeroPoint } from "../problem/point.ts";
import { dimensionOf, weightOf } from "./cones.ts";
import type { Visit } from "./embedding.ts";
import type { Posing } from "./pose.ts";
import { CONSTANT, OBJECTIVE, type Terms } from "./program.ts";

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

/** The program's own point. For a certificate of infeasibility, `isRay` leaves out b and c. */
export function recover<T>(
  posing: Posing,
  point: Point,
  isRay: boolean,
  numbers: Arithmetic<T>,
): ConicPoint<T> {
  const { side, embedding } = posing;
  const { variables, rows, terms } = side;
  const zero = numbers.of(0);
  const zeros = (length: number) => Array<T>(length).fill(zero);
  const add = (vector: T[], k: number, factor: number, value: T) => {
    vector[k] = numbers.plus(vector[k], numbers.times(numbers.of(factor), value));
  };
  const layers = [point, ...(point.tails ?? [])];
  const read = (part: "X" | "y", k: number) =>
    layers.reduce((sum, layer) => numbers.plus(sum, numbers.of(layer[part][k])), zero);

  const x = zeros(variables.length);
  posing.forEachUnknown((i, c, k, factor) => add(x, variables.starts[c] + k, factor, read("y", i)));

  // λ is the embedding's adjoint, applied to X.
  const lambda = zeros(rows.length);
  const packing = new Packing(embedding.blocks);
  rows.cones.forEach((cone, c) => {
    for (let k = 0; k < dimensionOf(cone); k++)
      embedding.place(c, k, (block, i, j, factor) => {
        const share = (factor * (i === j ? 1 : 2)) / weightOf(cone, k);
        add(lambda, rows.starts[c] + k, share, read("X", packing.index(block, i, j)));
      });
  });

  const found = { x, lambda, rows: zeros(rows.length), slack: zeros(variables.length) };
  terms.row.forEach((row, t) => {
    const variable = terms.variable[t];
    const term = numbers.term(terms, t);
    if (row === OBJECTIVE) add(found.slack, variable, isRay ? 0 : side.sense, term);
    else if (variable === CONSTANT) add(found.rows, row, isRay ? 0 : 1, term);
    else {
      add(found.rows, row, variables.weight(variable), numbers.times(term, x[variable]));
      add(found.slack, variable, -rows.weight(row), numbers.times(term, lambda[row]));
    }
  });
  return posing.isDual ? seenFromDual(found) : found;
}

/** The reverse of `recover`, for a program without quadratic cones. */
export function lift(posing: Posing, own: ConicPoint): Point {
  const { side, embedding, problem } = posing;
  const { x, rows, lambda, slack } = posing.isDual ? seenFromDual(own) : own;
  const point = zeroPoint(problem);
  posing.forEachUnknown(
    (i, c, k, factor) => (point.y[i] = x[side.variables.starts[c] + k] / factor),
  );

  // Past the program's own coordinates lies only the filler.
  const values = rows.concat(x, 1);
  const multipliers = lambda.concat(slack, 1);
  const packing = new Packing(problem.blocks);
  let coordinate = 0;
  embedding.cones.forEach((cone, c) => {
    const copies = cone.kind === "hermitian" ? 2 : 1;
    const visit: Visit = (block, i, j, factor) => {
      const at = packing.index(block, i, j);
      if (cone.kind !== "zero") point.Y[at] = factor * values[coordinate];
      point.X[at] = (factor * multipliers[coordinate]) / copies;
    };
    for (let k = 0; k < dimensionOf(cone); k++, coordinate++) embedding.place(c, k, visit);
  });
  return point;
}
