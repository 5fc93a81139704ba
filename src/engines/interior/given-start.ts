import { dualBlocks } from "../../cones/kinds.ts";
import { addon, nativeBlocks } from "../../native/addon.ts";
import { InputError } from "../../problem/input-error.ts";
import { LIMBS, type Options, type Precision } from "../../problem/options.ts";
import { limbsOf, type Point } from "../../problem/point.ts";
import type { Problem } from "../../problem/problem.ts";

const MATRIX_LABELS = { Y: 1, X: 2 };

/**
 * The precision in which a run can begin from the user's start: `least`, or under `auto` a higher
 * one, where only the start's further digits put it inside the cones. Otherwise an `InputError`.
 */
export function precisionForStart(
  { blocks }: Problem,
  initial: Point,
  least: Precision,
  options: Options,
): Precision {
  const mayRise = options.precision === "auto" && initial.tails !== undefined;
  const candidates = (Object.keys(LIMBS) as Precision[]).filter(
    (precision) => precision === least || (mayRise && LIMBS[precision] > LIMBS[least]),
  );
  const outside = (precision: Precision) =>
    (["Y", "X"] as const).find((part) => {
      const limbs = limbsOf(initial).map((limb) => limb[part]);
      const cones = part === "X" ? blocks : dualBlocks(blocks);
      return !addon().isDefinite(nativeBlocks(cones), limbs, precision);
    });
  const found = candidates.find((precision) => !outside(precision));
  if (found) return found;

  const part = outside(candidates[candidates.length - 1]) ?? "X";
  const fault = initial[part].every((value) => value === 0)
    ? "is missing"
    : "is incomplete or not positive definite";
  throw new InputError(`the start cannot be used: its matrix ${MATRIX_LABELS[part]} ${fault}`);
}
