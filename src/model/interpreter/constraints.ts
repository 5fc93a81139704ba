import { nonnegativeCone, semidefiniteCone, zeroCone } from "../cones.ts";
import { Mistake } from "../mistake.ts";
import type { Relation } from "../program.ts";
import type { Binary, Expression } from "../syntax/ast.ts";
import { minus, symmetricPart, transpose } from "../values/arithmetic.ts";
import { termsOf } from "../values/linear.ts";
import { findAsymmetry } from "../values/symmetry.ts";
import {
  countOf,
  isScalar,
  isSquare,
  isVector,
  matrix,
  type Numeric,
  sameDims,
  sizeText,
} from "../values/value.ts";

const RELATIONS = ["<", "<=", ">", ">=", "=="];

export function isRelation(node: Expression): node is Binary {
  return node.kind === "binary" && RELATIONS.includes(node.operator);
}

/** `a <= b <= c` as its operands, and the comparison between each and the next. */
export function chainOf(node: Binary): { operands: Expression[]; links: Binary[] } {
  const links = [node];
  for (let left = node.left; isRelation(left); left = left.left) links.unshift(left);
  return { operands: [links[0].left, ...links.map((link) => link.right)], links };
}

export function pagesOf({ dims, items }: Numeric): Numeric[] {
  const [rows, columns] = dims;
  return Array.from({ length: countOf(dims.slice(2)) }, (_, page) =>
    matrix(rows, columns, (i, j) => items[i + (j + page * columns) * rows]),
  );
}

/** The greater side minus the lesser. For an equality, the left minus the right. */
export function differenceOf(operator: string, left: Numeric, right: Numeric): Numeric {
  if (!isScalar(left) && !isScalar(right) && !sameDims(left.dims, right.dims))
    throw new Mistake(
      `the left side is ${sizeText(left.dims)}, but the right side is ${sizeText(right.dims)}; make them equal`,
    );
  return operator.startsWith("<") ? minus(right, left) : minus(left, right);
}

/** Of a symmetric or skew equation, the upper triangle says everything. */
export function equalityCone(difference: Numeric): Relation {
  if (!isSquare(difference)) return zeroCone(difference.items);
  const [n] = difference.dims;
  const isSymmetric = !findAsymmetry(difference, 1e-13);
  const isSkew = () => symmetricPart(difference).items.every((entry) => entry === 0);
  if (!isSymmetric && !isSkew()) return zeroCone(difference.items);
  return zeroCone(difference.items.map((entry, k) => (k % n <= Math.floor(k / n) ? entry : 0)));
}

/** One cone for a vector, and one for each page of an array of square matrices. */
export function inequalityCones(difference: Numeric, sides: Numeric[]): Relation[] {
  const [rows, columns] = difference.dims;
  if (rows === 1 || columns === 1 || isVector(difference))
    return [nonnegativeCone(difference.items)];
  if (rows !== columns)
    throw new Mistake(
      `a matrix inequality must be square, but this is ${sizeText(difference.dims)}; to compare entry by entry, write X(:)`,
    );
  if (sides.some((side) => isScalar(side) && side.items[0] !== 0))
    throw new Mistake(
      `a ${rows}×${rows} matrix against a nonzero scalar is ambiguous; multiply the scalar by eye(${rows}) for a matrix inequality, or write X(:) to compare entry by entry`,
    );
  return pagesOf(difference).map((page) => semidefiniteCone(page, "this inequality"));
}

/** `X == semidefinite(n)`, which also makes X symmetric. */
export function membershipCones(member: Numeric): Relation[] {
  return pagesOf(member).flatMap((page) => {
    const cone = semidefiniteCone(symmetricPart(page), "this matrix");
    return findAsymmetry(page) ? [equalityCone(minus(page, transpose(page))), cone] : [cone];
  });
}

/** An infinite bound on an entry is allowed, where it says nothing. */
export function checkFinite({ kind, entries }: Relation): void {
  for (const entry of entries) {
    const { constant, coefficients } = termsOf(entry);
    const isVacuous = kind === "entrywise" && constant === Infinity;
    if (!(isVacuous || Number.isFinite(constant)) || !coefficients.every(Number.isFinite))
      throw new Mistake("this holds NaN or Inf; look for a division by zero in the data");
  }
}
