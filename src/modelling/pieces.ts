import { adjoint, isComplex, minus, symmetricPart } from "./arrays/arithmetic.ts";
import { isSquare, matrix, type Numeric, pagesOf } from "./arrays/array.ts";
import { cleanParts, complex, type Entry } from "./arrays/scalar.ts";
import { findAsymmetry, isHermitian } from "./arrays/symmetry.ts";
import { nonnegativeCone, type Relation, semidefiniteCone, zeroCone } from "./cones.ts";

/** A cone, and how its multipliers become entries of the dual variable. */
export interface Piece {
  cone: Relation;
  dual(multipliers: number[]): Entry[];
}

/** With `merges`, an entry that repeats, as in a symmetric matrix, is one row. */
export function byEntry(entries: Entry[], merges: boolean): Piece {
  if (!merges) return { cone: nonnegativeCone(entries), dual: (multipliers) => multipliers };
  const rows = new Map<Entry, { row: number; count: number }>();
  const homes = entries.map((entry) => {
    const home = rows.get(entry) ?? { row: rows.size, count: 0 };
    rows.set(entry, home);
    home.count++;
    return home;
  });
  return {
    cone: nonnegativeCone([...rows.keys()]),
    dual: (multipliers) => homes.map(({ row, count }) => multipliers[row] / count),
  };
}

/** Of a symmetric or skew equation, the upper triangle says everything. Imaginary parts follow the real ones. */
export function equality(difference: Numeric): Piece {
  const {
    dims: [n],
    items: { length },
  } = difference;
  const isSkew = () =>
    isSquare(difference) && symmetricPart(difference).items.every((entry) => entry === 0);
  const mirror = isHermitian(difference) ? 1 : isSkew() ? -1 : 0;
  const isKept = (k: number) => !mirror || k % n <= Math.floor(k / n);
  const parts = difference.items.map((entry, k) => (isKept(k) ? cleanParts(entry) : [0, 0]));
  const imaginary = isComplex(difference)
    ? parts.map(([, part], k) => (mirror > 0 && k % (n + 1) === 0 ? 0 : part))
    : [];
  const dual = (multipliers: number[]) =>
    parts.map((_, k) => {
      const upper = isKept(k) ? k : Math.floor(k / n) + (k % n) * n;
      const share = (mirror && k % (n + 1) !== 0 ? 0.5 : 1) * (upper === k ? 1 : mirror);
      return complex(
        share * multipliers[upper],
        (upper === k ? share : -share) * (multipliers[length + upper] ?? 0),
      );
    });
  return { cone: zeroCone([...parts.map(([part]) => part), ...imaginary]), dual };
}

export function semidefinite(square: Numeric): Piece {
  const cone = semidefiniteCone(square, "this inequality");
  const [[n], { order }] = [square.dims, cone];
  const dual = (multipliers: number[]) => {
    const Z = (i: number, j: number): number =>
      i > j ? Z(j, i) : multipliers[i * order - (i * (i + 1)) / 2 + j];
    const entry = (i: number, j: number) =>
      order === n ? Z(i, j) : complex(Z(i, j) + Z(n + i, n + j), Z(n + i, j) - Z(i, n + j));
    return matrix(n, n, entry).items;
  };
  return { cone, dual };
}

/** `X == semidefinite(n)`, which also makes X symmetric. */
export function membership(member: Numeric): Piece[] {
  return pagesOf(member).flatMap((page) => {
    const inCone = semidefinite(symmetricPart(page));
    if (!findAsymmetry(page)) return inCone;
    return [{ cone: equality(minus(page, adjoint(page))).cone, dual: () => [] }, inCone];
  });
}
