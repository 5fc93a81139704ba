import { type Cone, triangleLength } from "../../cones/stated.ts";
import { LIMITS } from "../../problem/limits.ts";
import type { Scanner } from "../text/scanner.ts";

export const CONE_KINDS = new Map<string, Cone["kind"]>([
  ["F", "free"],
  ["L=", "zero"],
  ["L+", "nonnegative"],
  ["L-", "nonpositive"],
  ["Q", "quadratic"],
  ["QR", "rotated"],
  ["SVECPSD", "svec"],
]);

const OTHER_CONES: [name: RegExp, family: string][] = [
  [/^EXP/, "exponential"],
  [/^(@\d+:)?POW/, "power"],
  [/^GMEAN/, "geometric-mean"],
  [/^(ONE|INF)NORM/, "1-norm and ∞-norm"],
];

/** The body of VAR or CON. */
export function readScalarCones(scanner: Scanner, keyword: string): Cone[] {
  scanner.seekField();
  const start = scanner.offset;
  const total = scanner.integer(`the number of scalars in ${keyword}`, 0, LIMITS.diagonalOrder);
  const count = scanner.integer(`the number of cones in ${keyword}`, 0, LIMITS.diagonalOrder);
  scanner.endLine(`the two counts of ${keyword}`);
  const cones: Cone[] = [];
  let sum = 0;
  for (let c = 0; c < count; c++) {
    scanner.seekField();
    const kind = readConeKind(scanner, `cone ${c + 1} of the ${count} in ${keyword}`);
    const length = scanner.integer(
      "the cone's size",
      kind === "rotated" ? 2 : 0,
      LIMITS.diagonalOrder,
    );
    const size = kind === "svec" ? Math.floor(Math.sqrt(2 * length)) : length;
    if (kind === "svec" && triangleLength(size) !== length)
      throw scanner.error(`${length} is not the number of entries in a triangle of a matrix`);
    scanner.endLine("the cone's size");
    if (size > 0) cones.push({ kind, size });
    if (cones.length > LIMITS.cones)
      throw scanner.error(`there are more cones than the limit of ${LIMITS.cones}`);
    sum += length;
  }
  if (sum !== total)
    throw scanner.source.error(
      start,
      `${keyword} announces ${total} scalars, but its cones hold ${sum}`,
    );
  return cones;
}

function readConeKind(scanner: Scanner, what: string): Cone["kind"] {
  const name = scanner.word(what).toUpperCase();
  const kind = CONE_KINDS.get(name);
  if (kind) return kind;
  const family = OTHER_CONES.find(([pattern]) => pattern.test(name))?.[1];
  throw scanner.error(
    family
      ? `${family} cones (${scanner.quoteField()}) are not supported: Conewalk solves problems with linear, quadratic and semidefinite cones`
      : `expected ${what}, such as F, L+ or Q, but found ${scanner.quoteField()}`,
  );
}

/** The body of PSDVAR or PSDCON. */
export function readMatrixCones(scanner: Scanner, keyword: string): Cone[] {
  scanner.seekField();
  const count = scanner.integer(`the number of matrices in ${keyword}`, 0, LIMITS.blocks);
  const cones: Cone[] = [];
  while (cones.length < count) {
    scanner.seekField();
    const size = scanner.integer(
      `the order of a matrix in ${keyword}`,
      1,
      LIMITS.semidefiniteOrder,
    );
    cones.push({ kind: "semidefinite", size });
  }
  scanner.endLine(`the orders of ${keyword}`);
  return cones;
}
