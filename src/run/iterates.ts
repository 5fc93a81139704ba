// An iterate as its user sees it: under the names of the solution, with its eigenvalues.
import { type Block, dualBlocks, eigenvalueCount } from "../cones/kinds.ts";
import { cellColumn, column } from "../formats/mat/build.ts";
import { blockVariables } from "../formats/mat/solution.ts";
import type { MatValue } from "../formats/mat/values.ts";
import { addon, nativeBlocks } from "../native/addon.ts";
import { inFileOrder } from "../problem/convention.ts";
import { LIMBS, type Precision } from "../problem/options.ts";
import { limbsOf, type Point } from "../problem/point.ts";
import type { Opened } from "./open-recipe.ts";

/** X, Y, eigX and eigY have a cell for each block. Where the solution has an x, so has this. */
export type IterateVariables = Record<string, MatValue>;

/** One for each limb of the precision. Their sum is the iterate, and the first is that in double. */
export function iterateLimbs({ file, asGiven }: Opened, found: Point): IterateVariables[] {
  const { posed, point } = asGiven?.(found) ?? { posed: file, point: found };
  const { blocks } = posed.problem;
  const limbs = limbsOf(point);
  const spectra = [
    spectrumOf(
      blocks,
      limbs.map(({ X }) => X),
    ),
    spectrumOf(
      dualBlocks(blocks),
      limbs.map(({ Y }) => Y),
    ),
  ];
  const [eigX, eigY] = inFileOrder(posed.convention, spectra[0], spectra[1]);
  return limbs.map((limb, k) => ({
    ...{ y: column(limb.y), ...blockVariables(posed, limb) },
    ...{ eigX: eigX[k], eigY: eigY[k] },
  }));
}

/** For each limb, each block's eigenvalues in ascending order. */
function spectrumOf(blocks: readonly Block[], limbs: Float64Array[]): MatValue[] {
  const precision = (Object.keys(LIMBS) as Precision[]).find((name) => LIMBS[name] >= limbs.length);
  const values = addon().eigenvalues(nativeBlocks(blocks), limbs, precision);
  let end = 0;
  return limbs.map(() =>
    cellColumn(
      blocks.map((block) => column(values.subarray(end, (end += eigenvalueCount(block))))),
    ),
  );
}
