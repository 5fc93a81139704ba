import { Breakdown, type Workspace } from "../../native/workspace.ts";
import type { Method, Step } from "./method.ts";
import type { State } from "../state.ts";

interface Lengths {
  primal: number;
  dual: number;
}

/** Mehrotra's long-step predictor-corrector method. */
export class Mehrotra implements Method {
  readonly name = "mehrotra";
  readonly hasTrajectory = false;

  /** The homogeneous model needs one step length for both sides. */
  constructor(private readonly homogeneous: boolean) {}

  begin(): Step {
    return { report: { alpha: null, shortfall: null } };
  }

  iterate(workspace: Workspace, state: State): Step {
    workspace.factor();
    return this.stepFromFactors(workspace, state);
  }

  stepFromFactors(workspace: Workspace, state: State): Step {
    const shares = { primalShare: primalShare(state), dualShare: 1 };

    // The predictor is never taken, so it can be rough.
    workspace.findStep({
      ...shares,
      target: 0,
      secondOrder: false,
      allowedError: 10 * harmlessError(state, 1),
    });
    const predicted = this.stepLengths(workspace, 1, 0.1);
    const reach = Math.min(predicted.primal, predicted.dual);
    const ratio = workspace.muAfter(predicted.primal, predicted.dual) / state.mu;
    const sigma = Math.min(1, Math.max(0, ratio || 0)) ** Math.max(1, 3 * reach ** 2);

    workspace.findStep({
      ...shares,
      target: sigma * state.mu,
      secondOrder: true,
      allowedError: harmlessError(state, sigma),
    });
    return advance(
      workspace,
      this.stepLengths(workspace, 0.92 + 0.07 * reach, 0.02 - 0.015 * reach),
    );
  }

  /** The given fraction of the way to the boundary, and at most a full step. */
  private stepLengths(workspace: Workspace, fraction: number, accuracy: number): Lengths {
    const bounds = workspace.stepBounds(1 / fraction, accuracy);
    const lengthOf = (bound: number) => (bound >= 1 / fraction ? 1 : fraction * bound);
    const [primal, dual] = [lengthOf(bounds.primal), lengthOf(bounds.dual)];
    const common = Math.min(primal, dual);
    return this.homogeneous ? { primal: common, dual: common } : { primal, dual };
  }
}

/**
 * Where no feasible X is positive definite, the residual is all that keeps X off the boundary. So
 * it is removed only as far as the tolerance needs, for itself and for its part yᵀr of the gap.
 */
function primalShare(state: State): number {
  const harmlessGap = Math.max(0.3 * state.tolerance * state.gapScale, 0.1 * state.complementarity);
  const residualGap = Math.abs(state.valueGap - state.complementarity);
  const kept = Math.min((0.3 * state.tolerance) / state.primalError, harmlessGap / residualGap);
  return kept < 1 ? 1 - kept : 0;
}

/**
 * An error in the primal equation stays in the residual, which need be no further along than the
 * gap will be. It also moves the gap, by ‖y‖ times itself.
 */
function harmlessError(state: State, sigma: number): number {
  const shrink = Math.max(sigma, 0.01);
  const needed = Math.max(state.tolerance, 0.01 * shrink * Math.min(1, state.gapError));
  const harmless =
    Math.min(needed * state.residualScale, state.complementarity / state.multiplierNorm) || 0;
  return 0.1 * Math.max(harmless, 0.1 * state.primalError * state.residualScale);
}

/** The bounds are estimates, so a step that turns out to leave the cones is shortened. */
function advance(workspace: Workspace, lengths: Lengths): Step {
  for (const cut of [1, 0.9, 0.7, 0.4, 0.1]) {
    const [primal, dual] = [cut * lengths.primal, cut * lengths.dual];
    if (!workspace.move(1 - primal, 1 - dual)) continue;
    const alpha = Math.min(primal, dual);
    return { report: { alpha, shortfall: 1 - alpha } };
  }
  throw new Breakdown("no step stays inside the cones");
}
