import { type Cone, dimensionOf, isProper, isZeroCone } from "../cones/stated.ts";
import { addon } from "../native/addon.ts";
import { nativeProgram, type NativeSide } from "../native/conic.ts";
import { Decimal } from "../problem/decimal.ts";
import type { ConicProgram } from "./program.ts";

/**
 * A program whose variables are to become y, and whose equalities the free blocks.
 *
 * A variable in a cone that is in one equality and nothing else is a mere name for the rest of that
 * equality. With `substitutes`, the rest goes into the cone, and the name and the equality both go.
 * From the dual's side, this is what turns a free X with X ⪰ 0 into a semidefinite variable.
 */
export class Side {
  /** Of those that stay. */
  readonly unknownCount: number;
  readonly equalityCount: number;
  /** The terms that pair a substituted variable with its equality. */
  readonly substitutions: Int32Array = new Int32Array(0);

  constructor(
    readonly program: ConicProgram,
    substitutes: boolean,
  ) {
    const { variables, rows, terms } = program;
    const { exact, value } = terms;
    const equalities = countEqualities(rows.cones);
    if (substitutes && equalities > 0 && variables.cones.some(isProper))
      this.substitutions = addon().substitutions(
        nativeProgram(program),
        exact && ((t) => exact(t).minus(Decimal.of(value[t])).sign === 0),
      );
    this.unknownCount =
      variables.length - countEqualities(variables.cones) - this.substitutions.length;
    this.equalityCount = equalities - this.substitutions.length;
  }

  get native(): NativeSide {
    return { ...nativeProgram(this.program), substitutions: this.substitutions };
  }

  /** Roughly the entries of the Newton system's factor. */
  cost(): number {
    return addon().sideCost(this.native);
  }
}

/** The unknowns and the equalities, before any is substituted. */
export function plainOrder(variables: readonly Cone[], rows: readonly Cone[]): number {
  const length = variables.reduce((sum, cone) => sum + dimensionOf(cone), 0);
  return length - countEqualities(variables) + countEqualities(rows);
}

function countEqualities(cones: readonly Cone[]): number {
  return cones.reduce((sum, cone) => sum + (isZeroCone(cone) ? cone.size : 0), 0);
}
