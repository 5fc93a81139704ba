import { type LongPowerCone } from "../../conic/long-power-cones.ts";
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
  ["EXP", "exponential"],
  ["EXP*", "dual-exponential"],
]);

const OTHER_CONES: [name: RegExp, family: string][] = [
  [/^GMEAN/, "geometric-mean"],
  [/^(ONE|INF)NORM/, "1-norm and ∞-norm"],
];

/** The weights that power cones refer to by number, from POWCONES and POW*CONES. */
export type PowerWeights = Record<"POW" | "POW*", number[][]>;

/** The body of POWCONES or POW*CONES. */
export function readPowerWeights(scanner: Scanner, keyword: string): number[][] {
  scanner.seekField();
  const start = scanner.offset;
  const count = scanner.integer(`the number of cones in ${keyword}`, 0, LIMITS.cones);
  const total = scanner.integer(`the number of weights in ${keyword}`, 0, LIMITS.diagonalOrder);
  scanner.endLine(`the two counts of ${keyword}`);
  const all: number[][] = [];
  for (let c = 0; c < count; c++) {
    scanner.seekField();
    const length = scanner.integer(`the number of weights of cone ${c} in ${keyword}`, 1, total);
    const weights = (all[c] = [] as number[]);
    while (weights.length < length) {
      scanner.seekField();
      if (!(weights[weights.push(scanner.number("a weight of a power cone")) - 1] > 0))
        throw scanner.error("the weights of a power cone must be positive");
    }
  }
  const sum = all.reduce((lengths, { length }) => lengths + length, 0);
  if (sum !== total)
    throw scanner.source.error(start, `${keyword} announces ${total} weights, but has ${sum}`);
  return all;
}

/** The body of VAR or CON. A power cone of any order but 3 is left free, and added to `longCones`. */
export function readScalarCones(
  scanner: Scanner,
  keyword: "VAR" | "CON",
  { powers, longCones }: { powers: PowerWeights; longCones: LongPowerCone[] },
): Cone[] {
  scanner.seekField();
  const start = scanner.offset;
  const total = scanner.integer(`the number of scalars in ${keyword}`, 0, LIMITS.diagonalOrder);
  const count = scanner.integer(`the number of cones in ${keyword}`, 0, LIMITS.diagonalOrder);
  scanner.endLine(`the two counts of ${keyword}`);
  const cones: Cone[] = [];
  let sum = 0;
  for (let c = 0; c < count; c++) {
    scanner.seekField();
    const { kind, weights } = readConeKind(
      scanner,
      `cone ${c + 1} of the ${count} in ${keyword}`,
      powers,
    );
    const isExponential = kind === "exponential" || kind === "dual-exponential";
    const length = scanner.integer(
      "the cone's size",
      isExponential ? 3 : (weights?.length ?? (kind === "rotated" ? 2 : 0)),
      isExponential ? 3 : LIMITS.diagonalOrder,
    );
    const size = kind === "svec" ? Math.floor(Math.sqrt(2 * length)) : length;
    if (kind === "svec" && triangleLength(size) !== length)
      throw scanner.error(`${length} is not the number of entries in a triangle of a matrix`);
    scanner.endLine("the cone's size");
    if (weights?.length === 2 && size === 3)
      cones.push({ kind, size, exponent: weights[0] / (weights[0] + weights[1]) });
    else if (weights) {
      const axis = keyword === "VAR" ? "variables" : "rows";
      longCones.push({ axis, first: sum, size, weights, isDual: kind === "dual-power" });
      cones.push({ kind: "free", size });
    } else if (size > 0) cones.push({ kind, size });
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

function readConeKind(
  scanner: Scanner,
  what: string,
  powers: PowerWeights,
): { kind: Cone["kind"]; weights?: number[] } {
  const name = scanner.word(what).toUpperCase();
  const kind = CONE_KINDS.get(name);
  if (kind) return { kind };
  const [, index, list] = /^@(\d+):(POW\*?)$/.exec(name) ?? [];
  if (list) {
    const weights = powers[list as keyof PowerWeights].at(Number(index));
    if (weights) return { kind: list === "POW" ? "power" : "dual-power", weights };
    throw scanner.error(
      `${scanner.quoteField()} refers to weights that no earlier ${list}CONES gives`,
    );
  }
  const family = OTHER_CONES.find(([pattern]) => pattern.test(name))?.[1];
  throw scanner.error(
    family
      ? `${family} cones (${scanner.quoteField()}) are not supported: Conewalk solves problems with linear, quadratic, semidefinite, exponential and power cones`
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
