import { LIMITS, requireWithin } from "../problem/limits.ts";
import { dualCone, isSquaresCone, isZeroCone } from "../cones/stated.ts";
import { type ConicProgram, dualOf } from "./program.ts";
import { withHermitianCones } from "./recognise.ts";
import { plainOrder, Side } from "./side.ts";

export interface Preferences {
  /** Whose variables become y, unless the other way is much cheaper. By default, the fewer. */
  usual?: "program" | "dual";
  /** Whether to take the usual way whatever it costs, and to substitute nothing. */
  asStated?: boolean;
  /**
   * When a real form [R, −S; S, R] becomes a Hermitian cone. By default only where that is much
   * cheaper, so that errors are measured on the blocks that were given. Presolve finds the rest.
   */
  recognises?: "always" | "never";
}

/** Up to this order, either way costs nothing to speak of. */
const SMALL_ORDER = 200;
/** The costs are guesses, so the other way must win by this factor. */
const CLEAR_GAIN = 2;

interface Way {
  side: Side;
  isDual: boolean;
  isUsual: boolean;
}

/** `name` is for messages only. */
export function chooseSide(name: string, program: ConicProgram, preferences: Preferences): Way {
  const { asStated, recognises } = preferences;
  const folded = asStated || recognises === "never" ? program : withHermitianCones(program);
  const way = cheaperSide(name, folded, preferences);
  if (folded === program || recognises === "always") return way;
  const plain = cheaperSide(name, program, preferences);
  const isLarge = plain.side.unknownCount + plain.side.equalityCount > SMALL_ORDER;
  return isLarge && CLEAR_GAIN * way.side.cost() < plain.side.cost() ? way : plain;
}

function cheaperSide(name: string, program: ConicProgram, { usual, asStated }: Preferences): Way {
  const { variables, rows, terms } = program;
  const dualOrder = plainOrder(rows.cones.map(dualCone), variables.cones.map(dualCone));
  const directOrder = plainOrder(variables.cones, rows.cones);
  // On a tie, equalities stay what they are in (1).
  const isStandard = rows.cones.every(isZeroCone);
  // Squares must be rows of the side, so that their Hessian joins the Schur matrix.
  const [inRows, inVariables] = [rows, variables].map(({ cones }) => cones.some(isSquaresCone));
  const isForced = inRows !== inVariables;
  const isFewer = dualOrder < directOrder + Number(isStandard);
  const usuallyDual = isForced ? inVariables : usual ? usual === "dual" : isFewer;
  const orderOf = (isDual: boolean) => (isDual ? dualOrder : directOrder);
  const weighs = !asStated && orderOf(usuallyDual) > SMALL_ORDER;

  // Each term can remove one variable and one equality at most.
  const mostOrder = LIMITS.constraints + (weighs ? 2 * terms.value.length : 0);
  const ways = (weighs && !isForced ? [usuallyDual, !usuallyDual] : [usuallyDual])
    .filter((isDual) => orderOf(isDual) <= mostOrder)
    .map((isDual) => {
      const side = new Side(isDual ? dualOf(program) : program, weighs);
      return { side, isDual, isUsual: isDual === usuallyDual };
    })
    .filter(({ side }) => side.unknownCount + side.equalityCount <= LIMITS.constraints);
  if (ways.length === 0)
    requireWithin("the order of the Schur matrix", orderOf(usuallyDual), LIMITS.constraints, name);
  const [first, second] = ways;
  return second && CLEAR_GAIN * second.side.cost() < first.side.cost() ? second : first;
}
