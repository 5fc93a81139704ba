import { dualBlocks, isInequalities } from "../cones/kinds.ts";
import { addon, nativeBlocks } from "../native/addon.ts";
import { limbsOf, Packing, type Point } from "../problem/point.ts";
import { errorScales, largestMagnitude, type Problem } from "../problem/problem.ts";
import { rayGain } from "../verify/rays.ts";
import type { Recovery } from "./reduction.ts";

/** Each face of a chain can square the numbers of the last. */
const LARGEST_EXPONENT = 960;

/**
 * How many times `diagonal` must be added to X or Y to bring it into its cone, within the
 * tolerance. Notes in `recovery` when that takes a number that would grow as the tolerance fell.
 */
export function completingMultiple(
  problem: Problem,
  point: Point,
  side: "X" | "y",
  diagonal: ReadonlyMap<number, number>,
  recovery: Recovery,
): number {
  const limbs = limbsOf(point).map((limb) => (side === "X" ? limb.X : limb.Y));
  const size = largestMagnitude(limbs[0]) || 1;
  const packing = new Packing(problem.blocks);
  const identity = packing.identity(1);
  const isAffected = affectedBy(packing, diagonal);
  const precision = limbs.length === 1 ? "double" : "quad-double";
  const cones = nativeBlocks(side === "X" ? problem.blocks : dualBlocks(problem.blocks));
  const fits = (multiple: number, margin: number): boolean => {
    const extra = identity.map((one, index) => one * (isAffected[index] ? margin : size));
    for (const [index, value] of diagonal) extra[index] += multiple * value;
    const sum = [extra, ...limbs].slice(0, 4);
    return addon().isDefinite(cones, sum, precision);
  };

  const scales = errorScales(problem);
  const unit =
    recovery.kind === "solution"
      ? scales[side === "X" ? "b" : "C"]
      : rayGain(problem, point, recovery.kind);
  const margin = 0.01 * recovery.tolerance * Math.min(Math.abs(unit), size);
  // An outer face can be filled in only around a matrix that is well inside its cone.
  const most = 1e30 * size * Math.max(1, size / Math.abs(unit));
  const exact = smallestPowerOfTwo((t) => fits(t, 2 ** -LARGEST_EXPONENT), size, most);
  const multiple = exact ?? smallestPowerOfTwo((t) => fits(t, margin), size, Infinity);
  if (multiple === undefined) return 0;

  const relaxed = smallestPowerOfTwo((t) => fits(t, 1e-3 * size), size, multiple) ?? multiple;
  if (multiple > 100 * relaxed)
    recovery.stretched = {
      side,
      exactly: exact !== undefined && recovery.stretched?.exactly !== false,
    };
  return multiple;
}

/** The entries of the cones that `diagonal` touches. No multiple can mend the others. */
function affectedBy(packing: Packing, diagonal: ReadonlyMap<number, number>): Uint8Array {
  const isTouched = new Uint8Array(packing.blocks.length);
  packing.forEach((index, block) => diagonal.has(index) && (isTouched[block] = 1));
  const isAffected = new Uint8Array(packing.length);
  packing.forEach((index, block) => {
    const isScalar = isInequalities(packing.blocks[block]);
    isAffected[index] = isScalar ? Number(diagonal.has(index)) : isTouched[block];
  });
  return isAffected;
}

/** With a factor of two to spare. `holds` must stay true from some point on. */
function smallestPowerOfTwo(
  holds: (value: number) => boolean,
  least: number,
  most: number,
): number | undefined {
  let [low, high] = [least, most].map((value) =>
    Math.min(LARGEST_EXPONENT, Math.ceil(Math.log2(value))),
  );
  if (holds(2 ** low)) return 2 ** (low + 1);
  if (!holds(2 ** high)) return undefined;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (holds(2 ** middle)) high = middle;
    else low = middle;
  }
  return 2 ** (high + 1);
}
