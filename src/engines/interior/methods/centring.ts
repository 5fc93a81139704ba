import { type AllowedErrors, Breakdown, type Workspace } from "../../../native/workspace.ts";

const MOST_CENTRING_STEPS = 200;

export const TO_ROUNDING: AllowedErrors = { allowedError: 0 };

/**
 * A Newton step towards XY = target × I that leaves the residuals as they are. It is a full step,
 * or with a `margin` stops that fraction short of the boundary. Returns its length.
 */
export function stepTowardsCentre(
  workspace: Workspace,
  target: number,
  margin: number,
  allowed = TO_ROUNDING,
): number {
  workspace.factor();
  workspace.findStep({ target, primalShare: 0, dualShare: 0, secondOrder: false, ...allowed });
  let alpha = 1;
  if (margin > 0) {
    const { primal, dual } = workspace.stepBounds(1 / (1 - margin), 0.01);
    alpha = Math.min(1, (1 - margin) * Math.min(primal, dual));
  }
  if (!workspace.move(1 - alpha, 1 - alpha))
    throw new Breakdown("a centring step leaves the cones");
  return alpha;
}

/** Brings the iterate into N(β, μ) without changing μ, and returns how many steps that took. */
export function centre(workspace: Workspace, beta: number): number {
  const { mu } = workspace.measure();
  for (let steps = 0; steps < MOST_CENTRING_STEPS; steps++) {
    if (workspace.centrality() <= beta) return steps;
    stepTowardsCentre(workspace, mu, 0.3);
  }
  throw new Breakdown("the start could not be centred");
}
