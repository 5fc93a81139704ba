import { type ConeProduct, dimensionOf, entryOf, triangleIndex } from "../../conic/cones.ts";
import { isQuadratic } from "../../conic/embedding.ts";
import type { Posing } from "../../conic/pose.ts";
import {
  type Arithmetic,
  type ConicPoint,
  EXACTLY,
  IN_DOUBLES,
  lift,
  recover,
  seenFromDual,
} from "../../conic/recover.ts";
import { InputError } from "../../problem/input-error.ts";
import type { Point } from "../../problem/point.ts";
import type { Block } from "../../problem/problem.ts";
import { readEntryLines } from "../sdpa/entry-lines.ts";
import { SDPA_SYNTAX } from "../sdpa/header.ts";
import { Scanner } from "../text/scanner.ts";
import { Source } from "../text/source.ts";
import { inPieces } from "../text/write.ts";

/**
 * The layout of a .sol file, in a conic program's own terms. Line 1 has the scalar variables. Each
 * cone that is not free is a block, variables before rows; matrix 1 is the cone's value, and matrix
 * 2 its multiplier. A program in the form (1) is written `asDual`, which gives −y, Y and X as usual.
 */
export class SolutionLayout {
  private readonly scalarCount: number;
  private readonly variables: ConeProduct;
  private readonly rows: ConeProduct;

  constructor(
    private readonly posing: Posing,
    private readonly asDual: boolean,
  ) {
    const { variables, rows } = posing.program;
    [this.variables, this.rows] = asDual ? [rows.dual(), variables.dual()] : [variables, rows];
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

  parse(name: string, bytes: Buffer): Point {
    if (this.posing.embedding.cones.some(isQuadratic))
      throw new InputError(
        "a start or solution cannot be given for a problem with quadratic cones",
        name,
      );
    const zeros = ({ length }: ConeProduct) => Array<number>(length).fill(0);
    const { variables, rows, scalarCount } = this;
    const own = {
      x: zeros(variables),
      slack: zeros(variables),
      rows: zeros(rows),
      lambda: zeros(rows),
    };
    const scanner = new Scanner(new Source(name, bytes), SDPA_SYNTAX);
    for (let k = 0; k < scalarCount; k++) {
      scanner.seekField();
      own.x[k] = (this.asDual ? -1 : 1) * scanner.number(`one of the ${scalarCount} variables`);
    }
    if (scalarCount > 0) scanner.endLine(`the ${scalarCount} variables`);

    const parts = this.parts(own);
    const blocks = parts.map(({ cone }): Block =>
      cone.kind === "semidefinite"
        ? { kind: "semidefinite", order: cone.size }
        : { kind: "diagonal", order: dimensionOf(cone) },
    );
    const { matrix, block, row, column, value } = readEntryLines(scanner, blocks, 1, 2).entries;
    value.forEach((number, e) => {
      const { cone, start, vectors } = parts[block[e]];
      const k = cone.kind === "semidefinite" ? triangleIndex(cone.size, row[e], column[e]) : row[e];
      vectors[matrix[e] - 1][start + k] = number;
    });
    return lift(this.posing, this.asDual ? seenFromDual(own) : own);
  }

  private *lines<T>(
    point: Point,
    isRay: boolean,
    numbers: Arithmetic<T>,
    print: (value: T) => string,
  ) {
    const recovered = recover(this.posing, point, isRay, numbers);
    const own = this.asDual ? seenFromDual(recovered) : recovered;
    const sign = numbers.of(this.asDual ? -1 : 1);
    yield own.x
      .slice(0, this.scalarCount)
      .map((value) => print(numbers.times(sign, value)))
      .join(" ");
    for (const matrix of [0, 1])
      for (const [block, { cone, start, vectors }] of this.parts(own).entries())
        for (let k = 0; k < dimensionOf(cone); k++) {
          const text = print(vectors[matrix][start + k]);
          const { row, column } =
            cone.kind === "semidefinite" ? entryOf(cone, k) : { row: k, column: k };
          if (text !== "0") yield `${matrix + 1} ${block + 1} ${row + 1} ${column + 1} ${text}`;
        }
  }

  private parts<T>(own: ConicPoint<T>) {
    const of = ({ cones, starts }: ConeProduct, ...vectors: T[][]) =>
      cones.map((cone, c) => ({ cone, start: starts[c], vectors }));
    return [...of(this.variables, own.x, own.slack), ...of(this.rows, own.rows, own.lambda)].filter(
      ({ cone }) => cone.kind !== "free",
    );
  }
}
