import {
  multipliersOfSquare,
  type Square,
  squaresIn,
  withSquaresApart,
} from "./quadratic-objective.ts";
import { type Cone as ConicCone, ConeProduct, isZeroCone } from "../cones/stated.ts";
import { Posing } from "../conic/pose.ts";
import { type ConicProgram, CONSTANT, OBJECTIVE, TermList, type Terms } from "../conic/program.ts";
import { EXACTLY, IN_DOUBLES } from "../conic/arithmetic.ts";
import { type ConicPoint, lift, recover, zeroConicPoint } from "../conic/recover.ts";
import type { Convention } from "../problem/convention.ts";
import { Decimal } from "../problem/decimal.ts";
import type { Point } from "../problem/point.ts";
import type { Problem } from "../problem/problem.ts";
import { TAILS } from "./arrays/exact-sums.ts";
import { type Affine, largestCoefficient, termsOf, valueAt } from "./arrays/linear.ts";
import { type Cone, forEachEntry, isScalars, saysNothing } from "./cones.ts";
import { type Objective, type Program, withAtoms } from "./program.ts";

const KINDS = {
  matrix: "semidefinite",
  entrywise: "nonnegative",
  equality: "zero",
  quadratic: "quadratic",
  rotated: "rotated",
  exponential: "exponential",
  power: "power",
  squares: "squares",
} as const;

/**
 * Cones of a model as a conic program. Its rows are their entries, and its variables are the
 * unknowns that occur, negated as SDPA's are.
 *
 * Without an objective, strict cones are kept strict, and need no epsilon: F₀ + Σ xᵢFᵢ ≻ 0 is
 * solvable exactly when tF₀ + Σ yᵢFᵢ ⪰ I with t ≥ 1 is, and then x = y / t. The other cones ride
 * along, multiplied by t. Where every F₀ is zero there is no need for t.
 */
export class Formulation {
  readonly posing: Posing;
  readonly problem: Problem;
  readonly convention: Convention;
  /** Whether strict cones are kept strict. With an objective they are closed instead. */
  readonly isStrict: boolean;
  /** Whether the variables end with t. */
  readonly hasScale: boolean;
  /** For each unknown that occurs, its variable. */
  readonly columns = new Map<number, number>();
  /** For each entry of each cone, its row, or −1 where it is left out. */
  private readonly rows: Map<Cone, number[]>;
  private readonly squares: Square[];

  constructor(
    readonly program: Program,
    constraints: readonly Cone[],
    given?: Objective,
    { asSquares = false } = {},
  ) {
    this.squares = squaresIn(program, given);
    const { objective, terms } = asSquares
      ? withSquaresApart(given, this.squares)
      : { objective: given, terms: [] };
    const { cones, occurring } = withAtoms(
      program,
      [...constraints, ...terms],
      objective?.value ?? 0,
    );
    occurring.forEach((unknown, column) => this.columns.set(unknown, column));
    this.isStrict = !objective && cones.some((cone) => cone.strict);
    this.hasScale = this.isStrict && !isHomogeneous(cones);
    const { product, rows } = layOut([...cones, this.hasScale ? SCALE : FILLER]);
    this.rows = rows;
    this.posing = new Posing("the model", this.state(product, objective), {
      usual: "program",
      recognises: "always",
    });
    this.problem = this.posing.problem;
    this.convention = this.posing.convention;
  }

  /** Whether `asSquares` would make any of the objective's squares a quadratic objective. */
  get hasSquares(): boolean {
    return this.squares.length > 0;
  }

  /** The values of the program's unknowns at a point. Those that do not occur are zero. */
  unknownsAt(point: Point): Float64Array {
    const negated = this.recover(point).x;
    const x = new Float64Array(this.program.unknowns.owners.length);
    const t = this.hasScale ? -negated[this.columns.size] : 1;
    for (const [unknown, column] of this.columns) x[unknown] = (0 - negated[column]) / t;
    return x;
  }

  /** The same with every digit of the point. */
  longUnknownsAt(point: Point): (unknown: number) => Decimal {
    const negated = recover(this.posing, point, { isRay: false }, EXACTLY).x;
    return (unknown) => {
      const value = negated[this.columns.get(unknown) ?? -1] ?? Decimal.ZERO;
      return this.hasScale ? value.over(negated[this.columns.size], 70) : value.negated();
    };
  }

  /** Gives the multipliers of a cone's entries at a point. */
  multipliersAt(point: Point): (cone: Cone) => number[] {
    const { lambda } = this.recover(point);
    return (cone) =>
      this.rows.get(cone)?.map((row) => lambda[row] ?? 0) ?? cone.entries.map(() => 0);
  }

  /** Moves a certificate of infeasibility from another formulation of the same program. */
  adopt(other: Formulation, certificate: Point): Point {
    const multipliersOf = other.multipliersAt(certificate);
    const own = zeroConicPoint(this.posing.program, IN_DOUBLES);
    for (const [cone, rows] of this.rows)
      multipliersOf(cone).forEach((value, k) => rows[k] >= 0 && (own.lambda[rows[k]] = value));
    return this.lift(own);
  }

  /** The same for a solution, or a direction, with these unknowns, from the one with `asSquares`. */
  adoptSolution(other: Formulation, point: Point, x: Float64Array, isRay: boolean): Point {
    const theirs = recover(other.posing, point, { isRay, inCones: true }, IN_DOUBLES);
    const own = zeroConicPoint(this.posing.program, IN_DOUBLES);
    for (const [unknown, column] of this.columns) own.x[column] = -x[unknown];
    for (const [cone, rows] of this.rows)
      rows.forEach((row, k) => {
        const [entry, same] = [cone.entries[k], other.rows.get(cone)?.[k] ?? -1];
        if (row < 0) return;
        own.rows[row] =
          theirs.rows[same] ?? valueAt(entry, x) - (isRay ? termsOf(entry).constant : 0);
        own.lambda[row] = theirs.lambda[same] ?? 0;
      });
    for (const square of isRay ? [] : this.squares) {
      const rows = this.rows.get(square.cone) ?? [];
      multipliersOfSquare(square, x).forEach((value, k) => (own.lambda[rows[k]] += value));
    }
    return this.lift(own);
  }

  private lift(own: ConicPoint): Point {
    const { X, y, Y } = lift(this.posing, own, IN_DOUBLES, "lambda");
    return { X: Float64Array.from(X), y: Float64Array.from(y), Y: Float64Array.from(Y) };
  }

  private recover(point: Point): ConicPoint {
    return recover(this.posing, point, { isRay: false }, IN_DOUBLES);
  }

  private state(product: ConeProduct, objective?: Objective): ConicProgram {
    const list = new TermList();
    const scale = this.columns.size;
    // A term's origin is where its tails are.
    const allTails = new Array<number>(TAILS).fill(0);
    const addLinear = (row: number, entry: Affine) => {
      const { unknowns, coefficients, tails } = termsOf(entry);
      for (let k = 0; k < unknowns.length; k++) {
        const column = this.columns.get(unknowns[k]) ?? 0;
        list.addTerm(row, column, -coefficients[k], tails ? allTails.length : 0);
        for (let t = 0; tails && t < TAILS; t++) allTails.push(-tails[TAILS * k + t]);
      }
    };
    addLinear(OBJECTIVE, objective?.value ?? 0);
    for (const [cone, rows] of this.rows) {
      const isStrict = this.isStrict && cone.strict;
      const whole = isStrict && cone.kind === "matrix" ? floorOf(cone.entries) : 0;
      let k = 0;
      forEachEntry(cone, (entry, i, j) => {
        const row = rows[k++];
        if (row < 0) return;
        addLinear(row, entry);
        const { constant } = termsOf(entry);
        if (constant !== 0)
          list.addTerm(row, this.hasScale ? scale : CONSTANT, this.hasScale ? -constant : constant);
        if (isStrict && i === j) list.addTerm(row, CONSTANT, -(whole || floorOf([entry])));
      });
    }
    const size = scale + Number(this.hasScale);
    return {
      sense: objective?.maximize ? -1 : 1,
      constant: termsOf(objective?.value ?? 0).constant,
      variables: new ConeProduct(size > 0 ? [{ kind: "free", size }] : []),
      rows: product,
      terms: withTails(list, allTails),
    };
  }
}

function withTails(list: TermList, tails: number[]): Terms {
  const terms = list.toTerms();
  if (tails.length === TAILS) return terms;
  const origins = list.kept.map((k) => list.origin[k]);
  const exact = (t: number) =>
    tails
      .slice(origins[t], origins[t] + TAILS)
      .reduce((sum, tail) => (tail ? sum.plus(Decimal.of(tail)) : sum), Decimal.of(terms.value[t]));
  return { ...terms, exact };
}

/** 1 > 0, which strictness turns into t ≥ 1. */
const SCALE: Cone = { kind: "entrywise", strict: true, order: 1, entries: [1] };
/** 1 ≥ 0, for a model that has no other inequality. */
const FILLER: Cone = { ...SCALE, strict: false };

/** Equalities share one cone, and so do scalar inequalities, each where the first of them stands. */
function layOut(cones: readonly Cone[]): { product: ConeProduct; rows: Map<Cone, number[]> } {
  const made: { -readonly [Key in keyof ConicCone]: ConicCone[Key] }[] = [];
  const shared = new Map<Cone["kind"], number>();
  const homes = cones.map((cone) => {
    const kind = KINDS[cone.kind];
    const { order: size, exponent } = cone;
    if (!isScalars(cone))
      return { c: made.push({ kind, size, exponent }) - 1, within: [...cone.entries.keys()] };
    const isNeeded = cone === SCALE || (cone === FILLER && made.every(isZeroCone));
    const within = cone.entries.map((entry) => {
      if (!isNeeded && saysNothing(cone, entry)) return -1;
      const c = shared.get(cone.kind) ?? made.push({ kind, size: 0 }) - 1;
      shared.set(cone.kind, c);
      return made[c].size++;
    });
    return { c: shared.get(cone.kind) ?? 0, within };
  });
  const product = new ConeProduct(made);
  const rowsOf = ({ c, within }: (typeof homes)[number]) =>
    within.map((k) => (k < 0 ? k : product.starts[c] + k));
  return { product, rows: new Map(cones.map((cone, k) => [cone, rowsOf(homes[k])])) };
}

export function isHomogeneous(cones: readonly Cone[]): boolean {
  return cones.every((cone) =>
    cone.entries.every((entry) => termsOf(entry).constant === 0 || saysNothing(cone, entry)),
  );
}

/** Any positive multiple of I would do. For tiny data this one keeps the solution moderate. */
function floorOf(entries: Affine[]): number {
  const size = largestCoefficient(entries) || 1;
  return Math.min(1, 2 ** Math.floor(Math.log2(size)));
}
