import { fileErrors } from "../problem/convention.ts";
import type { Proof } from "../problem/result.ts";
import { score } from "./dimacs.ts";
import { NO_OBJECTIVES, type Objectives, objectivesOf } from "./objectives.ts";
import { type Claim, prove } from "./proof/prove.ts";
import { rayError } from "./rays.ts";

/** The judgement of a point from any solver. Signs and words are those of the problem's format. */
export interface Check extends Objectives {
  status: "solved" | "primal_infeasible" | "dual_infeasible" | "inaccurate";
  verdict: string;
  dimacs: number[];
  certificateError: number | null;
  tolerance: number;
  proof: Proof;
}

/** A file does not say whether it holds a solution or a ray, so it is judged as each. `within` may cut the proof short. */
export async function check(
  given: Omit<Claim, "kind" | "origin">,
  within = (proving: () => Promise<Proof>) => proving(),
): Promise<Check> {
  const { problem, point, convention, tolerance } = given;
  const scored = score(problem, point, tolerance);
  const { errors, worst } = scored;
  const ray = (worst <= tolerance ? [] : (["X-ray", "y-ray"] as const))
    .map((kind) => ({ kind, error: rayError(problem, point, kind, tolerance) }))
    .filter(({ error }) => error <= tolerance)
    .sort((a, b) => a.error - b.error)
    .at(0);
  const proof = await within(() =>
    prove({ ...given, kind: ray?.kind ?? "solution", origin: "given" }),
  );
  const common = {
    dimacs: fileErrors(convention, errors),
    certificateError: ray?.error ?? null,
    tolerance,
    proof,
  };
  const limit = `the tolerance of ${tolerance.toExponential()}`;
  if (ray) {
    const isPrimal = (ray.kind === "X-ray") === (convention.primal === "y");
    return {
      status: isPrimal ? "primal_infeasible" : "dual_infeasible",
      verdict: `The given point is a certificate, within ${limit}, that the ${isPrimal ? "" : "dual "}problem is infeasible.`,
      ...{ ...NO_OBJECTIVES, ...common },
    };
  }
  return {
    status: worst <= tolerance ? "solved" : "inaccurate",
    verdict:
      worst <= tolerance
        ? `The given point is a solution: its errors are within ${limit}.`
        : `The given point misses ${limit}: its errors reach ${worst.toExponential(3)}, and it is no certificate of infeasibility.`,
    ...{ ...objectivesOf(scored, convention), ...common },
  };
}
