import type { Convention } from "../problem/convention.ts";
import { Decimal } from "../problem/decimal.ts";
import { EntryList } from "../problem/entry-list.ts";
import { InputError } from "../problem/input-error.ts";
import { LIMITS, requireWithin } from "../problem/limits.ts";
import type { ExactNumbers, Problem } from "../problem/problem.ts";
import { type Cone, dimensionOf, dualCone, Ranges, weightOf } from "./cones.ts";
import { Embedding, shareCount } from "./embedding.ts";
import { type ConicProgram, CONSTANT, dualOf, OBJECTIVE } from "./program.ts";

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
  readonly side: ConicProgram;
  /** Of the side's rows, and then of its variables. */
  readonly embedding: Embedding;
  /** Where each cone of variables lies in y. One that is held at zero takes no room. */
  private readonly unknowns: Ranges;

  /** `name` is for messages only. */
  constructor(
    private readonly name: string,
    readonly program: ConicProgram,
  ) {
    const { variables, rows, sense, constant } = program;
    const dualOrder = schurOrder(rows.cones.map(dualCone), variables.cones.map(dualCone));
    const directOrder = schurOrder(variables.cones, rows.cones);
    // On a tie, equalities stay what they are in (1).
    this.isDual = dualOrder < directOrder + (rows.cones.every(isZero) ? 1 : 0);
    this.require("the order of the Schur matrix", Math.min(dualOrder, directOrder), "constraints");
    this.side = this.isDual ? dualOf(program) : program;
    this.convention = this.isDual
      ? { primal: "X", sign: sense, constant }
      : { primal: "y", sign: sense > 0 ? -1 : 1, constant };

    const cones = [...this.side.rows.cones, ...this.side.variables.cones];
    // The solver needs a cone; this one holds the constant 1.
    const needsFiller = cones.every(({ kind }) => kind === "free" || kind === "zero");
    this.embedding = new Embedding(
      needsFiller ? [...cones, { kind: "nonnegative", size: 1 }] : cones,
    );
    this.unknowns = new Ranges(this.side.variables.cones.map(unknownCount));
    this.checkSize();
    this.problem = this.assemble(needsFiller);
  }

  /** y is the dual's λ, as in SeDuMi, or else −x, as in SDPA. */
  get orientation(): 1 | -1 {
    return this.isDual ? 1 : -1;
  }

  /** Visits the side's variables that appear in y, each of which is `factor` times y[i]. */
  forEachUnknown(visit: (i: number, c: number, k: number, factor: number) => void): void {
    this.side.variables.cones.forEach((cone, c) => {
      for (let k = 0, count = unknownCount(cone); k < count; k++)
        visit(this.unknowns.starts[c] + k, c, k, this.orientation / weightOf(cone, k));
    });
  }

  private assemble(hasFiller: boolean): Problem {
    const { embedding, orientation } = this;
    const { variables, rows, terms, sense } = this.side;
    const b = new Float64Array(this.unknowns.length + total(embedding.cones, shareCount));
    const costTerms = new Int32Array(b.length).fill(STRUCTURAL);
    const list = new EntryList(terms.value.length);
    const adding =
      (matrix: number, value: number, origin = STRUCTURAL) =>
      (block: number, i: number, j: number, factor: number) =>
        list.add(matrix, block, i, j, factor * value, origin);

    terms.value.forEach((value, t) => {
      const [row, variable] = [terms.row[t], terms.variable[t]];
      let i = -1;
      if (variable !== CONSTANT) {
        const c = variables.find(variable);
        if (isZero(variables.cones[c])) return;
        i = this.unknowns.starts[c] + variable - variables.starts[c];
      }
      if (row === OBJECTIVE) {
        b[i] = -sense * orientation * value;
        costTerms[i] = t;
      } else {
        const c = rows.find(row);
        embedding.place(
          c,
          row - rows.starts[c],
          adding(i + 1, i < 0 ? value : -orientation * value, t),
        );
      }
    });
    this.forEachUnknown((i, c, k, factor) =>
      embedding.place(rows.cones.length + c, k, adding(i + 1, -factor)),
    );
    let matrix = this.unknowns.length;
    embedding.cones.forEach((cone, c) => {
      for (let k = 0; k < shareCount(cone); k++) embedding.placeShare(c, k, adding(++matrix, -1));
    });
    if (hasFiller) embedding.place(embedding.cones.length - 1, 0, adding(0, 1));

    const entries = list.toEntries();
    if (!entries.value.every(Number.isFinite))
      throw new InputError("a coefficient of a rotated cone is too large to be doubled", this.name);
    const problem = { blocks: embedding.blocks, b, entries };
    if (!terms.exact || embedding.cones.some(({ kind }) => kind === "svec")) return problem;
    const origins = list.kept.map((k) => list.origin[k]);
    return { ...problem, exact: exactNumbers(problem, this.side, costTerms, origins) };
  }

  private checkSize(): void {
    const { embedding } = this;
    const { rows, terms } = this.side;
    this.require("the number of blocks", embedding.blocks.length, "blocks");
    for (const { kind, order } of embedding.blocks)
      this.require(
        `the order of a ${kind} block`,
        order,
        kind === "semidefinite" ? "semidefiniteOrder" : "diagonalOrder",
      );
    let count = 0;
    for (const row of terms.row) {
      const c = rows.find(row);
      if (row !== OBJECTIVE) count += embedding.mostPlaces(c, row - rows.starts[c]);
    }
    this.require("the number of nonzeros in semidefinite form", count, "entries");
  }

  private require(what: string, value: number, limit: keyof typeof LIMITS): void {
    requireWithin(what, value, LIMITS[limit], this.name);
  }
}

/** The unknowns of a side, and its equalities, which border the Schur matrix. */
function schurOrder(variables: readonly Cone[], rows: readonly Cone[]): number {
  const equalities = total(rows.filter(isZero), dimensionOf);
  return total(variables, unknownCount) + equalities + total([...variables, ...rows], shareCount);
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

function isZero({ kind }: Cone): boolean {
  return kind === "zero";
}

function unknownCount(cone: Cone): number {
  return isZero(cone) ? 0 : dimensionOf(cone);
}

function total(cones: readonly Cone[], count: (cone: Cone) => number): number {
  return cones.reduce((sum, cone) => sum + count(cone), 0);
}
