import { RULE, SQUARE_ROOTS } from "../../conic/approximate-exponentials.ts";
import { total } from "../arrays/arithmetic.ts";
import { column } from "../arrays/array.ts";
import { type Entry, multiply, subtract } from "../arrays/scalar.ts";
import { type Cone, nonnegativeCone } from "../cones.ts";
import { blockCone, type Caller, newUnknown } from "./epigraphs.ts";

/**
 * bound ≤ log x by 2×2 blocks, as it is in a .sol file from before there were exponential cones.
 * Such a file fixes the order of these unknowns and cones.
 */
export function approximateLogarithmCones(caller: Caller, x: Entry, bound: Entry): Cone[] {
  const cones: Cone[] = [];
  const twoByTwo = (a: Entry, b: Entry, c: Entry) =>
    cones.push(blockCone(caller, column([a]), column([b]), column([c])));
  let z = x;
  for (let k = 0; k < SQUARE_ROOTS; k++) twoByTwo(z, (z = newUnknown(caller)), 1);
  const terms = RULE.map(([node, weight]) => {
    const term = newUnknown(caller);
    twoByTwo(
      total([z, -1, multiply(term, -1)]),
      multiply(term, Math.sqrt(node)),
      subtract(1, multiply(term, node)),
    );
    return multiply(term, weight * 2 ** SQUARE_ROOTS);
  });
  return [...cones, nonnegativeCone([subtract(total(terms), bound)])];
}
