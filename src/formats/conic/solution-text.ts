import { dualBlocks } from "../../cones/kinds.ts";
import {
  blockKindOf,
  type ConeProduct,
  dimensionOf,
  entryOf,
  triangleIndex,
} from "../../cones/stated.ts";
import type { Posing } from "../../conic/pose.ts";
import { type Arithmetic, EXACTLY, IN_DOUBLES, type Vector } from "../../conic/arithmetic.ts";
import {
  type ConicPoint,
  lift,
  recover,
  seenFromDual,
  zeroConicPoint,
} from "../../conic/recover.ts";
import { addon, nativeBlocks } from "../../native/addon.ts";
import { fromArrow } from "../../presolve/arrows.ts";
import { Decimal } from "../../problem/decimal.ts";
import { hasLongDigits, type WrittenPoint, writtenPoint } from "../../problem/exact.ts";
import { limbsOf, Packing, type Point } from "../../problem/point.ts";
import { type Block, largestMagnitude } from "../../problem/problem.ts";
import { readEntryLines } from "../sdpa/entry-lines.ts";
import { SDPA_SYNTAX } from "../sdpa/header.ts";
import { readFirstLine } from "../solution.ts";
import { Scanner } from "../text/scanner.ts";
import { Source } from "../text/source.ts";
import { inPieces } from "../text/write.ts";

const SLIGHTLY_OUTSIDE = 1e-6;

interface Style {
  /** For a program in the form (1), which then gives −y, Y and X as usual. */
  asDual?: boolean;
  /** Whether a quadratic cone is written as the first row of its block, and may be read as an arrow. */
  hasArrows?: boolean;
}

/**
 * The layout of a .sol file, in a conic program's own terms. Line 1 has the scalar variables. Each
 * cone that is not free is a block, variables before rows; matrix 1 is the cone's value, and matrix
 * 2 its multiplier.
 */
export class SolutionLayout {
  private readonly scalarCount: number;
  private readonly variables: ConeProduct;
  private readonly rows: ConeProduct;

  constructor(
    private readonly posing: Posing,
    private readonly style: Style,
  ) {
    const { variables, rows } = posing.program;
    [this.variables, this.rows] = style.asDual
      ? [rows.dual(), variables.dual()]
      : [variables, rows];
    const firstMatrix = this.variables.cones.findIndex(({ kind }) => kind === "semidefinite");
    this.scalarCount = this.variables.starts[firstMatrix] ?? this.variables.length;
  }

  text(point: Point, isRay: boolean): Iterable<string> {
    const digits = 17 * (1 + (point.tails?.length ?? 0));
    return inPieces(
      point.tails?.length
        ? this.lines(point, isRay, EXACTLY, (value) => value.toString(digits))
        : this.lines(point, isRay, IN_DOUBLES, String),
    );
  }

  read(name: string, bytes: Buffer, purpose: "start" | "check"): WrittenPoint {
    const { posing, style, variables, rows } = this;
    const own = zeroConicPoint({ variables, rows }, EXACTLY);
    const scanner = new Scanner(new Source(name, bytes), SDPA_SYNTAX);
    readFirstLine(scanner, this.scalarCount, "variables").forEach(
      (value, k) => (own.x[k] = style.asDual ? value.negated() : value),
    );
    this.readBlocks(scanner, own);
    const isLong = [own.x, own.rows, own.lambda, own.slack].some((part) =>
      [...part].some(hasLongDigits),
    );
    const trusted = purpose === "start" ? "slack" : "lambda";
    const { X, y, Y } = lift(posing, style.asDual ? seenFromDual(own) : own, EXACTLY, trusted);
    const given = writtenPoint({ X: [...X], y: [...y], Y: [...Y] }, isLong);
    if (purpose === "start") this.moveInside(given.point);
    return given;
  }

  private readBlocks(scanner: Scanner, own: ConicPoint<Decimal>): void {
    const parts = this.parts(own);
    const blocks = parts.map(({ cone, isRow }): Block =>
      cone.kind === "semidefinite" || isRow
        ? { kind: "semidefinite", order: cone.size }
        : { kind: "diagonal", order: dimensionOf(cone) },
    );
    const lines = readEntryLines(scanner, blocks, 1, 2);
    const { matrix, block, row, column } = lines.entries;
    const arrows = new Set(block.filter((k, e) => parts[k].isRow && row[e] > 0));
    lines.valueOffsets().forEach((offset, e) => {
      const { cone, start, vectors } = parts[block[e]];
      const [vector, value] = [vectors[matrix[e] - 1], scanner.decimalAt(offset)];
      if (arrows.has(block[e])) {
        const own = { kind: blockKindOf(cone), order: cone.size };
        const { k, factor } = fromArrow(own, row[e], column[e], matrix[e] === 2);
        vector[start + k] = vector[start + k].plus(value.times(Decimal.of(factor)));
      } else {
        const k =
          cone.kind === "semidefinite" ? triangleIndex(cone.size, row[e], column[e]) : column[e];
        vector[start + k] = value;
      }
    });
  }

  /**
   * The solver keeps a variable in a cone twice, in y and in Y, and the file has the first. That can
   * lie outside the cone by the residual, as can a slack that was worked out from its formula.
   */
  private moveInside(point: Point): void {
    const { problem, side } = this.posing;
    const isKeptTwice = side.program.variables.cones.some(
      ({ kind }) => kind !== "free" && kind !== "zero",
    );
    for (const part of ["X", "Y"] as const) {
      const limbs = limbsOf(point).map((limb) => limb[part]);
      const violation = addon().coneViolation(
        nativeBlocks(part === "X" ? problem.blocks : dualBlocks(problem.blocks)),
        limbs,
        point.tails ? "quad-double" : "double",
      );
      const size = largestMagnitude(point[part]);
      if (
        violation === 0 ||
        (violation > SLIGHTLY_OUTSIDE * size && !(isKeptTwice && part === "Y"))
      )
        continue;
      const shifts = new Packing(problem.blocks).identity(
        2 * violation + 16 * Number.EPSILON * size,
      );
      shifts.forEach((shift, k) => (point[part][k] += shift));
    }
  }

  private *lines<T>(
    point: Point,
    isRay: boolean,
    numbers: Arithmetic<T>,
    print: (value: T) => string,
  ) {
    const recovered = recover(this.posing, point, { isRay, inCones: true }, numbers);
    const own = this.style.asDual ? seenFromDual(recovered) : recovered;
    const sign = numbers.of(this.style.asDual ? -1 : 1);
    yield Array.from(own.x.slice(0, this.scalarCount), (value) =>
      print(numbers.times(sign, value)),
    ).join(" ");
    for (const matrix of [0, 1])
      for (const [block, { cone, start, vectors, isRow }] of this.parts(own).entries())
        for (let k = 0; k < dimensionOf(cone); k++) {
          const text = print(vectors[matrix][start + k]);
          const { row, column } =
            cone.kind === "semidefinite" ? entryOf(cone, k) : { row: isRow ? 0 : k, column: k };
          if (text !== "0") yield `${matrix + 1} ${block + 1} ${row + 1} ${column + 1} ${text}`;
        }
  }

  private parts<T>(own: ConicPoint<T>) {
    const of = ({ cones, starts }: ConeProduct, ...vectors: Vector<T>[]) =>
      cones.map((cone, c) => ({
        cone,
        start: starts[c],
        vectors,
        isRow: this.style.hasArrows && (cone.kind === "quadratic" || cone.kind === "rotated"),
      }));
    return [...of(this.variables, own.x, own.slack), ...of(this.rows, own.rows, own.lambda)].filter(
      ({ cone }) => cone.kind !== "free",
    );
  }
}
