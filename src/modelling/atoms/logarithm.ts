import { total } from "../arrays/arithmetic.ts";
import { scalar } from "../arrays/array.ts";
import { type Entry, multiply, re, subtract } from "../arrays/scalar.ts";
import { type Cone, nonnegativeCone } from "../cones.ts";
import { apply, blockCone, type Caller, newUnknown } from "./epigraphs.ts";

// The logarithm has no semidefinite description. This approximation is that of Fawzi, Saunderson and
// Parrilo: log x = 2ᵏ log z for z = x^(1/2ᵏ), and log z = ∫₀¹ (z − 1) / (1 + t(z − 1)) dt by Gauss's rule.
// Its error is under 1e-8 for x from 1e-12 to 1e12.

const SQUARE_ROOTS = 6;

const [INNER, OUTER] = [-2, 2].map((sign) => Math.sqrt(5 + sign * Math.sqrt(10 / 7)) / 3);
const [HEAVY, LIGHT] = [13, -13].map((sign) => (322 + sign * Math.sqrt(70)) / 900);
/** Five nodes and weights on [0, 1]. */
const RULE = [
  [-OUTER, LIGHT],
  [-INNER, HEAVY],
  [0, 128 / 225],
  [INNER, HEAVY],
  [OUTER, LIGHT],
].map(([node, weight]) => [(1 + node) / 2, weight / 2]);

/** Of an affine or concave x. */
export function logarithm(caller: Caller, x: Entry): Entry {
  return apply(caller, [scalar(x)], {
    curvature: -1,
    isApproximate: true,
    evaluate: ({ items }) => Math.log(Math.max(re(items[0]), 0)),
    cones(bound) {
      const cones: Cone[] = [];
      const twoByTwo = (a: Entry, b: Entry, c: Entry) =>
        cones.push(blockCone(caller, scalar(a), scalar(b), scalar(c)));
      let z = x;
      for (let k = 0; k < SQUARE_ROOTS; k++) twoByTwo(z, (z = newUnknown(caller)), 1);
      const terms = RULE.map(([t, weight]) => {
        const term = newUnknown(caller);
        twoByTwo(
          total([z, -1, multiply(term, -1)]),
          multiply(term, Math.sqrt(t)),
          subtract(1, multiply(term, t)),
        );
        return multiply(term, weight * 2 ** SQUARE_ROOTS);
      });
      return [...cones, nonnegativeCone([subtract(total(terms), bound)])];
    },
  });
}
