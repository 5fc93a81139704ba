import { isMatrix } from "../cones/kinds.ts";
import type { Convention } from "../problem/convention.ts";
import { Decimal } from "../problem/decimal.ts";
import { EntryList } from "../problem/entry-list.ts";
import { LIMITS, requireFilled, requireWithin } from "../problem/limits.ts";
import type { ExactNumbers, Problem } from "../problem/problem.ts";
import { chooseSide, type Preferences } from "./choose-side.ts";
import {
  type Cone,
  dimensionOf,
  isProper,
  isSquaresCone,
  isZeroCone,
  weightOf,
} from "../cones/stated.ts";
import { Embedding, type Visit } from "../cones/embedding.ts";
import { type ConicProgram, CONSTANT, OBJECTIVE } from "./program.ts";
import { NONE, type Side } from "./side.ts";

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
  /** The first zero cone of the rows stands for all the equalities that stay. */
  private readonly equalityCone: number;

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
    requireFilled(parts, program.terms.value.length, name);
    const { side, isDual, isUsual } = chooseSide(name, program, preferences);
    [this.side, this.isDual] = [side, isDual];
    this.convention = {
      ...(isDual ? { primal: "X", sign: sense } : { primal: "y", sign: sense > 0 ? -1 : 1 }),
      constant,
      ...(!isUsual && { mirrored: true }),
    };

    const { rows, variables } = side.program;
    this.equalityCone = rows.cones.findIndex(isZeroCone);
    const cones = [...rows.cones, ...variables.cones].map((cone, c): Cone =>
      isZeroCone(cone) ? { ...cone, size: c === this.equalityCone ? side.equalityCount : 0 } : cone,
    );
    // The solver needs a cone; this one holds the constant 1.
    if (!cones.some((cone) => isProper(cone) && !isSquaresCone(cone)))
      cones.push({ kind: "nonnegative", size: 1 });
    this.embedding = new Embedding(cones);
    this.checkSize();
    this.problem = this.assemble();
  }

  /** y is the dual's λ, as in SeDuMi, or else −x, as in SDPA. */
  get orientation(): 1 | -1 {
    return this.isDual ? 1 : -1;
  }

  /** Visits the side's variables that appear in y, each of which is `factor` times y[i]. */
  forEachUnknown(visit: (i: number, variable: number, factor: number) => void): void {
    const { cones, starts } = this.side.program.variables;
    cones.forEach((cone, c) => {
      for (let k = 0, count = isZeroCone(cone) ? 0 : dimensionOf(cone); k < count; k++) {
        const i = this.side.unknownOf(starts[c] + k, c);
        if (i >= 0) visit(i, starts[c] + k, this.orientation / weightOf(cone, k));
      }
    });
  }

  /** Visits the entries of Y that hold one of the side's rows. */
  placeRow(row: number, visit: Visit, c = this.side.program.rows.find(row)): void {
    const { side, embedding } = this;
    const { rows, terms } = side.program;
    if (!isZeroCone(rows.cones[c])) return embedding.place(c, row - rows.starts[c], visit);
    const { equality, term } = side.fateOf(row, c);
    if (term === NONE) embedding.place(this.equalityCone, equality, visit);
    else this.placeVariable(terms.variable[term], visit, side.factorOf(term));
  }

  /** The same for one of its variables. */
  placeVariable(variable: number, visit: Visit, factor = 1): void {
    const { rows, variables } = this.side.program;
    const c = variables.find(variable);
    if (isZeroCone(variables.cones[c])) return;
    this.embedding.place(rows.cones.length + c, variable - variables.starts[c], visit, factor);
  }

  placeFiller(visit: Visit): void {
    const { rows, variables } = this.side.program;
    const c = rows.cones.length + variables.cones.length;
    if (c < this.embedding.cones.length) this.embedding.place(c, 0, visit);
  }

  private assemble(): Problem {
    const { side, embedding, orientation } = this;
    const { terms, sense } = side.program;
    const b = new Float64Array(side.unknownCount);
    const costTerms = new Int32Array(b.length).fill(STRUCTURAL);
    const list = new EntryList(terms.value.length);
    const adding =
      (matrix: number, value: number, origin = STRUCTURAL): Visit =>
      (block, i, j, factor) =>
        list.add(matrix, block, i, j, factor * value, origin);

    terms.value.forEach((value, t) => {
      const [row, variable] = [terms.row[t], terms.variable[t]];
      if (variable === CONSTANT) return this.placeRow(row, adding(0, value, t));
      const i = side.unknownOf(variable);
      if (i < 0) return;
      if (row !== OBJECTIVE) return this.placeRow(row, adding(i + 1, -orientation * value, t));
      b[i] = -sense * orientation * value;
      costTerms[i] = t;
    });
    this.forEachUnknown((i, variable, factor) =>
      this.placeVariable(variable, adding(i + 1, -factor)),
    );
    this.placeFiller(adding(0, 1));

    const problem = { blocks: embedding.blocks, b, entries: list.toEntries() };
    if (!terms.exact || !embedding.isExact) return problem;
    const origins = list.kept.map((k) => list.origin[k]);
    return { ...problem, exact: exactNumbers(problem, side.program, costTerms, origins) };
  }

  private checkSize(): void {
    const { blocks } = this.embedding;
    this.require("the number of blocks", blocks.length, "blocks");
    for (const { kind, order } of blocks) {
      const limit = isMatrix({ kind }) ? "semidefiniteOrder" : "diagonalOrder";
      if (order > LIMITS[limit]) this.require(`the order of a ${kind} block`, order, limit);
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
