import { eigenvalueCount, hasSpectrum } from "../../../cones/kinds.ts";
import { addon, nativeBlocks } from "../../../native/addon.ts";
import { largestMagnitude } from "../../../problem/problem.ts";
import type { Hypothesis } from "../../../problem/result.ts";
import type { Ending } from "../setup.ts";

/** Ranks cannot be told apart until μ has fallen by this much. */
const LEAST_REDUCTION = 1e-5;

/**
 * Assumption 4.1, from the ranks at the end. Once μ has fallen by the factor ρ, an eigenvalue is
 * near 1 or near ρ if the solution is strictly complementary. Otherwise some are near √ρ.
 */
export function strictComplementarity({
  setup,
  history,
  resume,
}: Ending): Pick<Hypothesis, "status" | "evidence"> {
  const [first, last] = [history[0], history[history.length - 1]];
  const rho = last.mu / first.mu;
  if (!resume || !(rho < LEAST_REDUCTION))
    return { status: "undecided", evidence: "μ has not fallen far enough to tell the ranks." };

  const { blocks } = setup.presolved.problem;
  const inCone = blocks.flatMap((block) =>
    new Array<boolean>(eigenvalueCount(block)).fill(hasSpectrum(block)),
  );
  const n = inCone.filter(Boolean).length;
  const [X, Y] = (["X", "Y"] as const).map((part) => {
    const values = addon()
      .eigenvalues(nativeBlocks(blocks), resume.start[part])
      .filter((_, i) => inCone[i]);
    const typical = (part === "X" ? first.traceX : first.traceY) / n;
    const size = Math.max(typical, largestMagnitude(values) / n);
    return values.map((value) => value / size);
  });
  const rank = (values: Float64Array, power: number) =>
    values.filter((value) => value > rho ** power).length;
  const [rankX, rankY] = [rank(X, 0.3), rank(Y, 0.3)];
  const evidence = `X has rank ${rankX} and Y has rank ${rankY}, of n = ${n}.`;
  if (rankX + rankY === n) return { status: "holds", evidence };
  // A pair that is truly at √ρ is counted on both sides by the looser test.
  const fails = rankX + rankY < n && rank(X, 0.65) + rank(Y, 0.65) > n;
  return { status: fails ? "fails" : "undecided", evidence };
}
