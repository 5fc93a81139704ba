import { products } from "../problem/operators.ts";
import { dot, type Point, type Side } from "../problem/point.ts";
import { errorScales, type Problem } from "../problem/problem.ts";
import { evaluate } from "./arithmetic.ts";

/**
 * A ray in X (X ⪰ 0, A(X) = 0, ⟨C, X⟩ < 0) proves that no y is feasible.
 * A ray in y (−Aᵀy ⪰ 0, bᵀy > 0) proves that no X is.
 */
export type Ray = "X-ray" | "y-ray";

/** The side that a ray shows to have no point. */
export function ruledOut(ray: Ray): Side {
  return ray === "X-ray" ? "y" : "X";
}

/** −⟨C, X⟩ or bᵀy, which is positive for a ray. */
export function rayGain(problem: Problem, point: Point, ray: Ray): number {
  return ray === "X-ray" ? -products(problem, point.X).cost : dot(problem.b, point.y);
}

/** How nearly the point is such a ray: its violations over its gain. 0 is a proof. */
export function rayError(problem: Problem, point: Point, ray: Ray, resolution = 1e-7): number {
  const { b, C } = errorScales(problem);
  const roughGain = Math.abs(rayGain(problem, point, ray));
  const evaluation = evaluate(
    problem,
    point,
    0,
    (resolution * roughGain) / (ray === "X-ray" ? b : C),
  );
  const { primal, dual } = evaluation.values();
  const gain = ray === "X-ray" ? -primal : dual;
  if (!(gain > 0)) return Infinity;
  return (
    (ray === "X-ray"
      ? evaluation.primalResidual() + evaluation.violation("X")
      : evaluation.violation("slack")) / gain
  );
}
