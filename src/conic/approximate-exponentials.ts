import { type Cone, ConeProduct, isExponentialCone } from "../cones/stated.ts";
import { Extension } from "./extension.ts";
import type { ConicProgram } from "./program.ts";

// For formats that have no exponential cone. After Fawzi, Saunderson and Parrilo (2019),
// log x = 2ᵏ log z for z = x^(1/2ᵏ), and log z = ∫₀¹ (z − 1) / (1 + θ(z − 1)) dθ by Gauss's rule.
// The error is under 1e-8 for x from 1e-12 to 1e12.

export const SQUARE_ROOTS = 6;

const [INNER, OUTER] = [-2, 2].map((sign) => Math.sqrt(5 + sign * Math.sqrt(10 / 7)) / 3);
const [HEAVY, LIGHT] = [13, -13].map((sign) => (322 + sign * Math.sqrt(70)) / 900);
/** Five nodes and weights on [0, 1]. */
export const RULE = [
  [-OUTER, LIGHT],
  [-INNER, HEAVY],
  [0, 128 / 225],
  [INNER, HEAVY],
  [OUTER, LIGHT],
].map(([node, weight]) => [(1 + node) / 2, weight / 2]);

/** Each cone t ≤ y log(x / y) among the rows becomes rotated cones, with new variables. */
export function withExponentialsApproximated(given: ConicProgram): ConicProgram {
  const { cones, starts } = given.rows;
  const freed = cones.map((cone): Cone =>
    isExponentialCone(cone) ? { ...cone, kind: "free" } : cone,
  );
  const extension = new Extension({ ...given, rows: new ConeProduct(freed) });
  cones.forEach((cone, c) => {
    if (!isExponentialCone(cone)) return;
    const [x, y, t] = [0, 1, 2].map((k) => extension.row(starts[c] + k));
    const rotated = () => extension.addCone({ kind: "rotated", size: 3 });
    let z = x;
    for (let k = 0; k < SQUARE_ROOTS; k++) {
      const first = rotated();
      z(first, 0.5);
      y(first + 1);
      (z = extension.variable())(first + 2);
    }
    const sum = extension.addCone({ kind: "nonnegative", size: 1 });
    t(sum, -1);
    for (const [theta, weight] of RULE) {
      const [term, first] = [extension.variable(), rotated()];
      z(first, 0.5);
      y(first, -0.5);
      y(first + 1);
      [-0.5, -theta, Math.sqrt(theta)].forEach((factor, k) => term(first + k, factor));
      term(sum, weight * 2 ** SQUARE_ROOTS);
    }
  });
  return extension.program();
}
