import { free } from "./free.ts";
import type { Kind } from "./kind.ts";

/**
 * A quadratic objective. X and Y have any sign, but ½‖X‖² is added to ⟨C, X⟩ and ½‖Y‖² is taken
 * from bᵀy, so that X = −Y at the optimum. The Hessian in y is A Aᵀ, over the block's rows.
 */
export const squares: Kind<"squares"> = {
  ...free,
  title: "a quadratic objective",
  dual: "squares",
  isSymmetric: false,
  isObjective: true,
};
