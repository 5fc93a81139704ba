import { isFree } from "../cones/kinds.ts";
import { Posing } from "../conic/pose.ts";
import { programOf } from "../conic/program.ts";
import { EXACTLY, IN_DOUBLES } from "../conic/arithmetic.ts";
import { recover } from "../conic/recover.ts";
import { blockVariables } from "../formats/mat/solution.ts";
import { isCertificate, type ProblemFile } from "../formats/problem-file.ts";
import { PAPER_CONVENTION } from "../problem/convention.ts";
import { splitAll } from "../problem/exact.ts";
import { densePoint } from "../problem/factored-point.ts";
import type { AnyOutcome } from "../problem/outcome.ts";
import { fromLimbs, limbsOf, Packing, type Point } from "../problem/point.ts";
import { inPaperTerms } from "../problem/posed.ts";
import type { Problem } from "../problem/problem.ts";

/** The caller's pair, posed in its cheaper form, and the way back to the caller's X, y and Y. */
export function poseArrays(pair: Problem) {
  const posing = new Posing("arrays", programOf(pair, PAPER_CONVENTION), {
    usual: "dual",
    recognises: "never",
  });
  const { problem, convention } = posing;
  const file: ProblemFile = { format: "arrays", problem, convention, warnings: [] };
  const posed = inPaperTerms(pair);
  const { offsets } = new Packing(pair.blocks);
  const withFreeZeros = (point: Point) => {
    for (const { Y } of limbsOf(point))
      pair.blocks.forEach(
        (block, k) => isFree(block) && Y.fill(0, offsets[k], offsets[k] + block.order),
      );
    return point;
  };
  const inDoubles = (point: Point, isRay: boolean) => {
    const own = recover(posing, point, { isRay, inCones: true }, IN_DOUBLES);
    const [X, y, Y] = [own.x, own.lambda, own.slack].map((part) => Float64Array.from(part));
    return withFreeZeros({ X, y, Y });
  };
  const inFull = (point: Point) => {
    const own = recover(posing, point, { isRay: false, inCones: true }, EXACTLY);
    const [X, y, Y] = [own.x, own.lambda, own.slack].map((part) =>
      splitAll(part.length, limbsOf(point).length, (k) => part[k]),
    );
    return withFreeZeros(fromLimbs(X.map((_, k) => ({ X: X[k], y: y[k], Y: Y[k] }))));
  };
  return {
    file,
    variablesOf: ({ point, result }: AnyOutcome) =>
      blockVariables(posed, inDoubles(densePoint(problem.blocks, point), isCertificate(result))),
    asGiven: (point: Point) => ({
      posed,
      point: point.tails ? inFull(point) : inDoubles(point, false),
    }),
  };
}
