import { type Cone, type ConeProduct, isProper } from "../cones/stated.ts";
import type { Places } from "../native/conic.ts";
import { limbsOf, Packing, type Point } from "../problem/point.ts";
import type { Arithmetic, Vector } from "./arithmetic.ts";
import type { Posing } from "./pose.ts";
import type { ConicProgram } from "./program.ts";
import { statedCopies } from "./recognise.ts";

/** A primal and dual point of a conic program, by coordinates. */
export interface ConicPoint<T = number> {
  x: Vector<T>;
  /** Ax + b */
  rows: Vector<T>;
  lambda: Vector<T>;
  /** sense × c − Aᵀλ */
  slack: Vector<T>;
}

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
  const { program, substitutions } = posing.side;
  const places = posing.places();
  const read = (part: "X" | "y" | "Y") => numbers.sumOf(limbsOf(point).map((limb) => limb[part]));
  const [X, zero] = [read("X"), numbers.of(0)];
  const [x, lambda] = [program.variables, program.rows].map(({ length }) => numbers.zeros(length));
  numbers.addSelected(x, read("y"), places.unknowns);
  numbers.addSelected(lambda, X, ofMultipliers(places.rows));
  const { rows, slack } = numbers.products(program, x, lambda, isRay);
  numbers.addSelected(x, rows, places.substituted);
  for (let k = 0; k < substitutions.length; k++) rows[program.terms.row[substitutions[k]]] = zero;

  if (inCones) {
    const [Y, { indices, factors }] = [read("Y"), places.rows];
    forEachCoordinate(program.rows, isProper, (row) => {
      rows[row] = numbers.times(numbers.of(1 / factors[row]), Y[indices[row]]);
    });
    forEachCoordinate(program.variables, isProper, (variable) => (slack[variable] = zero));
    numbers.addSelected(slack, X, ofMultipliers(places.variables));
  }
  const found = { x, rows, lambda, slack };
  return restated(posing, posing.isDual ? seenFromDual(found) : found, numbers, "unfold");
}

const ofMultipliers = ({ indices, shares }: Places) => ({ indices, factors: shares });

/** Between the program as it was stated, and with the Hermitian cones that were recognised in it. */
function restated<T>(
  { program, isDual, side }: Posing,
  point: ConicPoint<T>,
  numbers: Arithmetic<T>,
  way: "fold" | "unfold",
): ConicPoint<T> {
  const moved = (folded: ConeProduct, stated: ConeProduct, pair: Vector<T>[]) => {
    if (folded.length === stated.length) return pair;
    const copies = statedCopies(folded, stated);
    const selections = [ofMultipliers(copies), copies];
    return pair.map((vector, k) => {
      const out = numbers.zeros((way === "fold" ? folded : stated).length);
      if (way === "unfold") return (numbers.addSelected(out, vector, selections[k]), out);
      const { indices, factors } = selections[1 - k];
      indices.forEach((to, from) => {
        if (to < 0) return;
        out[to] = numbers.plus(out[to], numbers.times(numbers.of(factors[from]), vector[from]));
      });
      return out;
    });
  };
  const { variables, rows: ownRows } = side.program;
  const [x, slack] = moved(isDual ? ownRows : variables, program.variables, [point.x, point.slack]);
  const [lambda, rows] = moved(isDual ? variables : ownRows, program.rows, [
    point.lambda,
    point.rows,
  ]);
  return { x, slack, lambda, rows };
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
): Record<"X" | "y" | "Y", Vector<T>> {
  const { rows, terms } = posing.side.program;
  const folded = restated(posing, own, numbers, "fold");
  const { x, rows: values, lambda, slack } = posing.isDual ? seenFromDual(folded) : folded;
  const places = posing.places();
  const { length } = new Packing(posing.problem.blocks);
  const scaled = (factor: number, value: T) => numbers.times(numbers.of(factor), value);
  const [X, y, Y] = [length, posing.problem.b.length, length].map((size) => numbers.zeros(size));
  const set =
    (into: Vector<T>, { indices, factors }: Places, from: Vector<T>) =>
    (k: number) => {
      if (indices[k] >= 0) into[indices[k]] = scaled(factors[k], from[k]);
    };

  places.unknowns.indices.forEach((i, variable) => {
    if (i >= 0) y[i] = scaled(1 / places.unknowns.factors[variable], x[variable]);
  });
  forEachCoordinate(rows, isProper, set(Y, places.rows, values));
  forEachCoordinate(rows, () => true, set(X, places.rows, lambda));
  const slacks = slack.slice();
  for (const t of trusted === "lambda" ? posing.side.substitutions : [])
    slacks[terms.variable[t]] = scaled(-terms.value[t], lambda[terms.row[t]]);
  forEachCoordinate(posing.side.program.variables, isProper, set(X, places.variables, slacks));
  forEachCoordinate(posing.side.program.variables, isProper, set(Y, places.variables, x));
  if (places.filler >= 0)
    [X[places.filler], Y[places.filler]] = [numbers.of(trusted === "slack" ? 1 : 0), numbers.of(1)];
  return { X, y, Y };
}

export function zeroConicPoint<T>(
  { variables, rows }: Pick<ConicProgram, "variables" | "rows">,
  numbers: Arithmetic<T>,
): ConicPoint<T> {
  const zeros = ({ length }: ConeProduct) => numbers.zeros(length);
  return { x: zeros(variables), slack: zeros(variables), rows: zeros(rows), lambda: zeros(rows) };
}

function forEachCoordinate(
  product: ConeProduct,
  isWanted: (cone: Cone) => boolean,
  visit: (coordinate: number) => void,
): void {
  product.cones.forEach((cone, c) => {
    const end = isWanted(cone) ? product.end(c) : 0;
    for (let coordinate = product.starts[c]; coordinate < end; coordinate++) visit(coordinate);
  });
}
