import { InputError } from "../problem/input-error.ts";
import { isComplex, isMatrix } from "../cones/kinds.ts";
import { sortedInPlace } from "../native/survey.ts";
import type { Convention } from "../problem/convention.ts";
import { Decimal } from "../problem/decimal.ts";
import { EntryList } from "../problem/entry-list.ts";
import { LIMITS, requireFilled, requireWithin } from "../problem/limits.ts";
import type { ExactNumbers, Problem } from "../problem/problem.ts";
import { chooseSide, type Preferences } from "./choose-side.ts";
import { type Cone, dimensionOf, isProper, isSquaresCone, isZeroCone } from "../cones/stated.ts";
import { Embedding, type Place } from "../cones/embedding.ts";
import { type ConicProgram, CONSTANT, OBJECTIVE } from "./program.ts";
import { NONE, type Side } from "./side.ts";

/** The origin of an entry that comes from no term of the program. */
const STRUCTURAL = -1;
/** The places of this many rows are remembered while their terms are laid out. A power of two. */
const REMEMBERED = 2 ** 14;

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
    requireFilled(parts, program.terms.value.length, (reason) => new InputError(reason, name));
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

  /** Whether a real form of the program has become a Hermitian cone. */
  get hasRecognised(): boolean {
    const [stated, own] = [this.program, this.side.program].map(
      ({ rows, variables }) => rows.length + variables.length,
    );
    return own < stated;
  }

  /** y is the dual's λ, as in SeDuMi, or else −x, as in SDPA. */
  get orientation(): 1 | -1 {
    return this.isDual ? 1 : -1;
  }

  /** Visits the side's variables that appear in y, each of which is `factor` times y[i]. */
  forEachUnknown(visit: (i: number, variable: number, factor: number) => void): void {
    const { variables } = this.side.program;
    const { orientation } = this;
    variables.cones.forEach((cone, c) => {
      if (isZeroCone(cone)) return;
      const { weights } = variables;
      for (let variable = variables.starts[c], end = variables.end(c); variable < end; variable++) {
        const i = this.side.unknownOf(variable, c);
        if (i >= 0) visit(i, variable, orientation / weights[variable]);
      }
    });
  }

  /** The entry of Y that holds one of the side's rows, if any does. */
  placeOfRow(row: number, c = this.side.program.rows.find(row)): Place | undefined {
    const { side, embedding } = this;
    const { rows, terms } = side.program;
    if (!isZeroCone(rows.cones[c])) return embedding.place(c, row - rows.starts[c]);
    const { equality, term } = side.fateOf(row, c);
    if (term === NONE) return embedding.place(this.equalityCone, equality);
    return this.placeOfVariable(terms.variable[term], side.factorOf(term));
  }

  /** The same for a multiple of one of its variables. */
  placeOfVariable(variable: number, factor = 1): Place | undefined {
    const { rows, variables } = this.side.program;
    const c = variables.find(variable);
    if (isZeroCone(variables.cones[c])) return undefined;
    return this.embedding.place(rows.cones.length + c, variable - variables.starts[c], factor);
  }

  placeOfFiller(): Place | undefined {
    const { rows, variables } = this.side.program;
    const c = rows.cones.length + variables.cones.length;
    return c < this.embedding.cones.length ? this.embedding.place(c, 0) : undefined;
  }

  private assemble(): Problem {
    const { side, embedding, orientation } = this;
    const { terms, sense, variables } = side.program;
    const b = new Float64Array(side.unknownCount);
    const costTerms = new Int32Array(b.length).fill(STRUCTURAL);
    const hasCones = variables.cones.some(isProper);
    const list = new EntryList(terms.value.length + (hasCones ? b.length : 0) + 1);
    const add = (matrix: number, at: Place | undefined, value: number, origin: number) =>
      at &&
      at.factor * value !== 0 &&
      list.addAsIs(matrix, at.block, at.row, at.column, at.factor * value, origin);

    const [rowIn, placeIn] = [
      new Int32Array(REMEMBERED).fill(NONE),
      new Array<Place | undefined>(REMEMBERED),
    ];
    const { row: rowOf, variable: variableOf, value } = terms;
    let known = CONSTANT;
    for (let t = 0, i = NONE; t < value.length; t++) {
      const row = rowOf[t];
      const variable = variableOf[t];
      if (variable !== known) i = (known = variable) === CONSTANT ? NONE : side.unknownOf(variable);
      if (i < 0 && variable !== CONSTANT) continue;
      if (row === OBJECTIVE) {
        b[i] = -sense * orientation * value[t];
        costTerms[i] = t;
        continue;
      }
      const slot = row & (REMEMBERED - 1);
      if (rowIn[slot] !== row) placeIn[slot] = this.placeOfRow((rowIn[slot] = row));
      add(i + 1, placeIn[slot], i < 0 || orientation < 0 ? value[t] : -value[t], t);
    }
    if (hasCones)
      this.forEachUnknown((i, variable, factor) =>
        add(i + 1, this.placeOfVariable(variable), -factor, STRUCTURAL),
      );
    add(0, this.placeOfFiller(), 1, STRUCTURAL);

    const { entries, origins } = sortedInPlace(list);
    const problem = { blocks: embedding.blocks, b, entries };
    if (!terms.exact || !embedding.isExact) return problem;
    return { ...problem, exact: exactNumbers(problem, side.program, costTerms, origins) };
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
