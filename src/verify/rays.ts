import { withoutB, withoutC } from "../problem/feasibility.ts";
import { withNumbers } from "../problem/exact.ts";
import { dualBlocks, kindOf } from "../cones/kinds.ts";
import { products } from "../problem/operators.ts";
import { dot, Packing, type Point, type Side } from "../problem/point.ts";
import { type Block, errorScales, largestMagnitude, type Problem } from "../problem/problem.ts";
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

/**
 * A ray may owe its place in a cone to its error where the boundary is flat, as it does when the
 * solutions are as large as exp 100. It keeps its gain, so nothing else gives it away. This gives the
 * side that it rules out without those constraints, if there are any.
 */
export function withoutFlatCones(problem: Problem, point: Point, ray: Ray, error: number) {
  const { blocks, entries } = problem;
  const [cones, matrix] = ray === "X-ray" ? [blocks, point.X] : [dualBlocks(blocks), point.Y];
  const { offsets } = new Packing(blocks);
  const [share, size] = [Math.sqrt(error), largestMagnitude(matrix)];
  const isFlat = cones.map((cone, k) => {
    const [small, large] = kindOf(cone).flatSizes?.(matrix.subarray(offsets[k])) ?? [0, 0];
    return large > share * size && small <= share * large;
  });
  if (!isFlat.includes(true)) return undefined;
  const freed = blocks.map((block, k): Block =>
    isFlat[k] ? { kind: "free", order: block.order } : block,
  );
  if (ray === "y-ray") return withoutC({ ...problem, blocks: freed });
  const rest = withNumbers(
    problem,
    (e) => !isFlat[entries.block[e]],
    () => true,
  );
  return withoutB({ ...rest, blocks: freed });
}
