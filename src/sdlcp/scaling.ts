import type { Presolved } from "../presolve/presolve.ts";
import { Decimal } from "../problem/decimal.ts";
import { limbsOf, scaleInPlace } from "../problem/point.ts";
import { largestMagnitude, type Problem } from "../problem/problem.ts";
import { asProblem, type Sdlcp } from "../problem/sdlcp.ts";

/** X and Y are measured in these units, and equation i is divided by `rows[i]`. All are powers of 2. */
export interface Scaling {
  X: number;
  Y: number;
  rows: Float64Array;
}

export function noScaling({ q }: Sdlcp): Scaling {
  return { X: 1, Y: 1, rows: q.map(() => 1) };
}

/** Brings each equation, and the sizes that the equations suggest for X and Y, near to 1. */
export function balance({ A, B, q }: Sdlcp): Scaling {
  const [sizesA, sizesB] = [A, B].map((matrices) => matrices.map(largestMagnitude));
  const rowSizes = (X: number, Y: number) =>
    q.map((_, i) => powerOfTwo(Math.max(X * sizesA[i], Y * sizesB[i])));
  const first = rowSizes(1, 1);
  const largest = (of: (i: number) => number) =>
    largestMagnitude(first.map((size, i) => of(i) / size));
  const [X, Y] = [sizesA, sizesB].map((sizes) => {
    const right = largest((i) => (sizes[i] > 0 ? q[i] : 0)) || largest((i) => q[i]) || 1;
    return powerOfTwo(right / largest((i) => sizes[i]));
  });
  return { X, Y, rows: rowSizes(X, Y) };
}

function powerOfTwo(size: number): number {
  return size > 0 && size < Infinity ? 2 ** Math.round(Math.log2(size)) : 1;
}

export function scaled({ order, A, B, q }: Sdlcp, { X, Y, rows }: Scaling): Sdlcp {
  return {
    order,
    A: A.map((M, i) => scaleInPlace(M.slice(), X / rows[i])),
    B: B.map((M, i) => scaleInPlace(M.slice(), Y / rows[i])),
    q: q.map((value, i) => value / rows[i]),
  };
}

/** The scaled problem, in the form that the solver's loop takes. */
export function presolveSdlcp(sdlcp: Sdlcp, scaling: Scaling): Presolved {
  const original = asWritten(asProblem(sdlcp));
  const { X, Y, rows } = scaling;
  const { b, entries, exact } = original;
  const count = rows.length;
  const factorOf = (e: number) => {
    const k = entries.matrix[e] - 1;
    return (k < count ? X : Y) / rows[k % count];
  };
  const isScaled = X !== 1 || Y !== 1 || rows.some((size) => size !== 1);
  return {
    original,
    recipe: ["none", {}],
    problem: {
      blocks: original.blocks,
      b: b.map((value, i) => value / rows[i % count]),
      entries: { ...entries, value: entries.value.map((value, e) => value * factorOf(e)) },
      exact: {
        b: (i) => exact.b(i).times(Decimal.of(1 / rows[i % count])),
        value: (e) => exact.value(e).times(Decimal.of(factorOf(e))),
      },
    },
    notes: isScaled ? ["Scaled the equations, X and Y by powers of 2."] : [],
    units: {
      constraints: Float64Array.of(...rows, ...rows),
      rows: new Float64Array(sdlcp.order).fill(1),
      objective: X * Y,
    },
    rounded: false,
    removedFaces: false,
    restore(point) {
      for (const limb of limbsOf(point)) {
        scaleInPlace(limb.X, X);
        scaleInPlace(limb.Y, Y);
      }
      return point;
    },
  };
}

/** Each number stands for the shortest decimal that rounds to it, so that 0.1 is a tenth. */
export function asWritten(problem: Problem): Required<Problem> {
  const decimal = (value: number) => Decimal.parse(String(value));
  return {
    ...problem,
    exact: { b: (i) => decimal(problem.b[i]), value: (e) => decimal(problem.entries.value[e]) },
  };
}
