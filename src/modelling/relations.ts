import { minus } from "./arrays/arithmetic.ts";
import {
  hasVariables,
  isScalar,
  isSquare,
  isVector,
  type Numeric,
  numeric,
  pagesOf,
  sameDims,
  sizeText,
} from "./arrays/array.ts";
import { termsOf } from "./arrays/linear.ts";
import { affine, type Entry, multiply, realPart } from "./arrays/scalar.ts";
import { findAsymmetry } from "./arrays/symmetry.ts";
import { nonnegativeCone, type Relation } from "./cones.ts";
import { DataMistake, Mistake, type Span } from "./mistake.ts";
import { byEntry, equality, membership, type Piece, semidefinite } from "./pieces.ts";
import type { Constraint, Objective, Place, Reply } from "./program.ts";
import type { Unknowns } from "./unknowns.ts";

// The modeller that all dialects share: from a comparison of two arrays to cones, and from the
// cones' multipliers back to an array.

/** What a comparison needs of whoever states it. */
export interface Modeller {
  readonly unknowns: Unknowns;
  warn(warning: string): void;
  placeOf(span: Span): Place;
}

/** What one comparison asks. */
export interface Comparison {
  constraints: Constraint[];
  /** The greater side minus the lesser. For an equality, the left minus the right. */
  difference: Numeric;
  /** Its dual variable, of the same size. NaN without a solution. */
  dualAt(reply: Pick<Reply, "solution">): Numeric;
}

/** One comparison of a chain. */
export interface Link {
  operator: string;
  sides: Numeric[];
  span: Span;
}

/** They differ in when an inequality is a matrix one. `plain` is for a model without `cvx_begin`. */
export type Rules = "plain" | "cvx sdp" | "cvx" | "yalmip";

/** A mistake is placed at the link's start. */
export function compare(modeller: Modeller, rules: Rules, link: Link): Comparison {
  try {
    return comparisonFor(modeller, rules, link);
  } catch (error) {
    if (error instanceof Mistake) error.offset ??= link.span.from;
    throw error;
  }
}

function comparisonFor(
  modeller: Modeller,
  rules: Rules,
  { operator, sides, span }: Link,
): Comparison {
  const [left, right] = sides;
  if (!isScalar(left) && !isScalar(right) && !sameDims(left.dims, right.dims))
    throw new Mistake(
      `the left side is ${sizeText(left.dims)}, but the right side is ${sizeText(right.dims)}; make them equal`,
    );
  const isReversed = operator.startsWith("<") || (operator === "==" && rules === "yalmip");
  const difference = isReversed ? minus(right, left) : minus(left, right);
  const place = modeller.placeOf(span);
  const warn = (what: string) => modeller.warn(`Line ${place.line} ${what}.`);
  if (operator !== "==" && isVector(difference) && difference.items.some(isMinusInfinity)) {
    warn(
      "has an infinite bound that nothing can meet; look for a division by zero, or a function outside its domain",
    );
    return comparisonOf(
      modeller,
      [
        byEntry(
          difference.items.map((entry) => (isMinusInfinity(entry) ? -1 : entry)),
          false,
        ),
      ],
      difference,
      place,
    );
  }
  const hasScalar = sides.some((side) => isScalar(side) && side.items[0] !== 0);
  const pieces =
    operator === "=="
      ? [equality(difference)]
      : inequality(modeller, difference, rules, hasScalar, warn);
  return comparisonOf(modeller, pieces, difference, place, operator.length === 1);
}

const isMinusInfinity = (entry: Entry) => termsOf(realPart(entry)).constant === -Infinity;

/** Each entry of abs(X) is an unknown of its own, so only its values can show that it is symmetric. */
function isSymmetricInValue({ unknowns }: Modeller, square: Numeric): boolean {
  return !findAsymmetry(unknowns.evaluateAt(square, (unknown) => Math.sin(unknown + 1)));
}

function inequality(
  modeller: Modeller,
  difference: Numeric,
  rules: Rules,
  hasScalar: boolean,
  warn: (what: string) => void,
): Piece[] {
  const [rows, columns] = difference.dims;
  const isList = rows <= 1 || columns <= 1;
  const pages = !isList && rows === columns ? pagesOf(difference) : [];
  const [asymmetry] =
    rules === "plain" ? [] : pages.flatMap((page) => findAsymmetry(page)?.join() ?? []);
  const isSymmetric = pages.length > 0 && !asymmetry;
  if (rules === "cvx") {
    if (isSymmetric && isSquare(difference) && hasVariables(difference))
      warn(
        "compares entry by entry, as CVX does after a cvx_begin without sdp; for a matrix inequality, write cvx_begin sdp",
      );
    return [byEntry(difference.items, true)];
  }
  if (isList) return [byEntry(difference.items, false)];
  if (rules === "yalmip") {
    if (pages.length > 1 && isSymmetric)
      warn(
        "is a matrix inequality on each page, where YALMIP compares three dimensions entry by entry; for the same meaning in both, loop over the pages, or write P(:)",
      );
    else if (pages.length === 1 && asymmetry && isSymmetricInValue(modeller, difference))
      warn(
        "compares entry by entry, as it holds a function such as abs, where YALMIP makes a matrix inequality of it; for the same meaning in both, write X(:) on both sides",
      );
    else if (pages.length === 1 && asymmetry)
      warn(
        `is not symmetric at entry (${asymmetry}), so as in YALMIP it compares entry by entry; for a matrix inequality, look for a missing transpose`,
      );
    if (isSymmetric && hasScalar)
      warn(
        `compares a symmetric matrix with a scalar, which YALMIP takes from every entry; if the diagonal was meant, multiply it by eye(${rows})`,
      );
    return isSymmetric ? pages.map(semidefinite) : [byEntry(difference.items, true)];
  }
  if (rows !== columns)
    throw new Mistake(
      `a matrix inequality must be square, but this is ${sizeText(difference.dims)}; to compare entry by entry, write X(:)`,
    );
  if (hasScalar)
    throw new Mistake(
      `a ${rows}×${rows} matrix against a nonzero scalar is ambiguous; multiply the scalar by eye(${rows}) for a matrix inequality, or write X(:) to compare entry by entry`,
    );
  if (!asymmetry) return pages.map(semidefinite);
  warn(
    `is not symmetric at entry (${asymmetry}), so as in CVX it also forces the matrix to be symmetric; look for a missing transpose`,
  );
  return membership(difference);
}

/** Checks the pieces, and gives them their place. */
export function comparisonOf(
  { unknowns }: Modeller,
  pieces: Piece[],
  difference: Numeric,
  place: Place,
  isStrict = false,
): Comparison {
  const paged = pieces.filter(({ cone }) => cone.kind === "matrix");
  const placed = pieces.map((piece): Constraint => {
    const { cone } = piece;
    checkFinite(cone);
    unknowns.checkConvex(cone);
    const page =
      paged.length > 1 && cone.kind === "matrix" ? `page ${paged.indexOf(piece) + 1}` : "";
    const context = [place.context, page].filter(Boolean).join(", ");
    return { ...cone, ...place, context, strict: isStrict && cone.kind !== "equality" };
  });
  return {
    constraints: placed.filter(({ order }) => order > 0),
    difference,
    dualAt({ solution }) {
      const entries =
        solution && pieces.flatMap((piece, k) => piece.dual(solution.multipliersOf(placed[k])));
      return numeric(difference.dims, (k) => entries?.[k] ?? NaN);
    },
  };
}

/** An infinite bound on an entry is allowed, where it says nothing. */
export function checkFinite({ kind, entries }: Relation): void {
  for (const entry of entries) {
    const { constant, coefficients } = termsOf(entry);
    const isVacuous = kind === "entrywise" && constant === Infinity;
    if (!(isVacuous || Number.isFinite(constant)) || !coefficients.every(Number.isFinite))
      throw new DataMistake("this holds NaN or Inf; look for a division by zero in the data");
  }
}

export function objectiveOf({ unknowns }: Modeller, value: Numeric, maximize: boolean): Objective {
  if (!isScalar(value))
    throw new Mistake(
      `the objective must be a scalar, but this is ${sizeText(value.dims)}; use trace, sum or lambda_max`,
    );
  const gain = nonnegativeCone([multiply(value.items[0], maximize ? 1 : -1)]);
  checkFinite({ ...gain, kind: "equality" });
  unknowns.checkConvex(gain);
  return { maximize, value: affine(value.items[0]) };
}
