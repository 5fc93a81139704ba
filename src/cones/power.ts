import type { Kind } from "./kind.ts";
import { NONSYMMETRIC } from "./nonsymmetric.ts";

/** x₁^α x₂^(1 − α) ≥ |x₃| with x₁, x₂ ≥ 0, where the block's exponent α is between 0 and 1. */
export const power: Kind<"dual-power"> = {
  ...NONSYMMETRIC,
  title: "power cones",
  dual: "dual-power",
  hasExponent: true,
  flatSizes: (x) => [Math.min(x[0], x[1]), Math.abs(x[2])],
  identity: (row, { exponent = NaN }) => Math.sqrt([1 + exponent, 2 - exponent, 0][row]),
};

/** The same with x₁ / α and x₂ / (1 − α). */
export const dualPower: Kind<"power"> = { ...power, dual: "power" };
