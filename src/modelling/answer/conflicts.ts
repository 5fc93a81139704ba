import { isMatrix } from "../../cones/kinds.ts";
import type { Conflict } from "../../problem/findings.ts";
import { largestCoefficient, termsOf } from "../arrays/linear.ts";
import { forEachEntry } from "../cones.ts";
import { Formulation } from "../formulation.ts";
import type { Constraint } from "../program.ts";
import { narrow } from "./narrow.ts";
import type { Session, Solve } from "./session.ts";

/** A smaller share than this is what an interior-point method leaves on an unused constraint. */
const NEGLIGIBLE = 1e-6;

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

/** By share, but with the lines taking turns, so that `P > 0` is tried before a second pass of some loop. */
function likeliestFirst(constraints: Constraint[], shares: number[]): number[] {
  const byShare = [...shares.keys()].sort((a, b) => shares[b] - shares[a]);
  const [turns, counts] = [new Map<number, number>(), new Map<number, number>()];
  for (const k of byShare) {
    const { line } = constraints[k];
    counts.set(line, (counts.get(line) ?? 0) + 1);
    turns.set(k, shares[k] > NEGLIGIBLE ? (counts.get(line) ?? 0) : shares.length);
  }
  return byShare.sort((a, b) => (turns.get(a) ?? 0) - (turns.get(b) ?? 0));
}

/** About the flops of one iteration, and what any solve costs besides. */
function costOf({ problem }: Formulation): number {
  const m = problem.b.length;
  const cubes = problem.blocks.map(({ kind, order }) => (isMatrix({ kind }) ? order ** 3 : order));
  const dense = cubes.reduce((sum, cube) => sum + 20 * cube, m ** 3 / 3);
  return dense + 1000 * m + 2e6;
}

/** Narrowing may cost this many times the solve itself, or else this much, which is some seconds. */
const [MOST_RELATIVE_COST, MOST_COST] = [10, 1e10];

export interface Narrowed {
  /** The solve of the constraints that are left. */
  best: Solve;
  conflicts: Conflict[];
  /** Whether each of them was tried without. */
  isComplete: boolean;
}

/** Narrows an infeasible solve, as far as its budget and the time limit allow. */
export async function narrowConflict(session: Session, solve: Solve): Promise<Narrowed> {
  const { program } = solve.formulation;
  const shares = sharesOf(solve);
  let best = solve;
  let budget = program.isAside
    ? 0
    : Math.max(MOST_COST, MOST_RELATIVE_COST * costOf(solve.formulation));
  let isComplete = true;

  const kept = await narrow(likeliestFirst(program.constraints, shares), async (members) => {
    isComplete &&= budget > 0 && !session.interruption;
    if (!isComplete) return undefined;
    const cones = members.toSorted((a, b) => a - b).map((k) => program.constraints[k]);
    const formulation = new Formulation(program, cones);
    budget -= costOf(formulation);
    const attempt = await session.check(formulation);
    const isAsFirm = !attempt.caveat || attempt.caveat === solve.caveat;
    if (attempt.result.status !== "primal_infeasible" || !isAsFirm) return false;
    best = attempt;
    return true;
  });
  const finalShares = sharesOf(best);
  const conflicts = kept
    .filter((k) => isComplete || finalShares[k] > NEGLIGIBLE)
    .sort((a, b) => a - b)
    .map((k): Conflict => {
      const { line, text, context } = program.constraints[k];
      return { constraint: k, line, text, context, share: finalShares[k] };
    });
  return { best, conflicts, isComplete };
}
