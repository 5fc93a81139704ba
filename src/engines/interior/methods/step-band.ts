import type { Deviation } from "../../../native/workspace.ts";
import type { StepRule } from "../../../problem/options.ts";

/** The band α₁ ≤ ᾱ ≤ α₂ of (33), held as 1 − α because both ends tend to 1. */
export interface Band {
  shortfall1: number;
  shortfall2: number;
}

export function stepBand({ delta, quartic }: Deviation, beta1: number, beta2: number): Band {
  // (34) is α₁ = 2 / (√(1 + z) + 1).
  const z = (4 * delta) / (beta2 - beta1);
  // With u = (1 − α) / α, the step is in N(β₂, (1 − α)μ) where Σ quartic[k] uᵏ ≤ β₂² u² (1 + u)².
  const excess = quartic.map((coefficient, k) => coefficient - beta2 ** 2 * [0, 0, 1, 2, 1][k]);
  const u = positiveRoots(excess).at(-1) ?? 0;
  return { shortfall1: z / (Math.sqrt(1 + z) + 1) ** 2, shortfall2: u / (1 + u) };
}

/**
 * Always taking α₂ can leave μₖ₊₁/μₖ stuck near 1e-3, so `auto` gives it up once it reaches 0.99.
 * The theory that gives α₁ ≤ α₂ leaves out AHO, so no rule goes past α₂.
 */
export function chooseShortfall({ shortfall1, shortfall2 }: Band, rule: StepRule): number {
  const longest = rule === "longest" || (rule === "auto" && shortfall2 > 0.01);
  return longest ? shortfall2 : Math.max(shortfall1, shortfall2);
}

const SMALLEST_ROOT = 1e-100;
const LARGEST_ROOT = 1e30;

/** Ascending. A polynomial is monotone between the roots of its derivative. */
function positiveRoots(coefficients: number[]): number[] {
  if (coefficients.length < 2) return [];
  const isPositive = (x: number) => coefficients.reduceRight((sum, c) => sum * x + c) > 0;
  const turns = positiveRoots(coefficients.slice(1).map((c, k) => c * (k + 1)));
  const ends = [SMALLEST_ROOT, ...turns, LARGEST_ROOT];
  const roots = [];
  for (let k = 1; k < ends.length; k++) {
    let [low, high] = [ends[k - 1], ends[k]];
    if (isPositive(low) === isPositive(high)) continue;
    for (let halving = 0; halving < 64; halving++) {
      const middle = Math.sqrt(low * high);
      if (isPositive(middle) === isPositive(low)) low = middle;
      else high = middle;
    }
    roots.push(high);
  }
  return roots;
}
