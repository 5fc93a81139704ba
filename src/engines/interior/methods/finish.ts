import { type AllowedErrors, Breakdown, type Workspace } from "../../../native/workspace.ts";
import type { Options, Precision } from "../../../problem/options.ts";
import type { State } from "../state.ts";
import { stepTowardsCentre } from "./centring.ts";
import type { Method, Step } from "./method.ts";
import { Superlinear } from "./superlinear.ts";

/** The least error that a step in each precision aims for. */
const FLOOR: Record<Precision, number> = {
  double: 1e-12,
  "double-double": 1e-28,
  "quad-double": 1e-56,
};
/** The share of a step's own aim that the errors in its equations may reach. */
const HARMLESS = 1e-4;
const CENTRING_MARGIN = 0.3;

/**
 * Algorithm 4.1, from the end of a run of long steps. Its centring steps are iterations of their
 * own, no step aims for more digits than the precision holds, and the last has no corrector.
 */
export class Finish implements Method {
  readonly name = "superlinear";
  readonly hasTrajectory = true;
  private readonly paper: Superlinear;
  /** These are of the last step. */
  private centrality = Infinity;
  private shortfall = 1;
  private precision: Precision = "double";

  constructor(private readonly options: Options) {
    this.paper = new Superlinear(options);
  }

  begin(workspace: Workspace): Step {
    return this.noted(this.paper.startOf(workspace));
  }

  iterate(workspace: Workspace, state: State, precision: Precision): Step {
    this.precision = precision;
    const isCentred = this.centrality <= this.options.beta1;
    const step = isCentred ? this.advance(workspace, state) : this.centre(workspace, state);
    // The errors fall as μ does, unless rounding has added to them.
    const { mu, primalResidual, givenPrimalResidual, valueGap } = workspace.measure();
    const residual = Math.max(primalResidual, givenPrimalResidual) / state.residualScale;
    const error = Math.max(residual, Math.abs(valueGap) / state.gapScale);
    const isPolluted = error > (1.5 * state.worstError * mu) / state.mu;
    return this.noted({
      ...step,
      spoiled: step.spoiled || (isPolluted && precision !== "quad-double"),
    });
  }

  /** An error stays in the residual, and moves the gap by ‖y‖ times itself. Double has none to spare. */
  private harmlessErrors(state: State, share: number): AllowedErrors {
    const part = this.precision === "double" ? 0 : HARMLESS * share;
    const allowed = (scale: number, partnerNorm: number) =>
      part * Math.min(state.worstError * scale, state.mu / partnerNorm);
    return {
      allowedError: allowed(state.residualScale, state.multiplierNorm),
      allowedFreeError: allowed(state.dualScale, state.freeNorm),
    };
  }

  private noted(step: Step): Step {
    this.centrality = step.report.centrality ?? Infinity;
    return step;
  }

  private centre(workspace: Workspace, state: State): Step {
    const allowed = this.harmlessErrors(state, 1);
    const alpha = stepTowardsCentre(workspace, state.mu, CENTRING_MARGIN, allowed);
    return { report: { ...this.paper.startOf(workspace).report, alpha, shortfall: 1 - alpha } };
  }

  private advance(workspace: Workspace, state: State): Step {
    const { worstError, tolerance } = state;
    const [least, enough] = [FLOOR[this.precision] / worstError, (0.5 * tolerance) / worstError];
    const requireDigitsFor = (shortfall: number) => {
      if (Math.max(shortfall, enough) < least && this.precision !== "quad-double")
        throw new Breakdown("the next step needs more digits");
    };
    // Steps only get longer, so this can spare a factorisation.
    requireDigitsFor(this.shortfall);
    const predictor = this.paper.findPredictor(
      workspace,
      this.harmlessErrors(state, Math.max(worstError, 2 * enough)),
    );
    requireDigitsFor(predictor.shortfall);
    // (33) allows any step up to α₂, so one that ends the run is taken.
    const canEnd = enough > Math.max(predictor.band.shortfall2, least);
    const wanted = canEnd ? Math.min(predictor.shortfall, enough) : predictor.shortfall;
    const shortfall = (this.shortfall = Math.max(wanted, Math.min(least, enough)));
    const corrector = shortfall > enough ? this.harmlessErrors(state, shortfall) : undefined;
    return this.paper.take(workspace, state.mu, { ...predictor, shortfall }, corrector);
  }
}
