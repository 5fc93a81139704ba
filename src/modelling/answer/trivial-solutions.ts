import { type Affine, largestCoefficient, termsOf, weightedSum } from "../arrays/linear.ts";
import { type Cone, forEachEntry, nonnegativeCone } from "../cones.ts";
import { isHomogeneous } from "../formulation.ts";
import { type Program, withAtoms } from "../program.ts";
import { decide } from "./feasibility.ts";
import { holdsStrictly } from "./margins.ts";
import type { Session } from "./session.ts";

const REMEDY = "Write the inequalities with < and > to ask for more.";

/**
 * Zero meets any non-strict model without constant terms, so that `solved` may say nothing, as with
 * P ⪰ 0 and AᵀP + PA ⪯ 0 for an unstable A. Gives a warning for such a model.
 */
export async function trivialityWarning(
  session: Session,
  program: Program,
  x: Float64Array,
): Promise<string | undefined> {
  const { constraints } = program;
  const { cones } = withAtoms(program, constraints, 0);
  const inequalities = constraints.filter(({ kind }) => kind !== "equality");
  if (inequalities.length === 0 || cones.some(({ strict }) => strict) || !isHomogeneous(cones))
    return undefined;
  const strictly = constraints.map((cone) => ({ ...cone, strict: cone.kind !== "equality" }));
  const hasEqualities = inequalities.length < constraints.length;
  if (!hasEqualities && holdsStrictly(program, strictly, x)) return undefined;

  session.announce("Checking for a solution other than zero");
  if ((await decide(session, program, strictly)).answer !== "infeasible") return undefined;
  const nonzero = await decide(session, program, [
    ...constraints,
    someTraceIsPositive(inequalities),
  ]);
  return nonzero.answer === "infeasible" && vanishesOnlyAtZero(cones)
    ? `The only solution is zero, which meets any non-strict model without constant terms, and so proves nothing. ${REMEDY}`
    : `Zero meets this model, and no solution meets its inequalities strictly, so that a solution may prove nothing. ${REMEDY}`;
}

function someTraceIsPositive(cones: Cone[]): Cone {
  const terms: [entry: Affine, weight: number][] = [];
  for (const cone of cones) {
    const weight = 1 / (largestCoefficient(cone.entries) || 1);
    forEachEntry(cone, (entry, i, j) => i === j && terms.push([entry, weight]));
  }
  const trace = weightedSum(
    terms.length,
    (k) => terms[k][0],
    (k) => terms[k][1],
  );
  return { ...nonnegativeCone([trace]), strict: true };
}

/** Enough to be sure: each unknown is some entry all by itself, as in P ⪰ 0. */
function vanishesOnlyAtZero(cones: Cone[]): boolean {
  const terms = cones.flatMap(({ entries }) => entries.map((entry) => termsOf(entry).unknowns));
  const alone = new Set(terms.flatMap((unknowns) => (unknowns.length === 1 ? unknowns : [])));
  return terms.every((unknowns) => unknowns.every((unknown) => alone.has(unknown)));
}
