import { Breakdown, type Workspace } from "../../native/workspace.ts";
import type { Precision } from "../../problem/options.ts";
import { EPSILON } from "../escalation.ts";
import type { State } from "../state.ts";
import { stepTowardsCentre } from "./centring.ts";
import type { Step } from "./method.ts";
import { Superlinear } from "./superlinear.ts";

/** The least error that a step can aim for is this many roundings. */
const ROUNDINGS = Number(process.env.RND ?? 1e4);

/**
 * Algorithm 4.1, from the end of a run of long steps. Its centring steps are iterations of their
 * own, no step aims for more digits than the precision holds, and the last has no corrector.
 */
export class Finish extends Superlinear {
  /** Of the iterate, which each step measures for its report. */
  private centrality = Infinity;

  override begin(workspace: Workspace): Step {
    const step = this.startOf(workspace);
    this.centrality = step.report.centrality ?? Infinity;
    return step;
  }

  override iterate(workspace: Workspace, state: State, precision: Precision): Step {
    const step =
      this.centrality > this.options.beta1
        ? this.centre(workspace, state)
        : this.advance(workspace, state, precision);
    this.centrality = step.report.centrality ?? Infinity;
    return step;
  }

  private centre(workspace: Workspace, { mu }: State): Step {
    const alpha = stepTowardsCentre(workspace, mu, Number(process.env.MARG ?? 0.3));
    return { report: { ...this.startOf(workspace).report, alpha, shortfall: 1 - alpha } };
  }

  private advance(workspace: Workspace, state: State, precision: Precision): Step {
    const { worstError, tolerance } = state;
    const least = (ROUNDINGS * EPSILON[precision]) / worstError;
    const enough = (0.5 * tolerance) / worstError;
    const requireDigitsFor = (shortfall: number) => {
      if (Math.max(shortfall, enough) < least && precision !== "quad-double")
        throw new Breakdown("the next step needs more digits");
    };
    requireDigitsFor(this.lastShortfall);
    const predictor = this.findPredictor(workspace);
    requireDigitsFor(predictor.shortfall);
    const shortfall = (this.lastShortfall = Math.max(predictor.shortfall, Math.min(least, 0.5)));
    return this.take(workspace, state, { ...predictor, shortfall }, shortfall > enough);
  }

  private lastShortfall = 1;
}
