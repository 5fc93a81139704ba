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
  empty,
  identity,
  isScalar,
  matrix,
  type Numeric,
  row,
  sameDims,
  scalar,
  sizeText,
} from "../../../modelling/arrays/array.ts";
import { fromBlocks, joinArrays } from "../../../modelling/arrays/blocks.ts";
import { inverse } from "../../../modelling/arrays/dense.ts";
import { eigen, sylvester } from "../../../modelling/arrays/eigen.ts";
import { exponential } from "../../../modelling/arrays/matrix-functions.ts";
import { add, type Entry, multiply, subtract } from "../../../modelling/arrays/scalar.ts";
import { isHermitian } from "../../../modelling/arrays/symmetry.ts";
import { DataMistake, Mistake, Unsupported } from "../../../modelling/mistake.ts";
import { characteristic, rootsOf } from "../../built-ins/linear-algebra.ts";
import { ANY, type BuiltIn, type Call, type Library, unary } from "../../interpreter/call.ts";
import type { Dialect } from "../../interpreter/language.ts";
import { cellRow, isEmpty, type Value } from "../../values/value.ts";
import { StateSpace } from "./state-space.ts";
import { periodAt, System } from "./system.ts";
import { controllerForm, newTransferFunction, TransferFunction } from "./transfer-function.ts";

const fromMatrices = (call: Call, Ts = 0) => new StateSpace(call.operands.slice(0, 4), Ts);

function systemOf(call: Call): StateSpace {
  const [given] = call.operands;
  if (given instanceof StateSpace) return given;
  if (!(given instanceof TransferFunction))
    throw new Mistake(`${call.name} needs a system, as ss or tf gives`);
  call.around.warn(
    `Line ${call.place.line} realises a transfer function as tf2ss does. MATLAB also rescales the states, which changes gains and Lyapunov matrices, but no verdict or norm.`,
  );
  return given.stateSpace;
}

function ss(call: Call): Value {
  const { operands } = call;
  if (operands.length === 1)
    return operands[0].kind === "numeric"
      ? new StateSpace([empty(), empty(), empty(), operands[0]], 0)
      : systemOf(call);
  if (operands.length < 4) throw new Mistake("ss needs A, B, C and D, or one system");
  const [Ts, next] = periodAt(call, 4);
  return fromMatrices(call, Ts).withPairs(call, next);
}

function tf(call: Call): Value {
  const [given] = call.operands;
  if (!(given instanceof System)) return newTransferFunction(call);
  if (call.operands.length > 1) given.refuse("tf with further operands");
  return transferFunctionOf(given, call.name);
}

function tfdata(call: Call): Value[] {
  const { num, den, Ts } = transferFunctionOf(call.operands[0], call.name);
  const wrap = (p: Entry[]) => (call.option(1, "v") ? row(p) : cellRow([row(p)]));
  return [wrap(num), wrap(den), scalar(Ts)];
}

function zeroOrderHold(A: Numeric, B: Numeric, Ts: number, user: string): [Numeric, Numeric] {
  const [n, m] = B.dims;
  if (!(Ts > 0)) throw new DataMistake(`${user} needs a positive period`);
  const whole = fromBlocks([[A, B], [matrix(m, n + m, () => 0)]]);
  const held = exponential(scaled(whole, Ts), user);
  return [matrix(n, n, (i, j) => at(held, i, j)), matrix(n, m, (i, j) => at(held, i, n + j))];
}

/** The period is operand `k`, and the method follows it. */
function sampled(call: Call, { matrices: [A, B, C, D] }: StateSpace, k: number): StateSpace {
  const Ts = call.number(k);
  if (!(Ts > 0)) throw new DataMistake(`${call.name} needs a positive period`);
  if (call.has(k + 1)) call.requiredText(k + 1);
  if (call.option(k + 1, "zoh", "tustin") !== "tustin")
    return new StateSpace([...zeroOrderHold(A, B, Ts, call.name), C, D], Ts);
  const [I, half] = [identity(A.dims[0]), scaled(A, Ts / 2)];
  const M = inverse(minus(I, half), call.name);
  const Bd = scaled(product(M, B), Ts);
  return new StateSpace(
    [product(M, plus(I, half)), Bd, product(C, M), plus(D, scaled(product(C, Bd), 0.5))],
    Ts,
  );
}

function c2d(call: Call): Value[] {
  const [given] = call.operands;
  if (given.kind === "numeric") {
    if (!call.has(2)) throw new Mistake("c2d needs a system and a period, or A, B and a period");
    return zeroOrderHold(call.square(0), call.matrix(1), call.number(2), call.name);
  }
  const system = given instanceof TransferFunction ? given.stateSpace : systemOf(call);
  if (system.Ts !== 0) throw new Mistake("c2d needs a system in continuous time");
  const result = sampled(call, system, 1);
  return [given instanceof TransferFunction ? transferFunctionOf(result, call.name) : result];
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

function transferFunctionOf(system: Value, user: string): TransferFunction {
  if (system instanceof TransferFunction) return system;
  if (!(system instanceof StateSpace))
    throw new Mistake(`${user} needs a system, as ss or tf gives`);
  if (!isScalar(system.matrices[3]))
    throw new Unsupported(`${user} is supported for one input and one output; use ss2tf`);
  const { nums, den } = polynomialsOf(system, 0, user);
  return new TransferFunction(nums[0], den, system.Ts);
}

function ss2tf(call: Call): Value[] {
  const [system, input] = [fromMatrices(call), call.integer(4, 1)];
  if (input < 1 || input > system.matrices[3].dims[1])
    throw new Mistake(`this system has no input ${input}`);
  const { nums, den } = polynomialsOf(system, input - 1, call.name);
  return [matrix(nums.length, den.length, (i, j) => nums[i][j]), row(den)];
}

function pole(call: Call): Value {
  const [given] = call.operands;
  if (given instanceof TransferFunction) return rootsOf(given.den, call.name);
  const [A] = systemOf(call).matrices;
  return column(isEmpty(A) ? [] : eigen(A, undefined, call.name, "N").values);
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
  if (!sameDims(A.dims, Q.dims))
    throw new Mistake("the sizes of the matrices in dlyap do not match");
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
  if (B.dims[0] !== A.dims[0] || isEmpty(A))
    throw new Mistake(
      `the sizes of the two matrices do not fit together, as A is ${sizeText(A.dims)}`,
    );
  const blocks = [B];
  while (blocks.length < A.dims[0]) blocks.push(product(A, blocks[blocks.length - 1]));
  return joinArrays(1, blocks);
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

const FUNCTIONS: Library = {
  ss: [1, ANY, ss],
  ssdata: unary((call) => {
    const { matrices, Ts } = systemOf(call);
    return [...matrices, scalar(Ts)];
  }),
  tf: [1, ANY, tf],
  ss2tf: [4, 5, ss2tf],
  tfdata: [1, 2, tfdata],
  tf2ss: [2, 2, (call) => controllerForm(call.constant(0), call.constant(1).items)],
  c2d: [2, 3, c2d],
  c2dm: [5, 6, (call) => sampled(call, fromMatrices(call), 4).matrices],
  pole: unary(pole),
  lyap: [2, 3, lyap],
  dlyap: [2, 2, dlyap],
  ctrb: ofPair(1, krylov),
  obsv: ofPair(2, (A, C) => transpose(krylov(transpose(A), transpose(C)))),
};

/** Systems can be stated, sampled and taken apart. */
export const CONTROL: Dialect = { name: "control", functions: FUNCTIONS };
