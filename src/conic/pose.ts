import { InputError } from "../problem/input-error.ts";
import { isComplex, isMatrix } from "../cones/kinds.ts";
import { addon, nativeBlocks } from "../native/addon.ts";
import type { NativeEmbedding, SidePlaces } from "../native/conic.ts";
import type { Convention } from "../problem/convention.ts";
import { Decimal } from "../problem/decimal.ts";
import { LIMITS, requireFilled, requireWithin } from "../problem/limits.ts";
import type { ExactNumbers, Problem } from "../problem/problem.ts";
import { chooseSide, type Preferences } from "./choose-side.ts";
import { type Cone, dimensionOf, isProper, isSquaresCone, isZeroCone } from "../cones/stated.ts";
import { Embedding } from "../cones/embedding.ts";
import type { ConicProgram } from "./program.ts";
import type { Side } from "./side.ts";

/** The origin of an entry that comes from no term of the program. */
const STRUCTURAL = -1;

/**
 * A conic program as the pair (1)–(2). The variables of either the program or its dual become y,
 * and each cone of that `side` becomes a part of Y; the other side is then read off X.
 */
export class Posing {
  readonly problem: Problem;
  readonly convention: Convention;
  /** Whether `side` is the dual. */
  readonly isDual: boolean;
  readonly side: Side;
  /** Of the side's rows, then of its variables, and last perhaps of a filler. */
  readonly embedding: Embedding;

  /** `name` is for messages only. */
  constructor(
    private readonly name: string,
    readonly program: ConicProgram,
    preferences: Preferences = {},
  ) {
    const { sense, constant } = program;
    const parts = [...program.rows.cones, ...program.variables.cones].map((cone) => ({
      order: cone.size,
      isMatrix: dimensionOf(cone) > cone.size,
    }));
    requireFilled(parts, program.terms.value.length, (reason) => new InputError(reason, name));
    const { side, isDual, isUsual } = chooseSide(name, program, preferences);
    [this.side, this.isDual] = [side, isDual];
    this.convention = {
      ...(isDual ? { primal: "X", sign: sense } : { primal: "y", sign: sense > 0 ? -1 : 1 }),
      constant,
      ...(!isUsual && { mirrored: true }),
    };

    const { rows, variables } = side.program;
    // The first zero cone of the rows stands for all the equalities that stay.
    const equalityCone = rows.cones.findIndex(isZeroCone);
    const cones = [...rows.cones, ...variables.cones].map((cone, c): Cone =>
      isZeroCone(cone) ? { ...cone, size: c === equalityCone ? side.equalityCount : 0 } : cone,
    );
    // The solver needs a cone; this one holds the constant 1.
    if (!cones.some((cone) => isProper(cone) && !isSquaresCone(cone)))
      cones.push({ kind: "nonnegative", size: 1 });
    this.embedding = new Embedding(cones);
    this.checkSize();
    this.problem = this.assemble();
  }

  /** Whether a real form of the program has become a Hermitian cone. */
  get hasRecognised(): boolean {
    const [stated, own] = [this.program, this.side.program].map(
      ({ rows, variables }) => rows.length + variables.length,
    );
    return own < stated;
  }

  /** Where each coordinate of the side lies in a point. */
  places(): SidePlaces {
    return addon().placesOfSide(this.side.native, this.nativeEmbedding());
  }

  private nativeEmbedding(): NativeEmbedding {
    const { blocks, blockOf, firstRow } = this.embedding;
    // y is the dual's λ, as in SeDuMi, or else −x, as in SDPA.
    return { blocks: nativeBlocks(blocks), blockOf, firstRow, orientation: this.isDual ? 1 : -1 };
  }

  private assemble(): Problem {
    const { side, embedding } = this;
    const { terms, sense } = side.program;
    const laid = addon().layOutTerms(side.native, this.nativeEmbedding(), sense);
    const [matrix, block, row, column] = [laid.matrix, laid.block, laid.row, laid.column].map(
      (indices) => indices.subarray(0, laid.count),
    );
    const entries = { matrix, block, row, column, value: laid.value.subarray(0, laid.count) };
    const problem = { blocks: embedding.blocks, b: laid.b, entries };
    if (!terms.exact || !embedding.isExact) return problem;
    return { ...problem, exact: exactNumbers(problem, side.program, laid.costOrigin, laid.origin) };
  }

  private checkSize(): void {
    const { blocks } = this.embedding;
    this.require("the number of blocks", blocks.length, "blocks");
    for (const block of blocks) {
      const limit = isMatrix(block) ? "semidefiniteOrder" : "diagonalOrder";
      const [times, order] = isComplex(block) ? ["twice ", 2 * block.order] : ["", block.order];
      if (order > LIMITS[limit])
        this.require(`${times}the order of a ${block.kind} block`, order, limit);
    }
    this.require("the number of nonzeros", this.program.terms.value.length, "entries");
  }

  private require(what: string, value: number, limit: keyof typeof LIMITS): void {
    requireWithin(what, value, LIMITS[limit], this.name);
  }
}

/** Each number of the problem is a term times a power of two, so dividing finds the factor. */
function exactNumbers(
  { b, entries }: Problem,
  { terms }: ConicProgram,
  costTerms: Int32Array,
  entryTerms: Int32Array,
): ExactNumbers {
  const scaled = (value: number, t: number) =>
    t === STRUCTURAL || !terms.exact
      ? Decimal.of(value)
      : terms.exact(t).times(Decimal.of(value / terms.value[t]));
  return {
    b: (i) => scaled(b[i], costTerms[i]),
    value: (e) => scaled(entries.value[e], entryTerms[e]),
  };
}
