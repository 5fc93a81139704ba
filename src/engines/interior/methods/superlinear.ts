import {
  openWorkspace,
  readStart,
  type Start,
  type WorkspaceSetup,
} from "../../../native/open-workspace.ts";
import {
  type AllowedErrors,
  Breakdown,
  isBreakdown,
  type Workspace,
} from "../../../native/workspace.ts";
import { InputError } from "../../../problem/input-error.ts";
import type { Options } from "../../../problem/options.ts";
import type { State } from "../state.ts";
import { centre, stepTowardsCentre, TO_ROUNDING } from "./centring.ts";
import type { Method, Step } from "./method.ts";
import { type Band, chooseShortfall, stepBand } from "./step-band.ts";

/** Rounding has taken over once μ₊ is this far, relatively, from (1 − ᾱ)μ. */
const LARGEST_DRIFT = 1e-3;

interface Predictor {
  band: Band;
  delta: number;
  /** 1 − ᾱ */
  shortfall: number;
}

/** Algorithm 4.1 of the paper. On the workspace of an SDLCP, the same steps are Algorithm 4.2. */
export class Superlinear implements Method {
  readonly name = "superlinear";
  readonly hasTrajectory = true;
  /** How many steps it took to bring a given start into N(β₁, μ₀). */
  centringSteps = 0;

  /** In the homogeneous model ⟨ΔX, ΔY⟩ = 0. In a general SDLCP it may be positive, and add to μ₊. */
  constructor(
    private readonly options: Pick<Options, "beta1" | "beta2" | "step" | "correctors">,
    private readonly hasOrthogonalSteps = true,
  ) {}

  /**
   * Brings a user's start into N(β₁, μ₀). NT does this for every direction, so that all begin from
   * one point, and since AHO's step need not exist far from the central path.
   */
  centred(setup: Omit<WorkspaceSetup, "direction">): Start {
    const workspace = openWorkspace({ ...setup, direction: "nt" });
    try {
      this.centringSteps = centre(workspace, this.options.beta1);
      return this.centringSteps > 0 ? readStart(workspace) : setup.start;
    } catch (error) {
      if (!isBreakdown(error)) throw error;
      throw new InputError("the start cannot be used: it is too near the boundary to be centred");
    } finally {
      workspace.dispose();
    }
  }

  begin(workspace: Workspace): Step {
    // After a change of precision, rounding may have left the iterate outside the neighbourhood.
    centre(workspace, this.options.beta1);
    return this.startOf(workspace);
  }

  iterate(workspace: Workspace, { mu }: State): Step {
    return this.take(workspace, mu, this.findPredictor(workspace, TO_ROUNDING), TO_ROUNDING);
  }

  /** The report of an iterate that no predictor has led to. */
  startOf(workspace: Workspace): Step {
    const band = { alpha1: null, alpha2: null, shortfall1: null, shortfall2: null, delta: null };
    return {
      report: { alpha: null, shortfall: null, ...band, centrality: workspace.centrality() },
    };
  }

  /** (a3): σ = 0, and the residuals as right-hand sides. */
  findPredictor(workspace: Workspace, allowed: AllowedErrors): Predictor {
    const { beta1, beta2, step } = this.options;
    workspace.factor();
    workspace.findStep({
      target: 0,
      primalShare: 1,
      dualShare: 1,
      secondOrder: false,
      ...allowed,
    });
    const deviation = workspace.deviation();
    const band = stepBand(deviation, beta1, beta2);
    return { band, delta: deviation.delta, shortfall: chooseShortfall(band, step) };
  }

  /** The predictor step and, given its allowed errors, (a4): a corrector linearised where that lands. */
  take(
    workspace: Workspace,
    mu: number,
    { band, delta, shortfall: prescribed }: Predictor,
    corrector?: AllowedErrors,
  ): Step {
    const { beta1, beta2 } = this.options;
    const shortfall = predict(workspace, prescribed);
    const isWhole = !corrector || this.correct(workspace, shortfall * mu, corrector);

    const centrality = workspace.centrality();
    const drift = workspace.measure().mu / (prescribed * mu) - 1;
    const isOnCourse =
      drift >= -LARGEST_DRIFT && drift <= (this.hasOrthogonalSteps ? LARGEST_DRIFT : beta1);
    return {
      report: {
        ...{ alpha: 1 - shortfall, alpha1: 1 - band.shortfall1, alpha2: 1 - band.shortfall2 },
        ...{ shortfall, ...band, delta, centrality },
      },
      spoiled: !isWhole || !(centrality <= (corrector ? beta1 : 1.01 * beta2) && isOnCourse),
    };
  }

  /** False when rounding prevents it, which leaves the predicted point. */
  private correct(workspace: Workspace, target: number, allowed: AllowedErrors): boolean {
    try {
      for (let k = 0; k < this.options.correctors; k++)
        stepTowardsCentre(workspace, target, 0, allowed);
      return true;
    } catch (error) {
      if (isBreakdown(error)) return false;
      throw error;
    }
  }
}

/** A step within rounding of a full one may land on the boundary, and is then shortened. */
function predict(workspace: Workspace, prescribed: number): number {
  for (let shortfall = Math.max(prescribed, 1e-70); shortfall < 1; shortfall *= 100)
    if (workspace.move(shortfall, shortfall)) return shortfall;
  throw new Breakdown("the predictor step leaves the cones");
}
