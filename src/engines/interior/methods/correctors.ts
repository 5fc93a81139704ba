import type { AllowedErrors, Workspace } from "../../../native/workspace.ts";

export interface Lengths {
  primal: number;
  dual: number;
}

/** The share of the iterations that each correction in turn saves, where steps go half the way. */
const SAVINGS = [0.24, 0.1];
/** The products that count as central, over their mean. */
const BAND = { low: 0.5, high: 3 };
const WEIGHTS = [1, 0.5];

/**
 * Lengthens the step by centrality correctors (Gondzio, 1996), weighted as by Colombo and Gondzio
 * (2008), for as long as one should save more than it costs. `measure` gives the step's lengths.
 */
export function correctStep(
  workspace: Workspace,
  target: number,
  allowed: AllowedErrors,
  measure: () => Lengths,
): Lengths {
  const plain = measure();
  let lengths = plain;
  for (const saving of SAVINGS) {
    const shortfall = 1 - Math.min(lengths.primal, lengths.dual);
    if (!(workspace.correctionCost() < saving * Math.sqrt(2 * shortfall))) break;
    const [primal, dual] = [lengths.primal, lengths.dual].map((a) => Math.min(1, 1.3 * a + 0.2));
    const mu = Math.max(target, workspace.muAfter(primal, dual));
    if (!(mu > 0 && mu < Infinity)) break;
    workspace.findCorrection({ primal, dual, low: BAND.low * mu, high: BAND.high * mu });
    const before = lengths;
    lengths = addBestMultiple(workspace, lengths, measure);
    if (lengths.primal + lengths.dual < 1.02 * (before.primal + before.dual)) break;
  }
  if (lengths === plain) return plain;
  workspace.refineStep(allowed);
  return measure();
}

/** Each side takes the weight that gives it the longest step. */
function addBestMultiple(workspace: Workspace, plain: Lengths, measure: () => Lengths): Lengths {
  const best = { ...plain };
  const chosen = { primal: 0, dual: 0 };
  let added = 0;
  for (const weight of WEIGHTS) {
    workspace.addCorrection(weight - added, weight - added);
    added = weight;
    const lengths = measure();
    for (const side of ["primal", "dual"] as const)
      if (lengths[side] > best[side] || (lengths[side] === 1 && chosen[side] === 0))
        [best[side], chosen[side]] = [lengths[side], weight];
  }
  workspace.addCorrection(chosen.primal - added, chosen.dual - added);
  return best;
}
