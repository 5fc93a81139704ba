import { isFree } from "../cones/kinds.ts";
import { Posing } from "../conic/pose.ts";
import { programOf } from "../conic/program.ts";
import { IN_DOUBLES, recover } from "../conic/recover.ts";
import { blockVariables } from "../formats/mat/solution.ts";
import { isCertificate, type ProblemFile } from "../formats/problem-file.ts";
import { PAPER_CONVENTION } from "../problem/convention.ts";
import type { Outcome } from "../problem/outcome.ts";
import { Packing } from "../problem/point.ts";
import { inPaperTerms } from "../problem/posed.ts";
import type { Problem } from "../problem/problem.ts";

/** The caller's pair, posed in its cheaper form, and the way back to the caller's X, y and Y. */
export function poseArrays(pair: Problem) {
  const posing = new Posing("arrays", programOf(pair, PAPER_CONVENTION), { usual: "dual" });
  const { problem, convention } = posing;
  const file: ProblemFile = { format: "arrays", problem, convention, warnings: [] };
  const variablesOf = ({ point, result }: Outcome) => {
    const own = recover(posing, point, { isRay: isCertificate(result), inCones: true }, IN_DOUBLES);
    const [X, y, Y] = [own.x, own.lambda, own.slack].map((part) => Float64Array.from(part));
    const { offsets } = new Packing(pair.blocks);
    pair.blocks.forEach(
      (block, k) => isFree(block) && Y.fill(0, offsets[k], offsets[k] + block.order),
    );
    return blockVariables(inPaperTerms(pair), { X, y, Y });
  };
  return { file, variablesOf };
}
