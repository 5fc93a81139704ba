import { diagonalLength, isFree, isScalars, kindOf } from "../../cones/kinds.ts";
import { Decimal } from "../../problem/decimal.ts";
import { type Affine, type Box, boxAt, combination, spreadOver, valueAt } from "./affine.ts";
import { definiteness, type Definiteness } from "./definite.ts";
import { Equations } from "./equations.ts";
import { magnitude } from "./numbers.ts";
import { diagonalOf, type Side } from "./side.ts";

/** A point that is proven to exist and to be feasible. */
export interface Witness {
  isStrict: boolean;
  /** Whether it is the very point that was tried, and not one near it. */
  isUnmoved: boolean;
  /** Where it lies, and whether exactly there or only within a tiny radius. */
  face: Face;
  centre: readonly Decimal[];
  isAtCentre: boolean;
  /** Its ⟨C, X⟩ is at most this, or its bᵀy at least this. */
  value: Decimal;
}

/** The part of the argument that failed. */
export type Obstacle = "equations" | "cones" | "size";

/** Vectors that a block's matrix takes to zero. Each is 1 in its `pivot` row, where the others are 0. */
export interface Kernel {
  block: number;
  vectors: { pivot: number; terms: Affine["terms"] }[];
}

/** The points of a side at which some rows of its matrix are exactly zero, and its blocks have some kernels. */
export class Face {
  private readonly zeros = new Set<number>();
  private readonly equations: Equations;

  /** Each row is named by the packed index of its diagonal entry. */
  constructor(
    private readonly side: Side,
    rows: readonly number[] = [],
    private readonly kernels: readonly Kernel[] = [],
  ) {
    const { packing } = side;
    const equations = [
      ...side.equations,
      ...kernels.flatMap((kernel) => kernelEquations(side, kernel)),
    ];
    const pinned = new Set(rows);
    if (rows.length > 0)
      packing.forEach((index, block, i, j) => {
        const head = diagonalLength(packing.blocks[block]);
        // What lies under a quadratic cone's norm is off the diagonal of both its first rows.
        const ends = i < head || head === 0 ? [i, j] : [0, head - 1];
        if (ends.some((end) => pinned.has(packing.index(block, end, end)))) this.zeros.add(index);
      });
    const withoutZeros = ({ constant, terms }: Affine) => ({
      constant,
      terms: terms.filter(({ index }) => !this.zeros.has(index)),
    });
    this.equations = new Equations(
      side.name === "X"
        ? equations.map(withoutZeros)
        : [...equations, ...[...this.zeros].map((index) => side.entry(index))],
    );
  }

  /** Proves that a feasible point lies at or near this one. */
  witnessNear(point: readonly Decimal[]): Witness | Obstacle {
    const start = this.pinned(point);
    // A kernel makes many of the equations dependent, which only elimination can cope with.
    if (this.kernels.length > 0) return this.exactWitnessNear(point);
    const box = this.equations.enclose(start);
    if (!box) return this.equations.isTooLarge ? "size" : "equations";
    return this.witnessIn(box, point);
  }

  /** The same, with a point that can be written down. */
  exactWitnessNear(point: readonly Decimal[]): Witness | Obstacle {
    const solution = this.equations.solveFrom(this.pinned(point));
    return solution ? this.witnessIn(boxAt(solution), point) : "equations";
  }

  private pinned(point: readonly Decimal[]): readonly Decimal[] {
    if (this.side.name === "y" || this.zeros.size === 0) return point;
    return point.map((value, k) => (this.zeros.has(k) ? Decimal.ZERO : value));
  }

  private witnessIn(box: Box, tried: readonly Decimal[]): Witness | Obstacle {
    const { name, objective } = this.side;
    const found = this.definitenessOver(box);
    if (!found) return "cones";
    const [value, spread] = [valueAt(objective, box.centre), spreadOver(objective, box)];
    return {
      isStrict: found === "definite",
      ...{ face: this, centre: box.centre, isAtCentre: box.radius.sign === 0 },
      isUnmoved: box.loose.size === 0 && box.centre.every((v, k) => v.minus(tried[k]).sign === 0),
      value: name === "X" ? value.plus(spread) : value.minus(spread),
    };
  }

  /** Whether the point as it stands meets the inequalities strictly, whatever the equations say. */
  isInside(point: readonly Decimal[]): boolean {
    return this.definitenessOver(boxAt(point)) === "definite";
  }

  private definitenessOver(box: Box): Definiteness {
    const { packing } = this.side;
    let weakest: Definiteness = this.kernels.length > 0 ? "semidefinite" : "definite";
    const kernels = new Map(this.kernels.map(({ block, vectors }) => [block, vectors]));
    for (const [block, { kind, order }] of packing.blocks.entries()) {
      if (isFree({ kind })) continue;
      const size = isScalars({ kind }) ? 1 : order;
      // A matrix with this kernel is semidefinite if what is left without the pivot rows is.
      const pivots = new Set(kernels.get(block)?.map(({ pivot }) => pivot));
      const rows = [...new Array<number>(size).keys()].filter((row) => !pivots.has(row));
      for (let first = 0; first < order; first += size) {
        const indexOf = (i: number, j: number) =>
          packing.index(block, first + rows[j], first + rows[i]);
        const found =
          kindOf({ kind }).shape === "vector"
            ? this.inQuadraticCone(box, block)
            : definiteness(this.lowestOver(box, rows.length, indexOf), this.side.isFine);
        if (!found) return undefined;
        if (found === "semidefinite") weakest = found;
      }
    }
    return weakest;
  }

  /** In exact arithmetic, at the corner of the box where the diagonal is least and the norm largest. */
  private inQuadraticCone(box: Box, block: number): Definiteness {
    const { packing } = this.side;
    const head = diagonalLength(packing.blocks[block]);
    const corner = Array.from({ length: packing.blocks[block].order }, (_, i) => {
      const index = packing.index(block, i, i);
      if (this.zeros.has(index)) return Decimal.ZERO;
      const entry = this.side.entry(index);
      const [value, spread] = [valueAt(entry, box.centre), spreadOver(entry, box)];
      return i < head ? value.minus(spread) : magnitude(value).plus(spread);
    });
    const [t, v] = [corner[0], corner[head - 1]];
    const room = corner
      .slice(head)
      .reduce((rest, u) => rest.minus(u.times(u)), t.times(v).times(Decimal.of(head)));
    if (t.sign < 0 || v.sign < 0 || room.sign < 0) return undefined;
    return room.sign > 0 ? "definite" : "semidefinite";
  }

  /** A matrix below all those of the box: each entry's spread is taken off the diagonal. */
  private lowestOver(box: Box, size: number, indexOf: (i: number, j: number) => number) {
    const matrix: Decimal[][] = [];
    for (let i = 0; i < size; i++) {
      const row = (matrix[i] = new Array<Decimal>(i + 1).fill(Decimal.ZERO));
      for (let j = i; j >= 0; j--) {
        if (this.zeros.has(indexOf(i, j))) continue;
        const entry = this.side.entry(indexOf(i, j));
        row[j] = valueAt(entry, box.centre);
        const spread = spreadOver(entry, box);
        if (spread.sign === 0) continue;
        row[i] = row[i].minus(spread);
        if (j < i) matrix[j][j] = matrix[j][j].minus(spread);
      }
    }
    return matrix;
  }
}

/** M k = 0 for each vector k. By symmetry, two vectors need only one equation in each other's pivot rows. */
function kernelEquations(side: Side, { block, vectors }: Kernel): Affine[] {
  const { packing } = side;
  const done = new Set<number>();
  return vectors.flatMap(({ pivot, terms }) => {
    const rows = [...new Array<number>(packing.blocks[block].order).keys()];
    const equations = rows
      .filter((row) => !done.has(row))
      .map((row) =>
        combination(
          terms.map(({ index, coefficient }) => [
            coefficient,
            side.entry(packing.symmetricIndex(block, row, index)),
          ]),
        ),
      );
    done.add(pivot);
    return equations;
  });
}

const VANISHING = [1e-12, 1e-9, 1e-6, 1e-3];

/** Guesses at the face that a point is meant to lie on. A wrong one proves nothing, and no harm. */
export function* facesNear(side: Side, point: readonly Decimal[]): Generator<Face> {
  const size = point.reduce((most, value) => Math.max(most, Math.abs(value.toNumber())), 0);
  const rows = diagonalOf(side.packing).map((index) => {
    const entry = side.entry(index);
    const scale = entry.terms.reduce(
      (sum, { coefficient }) => sum + size * Math.abs(coefficient.toNumber()),
      Math.abs(entry.constant.toNumber()),
    );
    return { index, scale, value: valueAt(entry, point).toNumber() };
  });
  let count = 0;
  for (const threshold of VANISHING) {
    const pinned = rows.filter(({ value, scale }) => value <= threshold * scale);
    if (pinned.length === count) continue;
    count = pinned.length;
    yield new Face(
      side,
      pinned.map(({ index }) => index),
    );
  }
}
