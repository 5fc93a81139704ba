import type { Kind } from "./kind.ts";
import { NONSYMMETRIC } from "./nonsymmetric.ts";

/** x₁ ≥ x₂ exp(x₃ / x₂) with x₂ ≥ 0, in the order of CBF. */
export const exponential: Kind<"dual-exponential"> = {
  ...NONSYMMETRIC,
  title: "exponential cones",
  dual: "dual-exponential",
  flatSizes: (x) => [x[0], x[1]],
  identity: (row) => [1.2589678864644602, 0.5564096186043385, -1.051383943750229][row],
};

/** x₁ ≥ −x₃ exp(x₂ / x₃ − 1) with x₃ ≤ 0. */
export const dualExponential: Kind<"exponential"> = {
  ...exponential,
  dual: "exponential",
  flatSizes: (x) => [x[0], -x[2]],
  identity: (row) => [1.290927709856958, 0.8051020015847954, -0.8278383990656786][row],
};
