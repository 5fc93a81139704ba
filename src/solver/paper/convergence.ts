import type { Convergence, Iteration } from "../../problem/result.ts";

/** Each of the last ratios must be at most this share of the one before. */
const FALL = 0.5;

/** What the last ratios μₖ₊₁/μₖ show. A small ratio that has stopped falling is linear. */
export function observeConvergence(rows: Iteration[]): Convergence {
  const ratios = rows
    .slice(rows.findLastIndex((row) => row.muRatio === null) + 1)
    .filter((row) => !row.event?.includes("rounding") && !isCutShort(row))
    .map((row) => row.muRatio ?? 1)
    .slice(-3);
  if (ratios.length < 3 || ratios.some((ratio) => !(ratio > 0 && ratio < 1)))
    return { order: null, superlinear: false, description: "Too few regular iterations to tell." };

  // μₖ₊₁ = c μₖ^q makes each ratio the one before to the power q.
  const [first, second, last] = ratios;
  const order = Math.sqrt(Math.log(last) / Math.log(first));
  const superlinear =
    last < 1e-2 &&
    last < FALL * second &&
    second < FALL * first &&
    Math.log(last) / Math.log(second) > 1.15;
  const trail = ratios.map((ratio) => ratio.toExponential(1)).join(", ");
  return superlinear
    ? {
        order,
        superlinear,
        description: `Superlinear so far, with order ${order.toFixed(2)}: the last ratios were ${trail}.`,
      }
    : { order, superlinear, description: `Not superlinear so far: the last ratios were ${trail}.` };
}

/** The last step of a finish stops at the digits that the precision holds. */
function isCutShort({ shortfall, shortfall1, shortfall2 }: Iteration): boolean {
  return (shortfall ?? 0) > 2 * Math.max(shortfall1 ?? 1, shortfall2 ?? 1);
}
