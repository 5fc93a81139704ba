import { fromLimbs, limbsOf, type Point } from "../problem/point.ts";
import { errorScales, largestMagnitude } from "../problem/problem.ts";
import { asEquations, type Sdlcp } from "../problem/sdlcp.ts";
import type { examine } from "../engines/answer.ts";
import { evaluate } from "../verify/arithmetic.ts";
import { asWritten } from "./scaling.ts";

/**
 * Judges a point on the SDLCP's own data. In the places of the DIMACS errors stand the residual of
 * (13), how far X and Y are outside the cone, and Tr(XY).
 */
export function judgeOf(sdlcp: Sdlcp): typeof examine {
  const equations = asWritten(asEquations(sdlcp));
  const scale = errorScales(equations).b;
  return (presolved, reduced, _, tolerance) => {
    const point = presolved.restore(reduced, { kind: "solution", tolerance });
    const size = Math.max(1, largestMagnitude(point.X), largestMagnitude(point.Y));
    const evaluation = evaluate(equations, doubled(point, sdlcp.q.length), 1, tolerance / size);
    const errors = [
      ...[evaluation.primalResidual() / scale, evaluation.violation("X") / scale],
      ...[0, 0, 0, evaluation.complementarity() / 2],
    ];
    const worst = Math.max(...errors.map(Math.abs));
    const score = { primalValue: 0, dualValue: 0, errors, worst };
    return { kind: "solution", point, score, error: worst, holds: worst <= tolerance };
  };
}

/** diag(X, Y), and diag(Y, X) as its partner. */
function doubled(point: Point, count: number): Point {
  return fromLimbs(
    limbsOf(point).map(({ X, Y }) => ({
      X: Float64Array.of(...X, ...Y),
      y: new Float64Array(count),
      Y: Float64Array.of(...Y, ...X),
    })),
  );
}
