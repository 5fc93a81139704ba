import { nonsymmetricPart } from "../../cones/kinds.ts";
import type { Proof } from "../../problem/result.ts";
import { type Formulation, isHomogeneous } from "../formulation.ts";
import { withAtoms } from "../program.ts";

const SCOPE = "The proof is for the model's data as evaluated in double precision.";

/** What the solver proved of the problem that it was given, restated as far as it holds for the model. */
export async function proofForModel(
  proof: Proof,
  { program, problem, convention }: Formulation,
): Promise<Proof> {
  // Then it says only why nothing was proven.
  if (nonsymmetricPart(problem.blocks)) return proof;
  if (program.unknowns.approximatesLogarithms) {
    const { nothingProven } = await import("../../verify/proof/prove.ts");
    return nothingProven("the model's logarithms are approximated");
  }
  const { objective, goal, bisection, constraints } = program;
  const isStrict = constraints.some(({ strict }) => strict);
  // A bound on the side of the feasible points needs one that meets the constraints as written.
  const [reached, beyond] = objective?.maximize
    ? (["lower", "upper"] as const)
    : (["upper", "lower"] as const);
  // Without a goal the problem minimises zero, and has the strict inequalities' margins built in.
  const witnessed = goal ? reached : "upper";
  const needsInterior = isStrict && goal !== undefined;
  const isFeasible = needsInterior ? proof.primalStrictlyFeasible : proof[witnessed] !== null;
  const bounds = { ...proof, lower: null, upper: null, lowerText: null, upperText: null } as Proof;
  for (const end of goal ? [beyond, ...(isFeasible ? [reached] : [])] : [])
    [bounds[end], bounds[`${end}Text`]] = [proof[end], proof[`${end}Text`]];
  if (!goal && bisection && isFeasible) {
    bounds[reached] = objective?.value as number;
    bounds[`${reached}Text`] = String(bounds[reached]);
  }

  const unproven: Proof["unproven"] = {};
  const gaps = ["infeasibility", witnessed, goal && beyond, needsInterior && "strictness"] as const;
  for (const gap of gaps) if (gap && proof.unproven[gap]) unproven[gap] = proof.unproven[gap];
  if (bisection && isFeasible)
    unproven[beyond] = `Not proven: that no better ${bisection.name} is feasible.`;

  // Otherwise the variables that are reported are X, or y rescaled or moved inwards.
  const reportsY =
    convention.primal === "y" &&
    (!isStrict || (!goal && isHomogeneous(withAtoms(program, constraints, 0).cones)));
  const solutionStrictlyFeasible = reportsY ? proof.solutionStrictlyFeasible : null;
  const where = bisection ? ` at ${bisection.name} = ${bisection.value}` : "";
  const how = proof.primalStrictlyFeasible
    ? ", the inequalities strictly"
    : isStrict
      ? ", the strict ones strictly"
      : "";
  const proven = [
    isFeasible && `Proven: the constraints can be met${where}${how}.`,
    solutionStrictlyFeasible && "Proven: the variables found meet the inequalities strictly.",
    proof.primalInfeasible && `Proven: the constraints cannot be met${where}.`,
    bounds.lower !== null && `Proven: the optimum is at least ${bounds.lowerText}.`,
    bounds.upper !== null && `Proven: the optimum is at most ${bounds.upperText}.`,
    goal &&
      proof.dualInfeasible &&
      "Proven: if the constraints can be met, the objective is unbounded.",
  ].filter((statement) => typeof statement === "string");
  return {
    ...{ ...bounds, solutionStrictlyFeasible, unproven },
    dualStrictlyFeasible: goal ? proof.dualStrictlyFeasible : null,
    statements: [...proven, ...Object.values(unproven), ...(proven.length > 0 ? [SCOPE] : [])],
  };
}
