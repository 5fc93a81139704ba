import {
  adjoint,
  minus,
  plus,
  product,
  scaled,
  symmetricPart,
  transpose,
} from "../../../modelling/arrays/arithmetic.ts";
import {
  at,
  column,
  identity,
  isScalar,
  matrix,
  type Numeric,
  row,
  sameDims,
  scalar,
} from "../../../modelling/arrays/array.ts";
import { inverse } from "../../../modelling/arrays/dense.ts";
import { eigen, sylvester } from "../../../modelling/arrays/eigen.ts";
import { exponential } from "../../../modelling/arrays/matrix-functions.ts";
import { add, multiply, subtract } from "../../../modelling/arrays/scalar.ts";
import { isHermitian } from "../../../modelling/arrays/symmetry.ts";
import { Mistake, Unsupported } from "../../../modelling/mistake.ts";
import { characteristic, rootsOf } from "../../built-ins/linear-algebra.ts";
import { type BuiltIn, type Call, type Library, unary } from "../../interpreter/call.ts";
import { blockMatrix, concatenate } from "../../values/concatenate.ts";
import { asNumeric, isEmpty, struct, type Struct, type Value } from "../../values/value.ts";
import {
  controllerForm,
  type Fraction,
  fractionOf,
  fractionValue,
  tf,
  tfdata,
} from "./transfer-functions.ts";

/** Ts is 0 in continuous time. */
interface StateSpace {
  matrices: [A: Numeric, B: Numeric, C: Numeric, D: Numeric];
  Ts: number;
}

function asValue({ matrices: [A, B, C, D], Ts }: StateSpace): Value {
  return struct({ A, B, C, D, a: A, b: B, c: C, d: D, Ts: scalar(Ts) }, "ss");
}

/** From the first four operands. A D of 0 or [] takes its size from the rest. */
function fromMatrices(call: Call, Ts: number): StateSpace {
  const [A, B, C, given] = [0, 1, 2, 3].map((k) => call.constant(k));
  const isZero = isEmpty(given) || (isScalar(given) && given.items[0] === 0);
  const D = isZero ? matrix(C.dims[0], B.dims[1], () => 0) : given;
  const [n] = call.square(0).dims;
  if (n > 0 && (B.dims[0] !== n || C.dims[1] !== n || !sameDims(D.dims, [C.dims[0], B.dims[1]])))
    throw new Mistake(`the sizes of A, B, C and D in ${call.name} do not fit together`);
  return { matrices: [A, B, C, D], Ts };
}

function systemOf(call: Call): StateSpace {
  const [given] = call.operands;
  if (isStateSpace(given)) {
    const field = (name: string) => asNumeric(given.fields.get(name) ?? scalar(0));
    return {
      matrices: [field("A"), field("B"), field("C"), field("D")],
      Ts: field("Ts").items[0] as number,
    };
  }
  const fraction = fractionOf(given);
  if (!fraction) throw new Mistake(`${call.name} needs a system, as ss or tf gives`);
  call.around.warn(
    `Line ${call.place.line} realises a transfer function as tf2ss does. MATLAB also rescales the states, which changes gains and Lyapunov matrices, but no verdict or norm.`,
  );
  return realised(fraction);
}

function realised({ num, den, Ts }: Fraction): StateSpace {
  return { matrices: controllerForm(row(num), den), Ts };
}

function ss(call: Call): Value {
  if (call.operands.length === 1) return asValue(systemOf(call));
  if (call.operands.length < 4) throw new Mistake("ss needs A, B, C and D, or one system");
  const hasPeriod = call.operands.length > 4 && call.text(4) === undefined;
  return asValue(fromMatrices(call, hasPeriod ? (call.has(4) ? call.number(4) : -1) : 0));
}

function zeroOrderHold(A: Numeric, B: Numeric, Ts: number, user: string): [Numeric, Numeric] {
  const [n, m] = B.dims;
  const whole = asNumeric(blockMatrix([[A, B], [matrix(m, n + m, () => 0)]]));
  const held = exponential(scaled(whole, Ts), user);
  return [matrix(n, n, (i, j) => at(held, i, j)), matrix(n, m, (i, j) => at(held, i, n + j))];
}

/** The period is operand `k`, and the method follows it. */
function sampled(call: Call, { matrices: [A, B, C, D] }: StateSpace, k: number): StateSpace {
  const Ts = call.number(k);
  if (call.option(k + 1, "zoh", "tustin") !== "tustin")
    return { matrices: [...zeroOrderHold(A, B, Ts, call.name), C, D], Ts };
  const [I, half] = [identity(A.dims[0]), scaled(A, Ts / 2)];
  const M = inverse(minus(I, half), call.name);
  const Bd = scaled(product(M, B), Ts);
  return {
    matrices: [product(M, plus(I, half)), Bd, product(C, M), plus(D, scaled(product(C, Bd), 0.5))],
    Ts,
  };
}

function c2d(call: Call): Value[] {
  const [given] = call.operands;
  if (given.kind === "numeric") {
    if (!call.has(2)) throw new Mistake("c2d needs a system and a period, or A, B and a period");
    return zeroOrderHold(call.square(0), call.matrix(1), call.number(2), call.name);
  }
  const fraction = fractionOf(given);
  const system = fraction ? realised(fraction) : systemOf(call);
  if (system.Ts !== 0) throw new Mistake("c2d needs a system in continuous time");
  const result = sampled(call, system, 1);
  return [fraction ? asTransferFunction(result, call.name) : asValue(result)];
}

/** From one input to each output: C (sI − A)⁻¹ B = det(sI − A + BC) / det(sI − A) − 1. */
function polynomialsOf({ matrices: [A, B, C, D] }: StateSpace, input: number, user: string) {
  const [n] = A.dims;
  const den = characteristic(A, user).items;
  const nums = Array.from({ length: D.dims[0] }, (_, i) => {
    const closed = characteristic(
      matrix(n, n, (p, q) => subtract(at(A, p, q), multiply(at(B, p, input), at(C, i, q)))),
      user,
    ).items;
    return den.map((c, k) => add(subtract(closed[k], c), multiply(c, at(D, i, input))));
  });
  return { nums, den };
}

function asTransferFunction(system: StateSpace, user: string): Value {
  if (!isScalar(system.matrices[3]))
    throw new Unsupported("tf is supported for one input and one output; use ss2tf");
  const { nums, den } = polynomialsOf(system, 0, user);
  return fractionValue({ num: nums[0], den, Ts: system.Ts });
}

function ss2tf(call: Call): Value[] {
  const [system, input] = [fromMatrices(call, 0), call.integer(4, 1)];
  if (input < 1 || input > system.matrices[3].dims[1])
    throw new Mistake(`this system has no input ${input}`);
  const { nums, den } = polynomialsOf(system, input - 1, call.name);
  return [matrix(nums.length, den.length, (i, j) => nums[i][j]), row(den)];
}

const isStateSpace = (value: Value): value is Struct =>
  value.kind === "struct" && value.className === "ss";

function pole(call: Call): Value {
  const fraction = fractionOf(call.operands[0]);
  if (fraction) return rootsOf(fraction.den, call.name);
  return column(eigen(systemOf(call).matrices[0], undefined, call.name, "N").values);
}

/** A X + X Aᴴ + Q = 0 */
function lyapunov(A: Numeric, Q: Numeric, user: string): Numeric {
  const X = sylvester(A, adjoint(A), scaled(Q, -1), user);
  return isHermitian(Q) ? symmetricPart(X) : X;
}

function lyap(call: Call): Value {
  if (!call.has(2)) return lyapunov(call.square(0), call.square(1), call.name);
  return sylvester(call.square(0), call.square(1), scaled(call.constant(2), -1), call.name);
}

/** A X Aᴴ − X + Q = 0, which the bilinear map turns into the continuous equation. */
function dlyap(call: Call): Value {
  const [A, Q] = [call.square(0), call.square(1)];
  const I = identity(A.dims[0]);
  const M = inverse(plus(A, I), call.name);
  return lyapunov(
    product(M, minus(A, I)),
    scaled(product(M, product(Q, adjoint(M))), 2),
    call.name,
  );
}

/** [B, AB, A²B, …] */
function krylov(A: Numeric, B: Numeric): Numeric {
  const blocks = [B];
  while (blocks.length < A.dims[0]) blocks.push(product(A, blocks[blocks.length - 1]));
  return concatenate(1, blocks) as Numeric;
}

/** Of two matrices, or of a system's A and its matrix number `k`. */
const ofPair = (k: number, compute: (A: Numeric, other: Numeric) => Numeric): BuiltIn => [
  1,
  2,
  (call) => {
    if (call.operands.length === 2) return compute(call.square(0), call.matrix(1));
    const { matrices } = systemOf(call);
    return compute(matrices[0], matrices[k]);
  },
];

/** Systems are plain data: they can be stated, sampled and taken apart. */
export const SYSTEMS: Library = {
  ss: [1, 12, ss],
  ssdata: unary((call) => {
    const { matrices, Ts } = systemOf(call);
    return [...matrices, scalar(Ts)];
  }),
  tf: [
    1,
    3,
    (call) =>
      isStateSpace(call.operands[0]) ? asTransferFunction(systemOf(call), call.name) : tf(call),
  ],
  ss2tf: [4, 5, ss2tf],
  tfdata: [1, 2, tfdata],
  tf2ss: [2, 2, (call) => controllerForm(call.constant(0), call.constant(1).items)],
  c2d: [2, 3, c2d],
  c2dm: [5, 6, (call) => sampled(call, fromMatrices(call, 0), 4).matrices],
  pole: unary(pole),
  lyap: [2, 3, lyap],
  dlyap: [2, 2, dlyap],
  ctrb: ofPair(1, krylov),
  obsv: ofPair(2, (A, C) => transpose(krylov(transpose(A), transpose(C)))),
};
