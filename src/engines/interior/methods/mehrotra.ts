import { isSquares } from "../../../cones/kinds.ts";
import type { Model } from "../../../native/addon.ts";
import { Breakdown, type Workspace } from "../../../native/workspace.ts";
import { hasManyCones, type Problem } from "../../../problem/problem.ts";
import type { State } from "../state.ts";
import { correctStep, type Lengths } from "./correctors.ts";
import type { Method, Step } from "./method.ts";

/** Mehrotra's long-step predictor-corrector method. */
export class Mehrotra implements Method {
  readonly name = "mehrotra";
  readonly hasTrajectory = false;

  /**
   * The homogeneous model and a quadratic objective need one step length for both sides. `sparesY` treats the dual residual
   * as the primal one is treated, which hides what is smaller than the tolerance in a block.
   */
  constructor(
    private readonly stepsAlike: boolean,
    private readonly sparesY = false,
  ) {}

  begin(): Step {
    return { report: { alpha: null, shortfall: null } };
  }

  iterate(workspace: Workspace, state: State): Step {
    workspace.factor();
    return this.stepFromFactors(workspace, state);
  }

  stepFromFactors(workspace: Workspace, state: State): Step {
    const shares = {
      primalShare: shareToRemove(state, state.primalError),
      dualShare: this.dualShare(state),
    };

    // The predictor is never taken, so it can be rough.
    workspace.findStep({
      ...shares,
      target: 0,
      secondOrder: false,
      ...harmlessErrors(state, 1, 10),
    });
    const predicted = this.stepLengths(workspace, 1, 0.1);
    const reach = Math.min(predicted.primal, predicted.dual);
    const ratio = workspace.muAfter(predicted.primal, predicted.dual) / state.mu;
    const sigma = Math.min(1, Math.max(0, ratio || 0)) ** Math.max(1, 3 * reach ** 2);

    const [target, allowed] = [sigma * state.mu, harmlessErrors(state, sigma, 1)];
    workspace.findStep({ ...shares, target, secondOrder: true, ...allowed });
    const measure = () => this.stepLengths(workspace, 0.92 + 0.07 * reach, 0.02 - 0.015 * reach);
    return advance(workspace, correctStep(workspace, target, allowed, measure));
  }

  /**
   * A full step makes Y feasible for good, which makes later steps cheaper. So only a residual that
   * has come near the tolerance without one is spared.
   */
  private dualShare(state: State): number {
    const ratio = state.dualError / state.tolerance;
    const isLingering = this.sparesY && ratio < 1e3 && ratio > 1e-4;
    return isLingering ? shareToRemove(state, state.dualError) : 1;
  }

  /** The given fraction of the way to the boundary, and at most a full step. */
  private stepLengths(workspace: Workspace, fraction: number, accuracy: number): Lengths {
    const bounds = workspace.stepBounds(1 / fraction, accuracy);
    const lengthOf = (bound: number) => (bound >= 1 / fraction ? 1 : fraction * bound);
    const [primal, dual] = [lengthOf(bounds.primal), lengthOf(bounds.dual)];
    const common = Math.min(primal, dual);
    return this.stepsAlike ? { primal: common, dual: common } : { primal, dual };
  }
}

export function longSteps({ blocks }: Problem, model: Model): Mehrotra {
  const homogeneous = model === "homogeneous";
  // Among thousands of inequalities, some are nearly always equalities in disguise.
  return new Mehrotra(homogeneous || blocks.some(isSquares), !homogeneous && hasManyCones(blocks));
}

/**
 * Where no feasible X is positive definite, the residual is all that keeps X off the boundary. So
 * it is removed only as far as the tolerance needs, for itself and for its part yᵀr of the gap.
 */
function shareToRemove(state: State, error: number): number {
  const harmlessGap = Math.max(0.3 * state.tolerance * state.gapScale, 0.1 * state.complementarity);
  const residualGap = Math.abs(state.valueGap - state.complementarity);
  const kept = Math.min((0.3 * state.tolerance) / error, harmlessGap / residualGap);
  return kept < 1 ? 1 - kept : 0;
}

/**
 * An error in the primal equation stays in the residual, which need be no further along than the
 * gap will be. It also moves the gap, by ‖y‖ times itself. The same goes for the equalities on y,
 * with the free variables in the place of y.
 */
function harmlessErrors(state: State, sigma: number, slack: number) {
  const shrink = Math.max(sigma, 0.01);
  const needed = Math.max(state.tolerance, 0.01 * shrink * Math.min(1, state.gapError));
  const allowed = (error: number, scale: number, partnerNorm: number) => {
    const harmless = Math.min(needed * scale, state.complementarity / partnerNorm) || 0;
    return slack * 0.1 * Math.max(harmless, 0.1 * error * scale);
  };
  return {
    allowedError: allowed(state.primalError, state.residualScale, state.multiplierNorm),
    allowedFreeError: allowed(state.dualError, state.dualScale, state.freeNorm),
  };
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
