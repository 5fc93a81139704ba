import type { Decimal } from "../problem/decimal.ts";
import type { Entries } from "../problem/problem.ts";
import { addon, type Folding } from "./addon.ts";

/**
 * Finds the blocks in which every matrix is exactly [R, −S; S, R], with some S that is not zero.
 * `orders` has the order of R, or 0 for a block that is not to be tried. The entries may be in any order.
 */
export function findRealForms(
  orders: readonly number[],
  entries: Entries,
  exactValue?: (entry: number) => Decimal,
): Folding | undefined {
  const folding = addon().fold(Int32Array.from(orders), entries);
  const { isFolded, sign, twin } = folding;
  for (let e = 0; exactValue && e < twin.length; e++) {
    if (!isFolded[entries.block[e]] || twin[e] < 0) continue;
    const [own, other] = [exactValue(e), exactValue(twin[e])];
    if ((sign[e] === sign[twin[e]] ? own.minus(other) : own.plus(other)).sign !== 0)
      isFolded[entries.block[e]] = 0;
  }
  return isFolded.includes(1) ? folding : undefined;
}
