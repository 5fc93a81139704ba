import { addon, nativeBlocks } from "../../../native/addon.ts";
import { InputError } from "../../../problem/input-error.ts";
import { dot } from "../../../problem/point.ts";
import { asCoefficients, type Sdlcp, squarePacking } from "../../../problem/sdlcp.ts";
import { nullSpace } from "./null-space.ts";

const MONOTONE_TOLERANCE = 1e-9;

/** Throws an `InputError` unless Assumption 3.1(a) and (c) hold, without which a step may not exist. */
export function checkAssumptions({ order, A, B }: Sdlcp, name?: string): void {
  const packing = squarePacking(order);
  const count = packing.length;
  const rows = A.map((_, i) =>
    Float64Array.from([A[i], B[i]].flatMap((M) => [...asCoefficients(packing, M)])),
  );
  const basis = nullSpace(rows, 2 * count);
  if (basis.length > count)
    throw new InputError(
      `Assumption 3.1(c) fails: the ${count} equations have rank ${2 * count - basis.length}`,
      name,
    );

  // ⟨X, Y⟩ as a quadratic form on the solutions of 𝒜(X) + ℬ(Y) = 0.
  const unit = basis.map((vector) => {
    const length = Math.sqrt(dot(vector, vector));
    return vector.map((value) => value / length);
  });
  const Xs = unit.map((vector) => asCoefficients(packing, vector.subarray(0, count)));
  const Ys = unit.map((vector) => vector.subarray(count));
  const formPacking = squarePacking(count);
  const form = new Float64Array(formPacking.length);
  formPacking.forEach(
    (index, _, i, j) => (form[index] = (dot(Xs[i], Ys[j]) + dot(Xs[j], Ys[i])) / 2),
  );
  const violation = addon().coneViolation(nativeBlocks(formPacking.blocks), form);
  if (violation > MONOTONE_TOLERANCE)
    throw new InputError(
      `Assumption 3.1(a) fails: the problem is not monotone, since A(X) + B(Y) = 0 has a solution with Tr(XY) = ${(-violation).toPrecision(2)}`,
      name,
    );
}
