import { scaled } from "../../modelling/arrays/arithmetic.ts";
import { identity, type Numeric, scalar } from "../../modelling/arrays/array.ts";
import { type Entry, multiply } from "../../modelling/arrays/scalar.ts";
import { geometricMean, logDet, root, rootOfDeterminant } from "../../modelling/atoms/means.ts";
import {
  eigenvalueSum,
  extremeEigenvalue,
  matrixFraction,
} from "../../modelling/atoms/spectral.ts";
import { semidefiniteCone } from "../../modelling/cones.ts";
import { type BuiltIn, type Call, type Library } from "../interpreter/call.ts";
import { alongOperand, entrywise } from "./lines.ts";

export function symmetricOperand(call: Call, k: number): Numeric {
  const a = call.square(k);
  semidefiniteCone(a, `the matrix in ${call.name}`);
  return a;
}

export const geoMean = (call: Call) =>
  alongOperand(call, 1, call.numeric(0), (line) => [geometricMean(call, line)]);

const giving = (count: number, value: (call: Call) => Entry): BuiltIn => [
  count,
  count,
  (call) => scalar(value(call)),
];

export const CONVEX: Library = {
  lambda_max: giving(1, (call) => extremeEigenvalue(call, symmetricOperand(call, 0), 1)),
  lambda_min: giving(1, (call) => extremeEigenvalue(call, symmetricOperand(call, 0), -1)),
  lambda_sum_largest: giving(2, (call) =>
    eigenvalueSum(call, symmetricOperand(call, 0), call.number(1)),
  ),
  lambda_sum_smallest: giving(2, (call) =>
    multiply(eigenvalueSum(call, scaled(symmetricOperand(call, 0), -1), call.number(1)), -1),
  ),
  sqrt: entrywise(root),
  geo_mean: [1, 2, geoMean],
  matrix_frac: giving(2, (call) => matrixFraction(call, call.matrix(0), symmetricOperand(call, 1))),
  trace_inv: giving(1, (call) =>
    matrixFraction(call, identity(call.square(0).dims[0]), symmetricOperand(call, 0)),
  ),
  det_rootn: giving(1, (call) => rootOfDeterminant(call, symmetricOperand(call, 0))),
  log_det: giving(1, (call) => logDet(call, symmetricOperand(call, 0))),
};
