import {
  asMatrix,
  asSquare,
  empty,
  isScalar,
  matrix,
  type Numeric,
  sameDims,
  scalar,
  sizeText,
} from "../../../modelling/arrays/array.ts";
import { Mistake } from "../../../modelling/mistake.ts";
import { COLON, partsOf } from "../../values/parts.ts";
import {
  asConstant,
  asNumber,
  isEmpty,
  type Site,
  type Struct,
  struct,
  type Value,
} from "../../values/value.ts";
import { System } from "./system.ts";

export type Matrices = [A: Numeric, B: Numeric, C: Numeric, D: Numeric];

const NAMES = ["a", "b", "c", "d"];

export class StateSpace extends System {
  readonly className = "ss";
  readonly matrices: Matrices;

  /** A D of 0 or [] takes its size from the rest. Without states, B and C take theirs from D. */
  constructor(given: Value[], Ts: number) {
    super(Ts);
    const [A, B, C, D] = given.map((value) => asMatrix(asConstant(value, "a system"), "a system"));
    const [n] = asSquare(A, "the A of a system").dims;
    const zeros = (rows: number, columns: number) => matrix(rows, columns, () => 0);
    const isStatic = n === 0 && isEmpty(B) && isEmpty(C) && !isEmpty(D);
    const isZero = isEmpty(D) || (isScalar(D) && D.items[0] === 0);
    const [outputs, inputs] = isStatic ? D.dims : [C.dims[0], B.dims[1]];
    this.matrices = isStatic
      ? [A, zeros(0, inputs), zeros(outputs, 0), D]
      : [A, B, C, isZero ? zeros(outputs, inputs) : D];
    const expected = [
      [n, n],
      [n, inputs],
      [outputs, n],
      [outputs, inputs],
    ];
    if (!this.matrices.every(({ dims }, k) => sameDims(dims, expected[k])))
      throw new Mistake(
        `the sizes of a system's A, B, C and D do not fit together: ${[A, B, C, D].map(({ dims }) => sizeText(dims)).join(", ")}`,
      );
  }

  override get dims(): number[] {
    return this.matrices[3].dims;
  }

  /** `sys(outputs, inputs)` */
  override index(indices: Value[], _: Site, inBraces: boolean): Value[] {
    if (inBraces || indices.length !== 2) this.refuse("any index but (outputs, inputs)");
    const [A, B, C, D] = this.matrices;
    const [[outputs, inputs], part] = [
      indices,
      (M: Numeric, ...where: Value[]) => partsOf(M, where, false)[0],
    ];
    return [
      new StateSpace(
        [A, part(B, COLON, inputs), part(C, outputs, COLON), part(D, outputs, inputs)],
        this.Ts,
      ),
    ];
  }

  override contents(): Struct {
    const [A, B, C, D] = this.matrices;
    return struct({ A, B, C, D, Ts: scalar(this.Ts) });
  }

  protected property(name: string): Value | undefined {
    return name === "e" ? empty() : this.matrices[NAMES.indexOf(name)];
  }

  protected withProperty(name: string, value: Value): System | undefined {
    if (name === "ts") return new StateSpace(this.matrices, asNumber(value, "Ts"));
    const k = NAMES.indexOf(name);
    return k < 0
      ? undefined
      : new StateSpace(
          this.matrices.map((old, j) => (j === k ? value : old)),
          this.Ts,
        );
  }
}
