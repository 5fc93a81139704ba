import {
  at,
  isScalar,
  matrix,
  type Numeric,
  row,
  scalar,
} from "../../../modelling/arrays/array.ts";
import { select } from "../../../modelling/arrays/indexing.ts";
import {
  addPolynomials,
  convolve,
  padded,
  withoutLeadingZeros,
} from "../../../modelling/arrays/polynomials.ts";
import { divide, type Entry, multiply, subtract } from "../../../modelling/arrays/scalar.ts";
import { DataMistake, Mistake, Unsupported } from "../../../modelling/mistake.ts";
import type { Call } from "../../interpreter/call.ts";
import { subscriptOf } from "../../values/parts.ts";
import {
  asConstant,
  asNumber,
  cellRow,
  type Site,
  type Struct,
  struct,
  type Value,
} from "../../values/value.ts";
import { type Matrices, StateSpace } from "./state-space.ts";
import { periodAt, System } from "./system.ts";

const MOST_POWER = 100;

const polynomial = (value: Value): Entry[] => {
  const content = value.kind === "cell" && isScalar(value) ? value.items[0] : value;
  if (content.kind === "numeric" && content.dims.length === 2 && content.dims[0] === 1)
    return asConstant(content, "tf").items;
  throw new Unsupported(
    "tf supports one row as the numerator and one as the denominator; state other systems with ss",
  );
};

/** With one input and one output. As in MATLAB, the two polynomials are equally long. */
export class TransferFunction extends System {
  readonly className = "tf";
  readonly num: Entry[];
  readonly den: Entry[];

  constructor(num: Entry[], den: Entry[], Ts: number) {
    super(Ts);
    const [top, bottom] = [num, den].map(withoutLeadingZeros);
    if (bottom.length === 0) throw new Mistake("the denominator of this transfer function is zero");
    [this.num, this.den] = [padded(top, bottom.length), padded(bottom, top.length)];
  }

  get stateSpace(): StateSpace {
    return new StateSpace(controllerForm(row(this.num), this.den), this.Ts);
  }

  override index(indices: Value[], _: Site, inBraces: boolean): Value[] {
    const isWhole =
      !inBraces && indices.length === 2 && isScalar(select(scalar(0), indices.map(subscriptOf)));
    return isWhole ? [this] : this.refuse("this index");
  }

  /** Sums, products, quotients and powers, so that `1 / (s + 1)^2` states a system. */
  override operate(operator: string, operands: Value[]): Value | undefined {
    if (!/^[-+*/^]$/.test(operator)) return undefined;
    const sides = operands.length === 1 ? [scalar(0), this] : operands;
    const [a, b] = sides.map((side) => {
      if (side instanceof TransferFunction) return side;
      if (side.kind !== "numeric" || !isScalar(side))
        this.refuse(`${operator} with anything but a number or a tf`);
      return new TransferFunction(polynomial(side), [1], 0);
    });
    const Ts = sharedPeriod(a, b);
    if (operator === "^") return a.raised(asNumber(sides[1], "the power of a system"));
    if (operator === "/")
      return new TransferFunction(convolve(a.num, b.den), convolve(a.den, b.num), Ts);
    const signed = convolve(b.num, [operator === "-" ? -1 : 1]);
    const num =
      operator === "*"
        ? convolve(a.num, b.num)
        : addPolynomials(convolve(a.num, b.den), convolve(signed, a.den));
    return new TransferFunction(num, convolve(a.den, b.den), Ts);
  }

  override contents(): Struct {
    return struct({ Numerator: row(this.num), Denominator: row(this.den), Ts: scalar(this.Ts) });
  }

  protected property(name: string): Value | undefined {
    const side = sideNamed(name);
    return side && cellRow([row(this[side])]);
  }

  protected withProperty(name: string, value: Value): System | undefined {
    if (name === "ts") return new TransferFunction(this.num, this.den, asNumber(value, "Ts"));
    const side = sideNamed(name);
    if (!side) return undefined;
    const [num, den] =
      side === "num" ? [polynomial(value), this.den] : [this.num, polynomial(value)];
    return new TransferFunction(num, den, this.Ts);
  }

  private raised(power: number): TransferFunction {
    if (!Number.isInteger(power) || Math.abs(power) > MOST_POWER)
      throw new Mistake(`the power of a system must be a whole number up to ${MOST_POWER}`);
    const [num, den] = (power < 0 ? [this.den, this.num] : [this.num, this.den]).map((p) =>
      new Array<Entry[]>(Math.abs(power)).fill(p).reduce(convolve, [1]),
    );
    return new TransferFunction(num, den, this.Ts);
  }
}

const sideNamed = (name: string) =>
  /^num(erator)?$/.test(name) ? "num" : /^den(ominator)?$/.test(name) ? "den" : undefined;

/** A gain goes with any period, and a period that is not given with any that is. */
function sharedPeriod(a: TransferFunction, b: TransferFunction): number {
  const [first, second] = [a, b]
    .filter(({ den, Ts }) => den.length > 1 || Ts !== 0)
    .map(({ Ts }) => Ts);
  if (second === undefined || first === second) return first ?? 0;
  if (first * second < 0) return Math.max(first, second);
  throw new DataMistake("these systems have different periods, so they cannot be combined");
}

/** From a call whose first operand is no system. */
export function newTransferFunction(call: Call): System {
  const letter = call.option(0, "s", "z");
  const count = letter || call.operands.length === 1 ? 1 : 2;
  const [Ts, next] = periodAt(call, count);
  if (!letter && count === 1 && !isScalar(call.numeric(0)))
    throw new Unsupported("tf supports a gain of one number; state a matrix of gains with ss");
  if (letter === "s" && Ts !== 0) throw new Mistake("tf('s') takes no period; write tf('z', Ts)");
  const [num, den = [1]] = letter ? [[1, 0]] : call.operands.slice(0, count).map(polynomial);
  return new TransferFunction(num, den, letter === "z" ? Ts || -1 : Ts).withPairs(call, next);
}

/** A, B, C and D, as MATLAB's tf2ss gives them. Each row of `numerators` is an output. */
export function controllerForm(numerators: Numeric, denominator: Entry[]): Matrices {
  const den = withoutLeadingZeros(denominator);
  const [outputs, length] = numerators.dims;
  const nums = Array.from({ length: outputs }, (_, i) =>
    padded(withoutLeadingZeros(Array.from({ length }, (_, j) => at(numerators, i, j))), den.length),
  );
  if (den.length === 0 || nums.some((num) => num.length > den.length))
    throw new Mistake("this transfer function is improper, so it has no state space");
  const [a, ...b] = [den, ...nums].map((p) => p.map((c) => divide(c, den[0])));
  const n = den.length - 1;
  return [
    matrix(n, n, (i, j) => (i === 0 ? subtract(0, a[j + 1]) : Number(i === j + 1))),
    matrix(n, 1, (i) => Number(i === 0)),
    matrix(outputs, n, (i, j) => subtract(b[i][j + 1], multiply(b[i][0], a[j + 1]))),
    matrix(outputs, 1, (i) => b[i][0]),
  ];
}
