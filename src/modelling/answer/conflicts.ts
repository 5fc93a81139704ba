import type { Conflict } from "../../problem/findings.ts";
import { largestCoefficient, termsOf } from "../arrays/linear.ts";
import { forEachEntry } from "../cones.ts";
import { Formulation } from "../formulation.ts";
import { isSmall } from "./feasibility.ts";
import type { Session, Solve } from "./session.ts";

/** A smaller share than this is what an interior-point method leaves on an unused constraint. */
const NEGLIGIBLE = 1e-6;
const MOST_TO_NARROW = 24;

/** Each constraint's part in a certificate: its multipliers, times the size of its data. */
function sharesOf({ formulation, point }: Solve): number[] {
  const multipliersOf = formulation.multipliersAt(point);
  const weights = formulation.program.constraints.map((constraint) => {
    const multipliers = multipliersOf(constraint);
    const whole = constraint.kind === "matrix" ? largestCoefficient(constraint.entries) : 0;
    let [weight, k] = [0, 0];
    forEachEntry(constraint, (entry, i, j) => {
      const multiplier = multipliers[k++];
      if (i !== j || multiplier === 0) return;
      const size = whole || largestCoefficient([entry]) || Math.abs(termsOf(entry).constant) || 1;
      weight += Math.abs(multiplier) * size;
    });
    return weight;
  });
  const total = weights.reduce((sum, weight) => sum + weight, 0) || 1;
  return weights.map((weight) => weight / total);
}

/**
 * An interior-point certificate leans on every constraint that it can. For a small model this
 * drops each in turn, and keeps it out if the rest still conflict.
 */
export async function narrowConflict(session: Session, solve: Solve) {
  const { program } = solve.formulation;
  const shares = sharesOf(solve);
  const narrows = isSmall(solve.formulation) && shares.length <= MOST_TO_NARROW;
  const candidates = narrows ? [...shares.keys()].sort((a, b) => shares[a] - shares[b]) : [];
  let [best, kept] = [solve, program.constraints];
  const needed = new Set<number>();
  for (const k of candidates) {
    if (kept.length === 1 || session.interruption) break;
    const rest = kept.filter((constraint) => constraint !== program.constraints[k]);
    const formulation = new Formulation(program, rest);
    const attempt = await session.check(formulation);
    const isAsFirm = !attempt.caveat || attempt.caveat === solve.caveat;
    if (attempt.result.status === "primal_infeasible" && isAsFirm) [best, kept] = [attempt, rest];
    else needed.add(k);
  }
  const conflicts = sharesOf(best).flatMap((share, k): Conflict[] => {
    const { line, text, context } = program.constraints[k];
    return needed.has(k) || share > NEGLIGIBLE
      ? [{ constraint: k, line, text, context, share }]
      : [];
  });
  return { best, conflicts };
}
