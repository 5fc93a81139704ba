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
import type { Options, Precision } from "../../../problem/options.ts";
import type { Adviser } from "../../../problem/rule.ts";
import type { State } from "../state.ts";
import { centre, stepTowardsCentre, TO_ROUNDING } from "./centring.ts";
import type { Method, Step } from "./method.ts";
import { readChoice, ruleError, safeShortfall } from "./own-step.ts";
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

  iterate(workspace: Workspace, { mu }: State, _: Precision, adviser?: Adviser): Step {
    const centrality = adviser ? workspace.centrality() : NaN;
    const predictor = this.findPredictor(workspace, TO_ROUNDING);
    const { band, delta } = predictor;
    const choice = adviser?.choose({ centrality, delta, ...endsOf(band) });
    if (!adviser || choice === undefined) return this.take(workspace, mu, predictor, TO_ROUNDING);

    const { sigma, shortfall = predictor.shortfall } = this.withSigma(
      workspace,
      mu,
      readChoice(choice, band, adviser),
    );
    const isPapers = sigma === 0 && shortfall >= band.shortfall2;
    const step = isPapers
      ? this.take(workspace, mu, { ...predictor, shortfall }, TO_ROUNDING)
      : this.stray(workspace, { ...predictor, shortfall }, sigma, adviser);
    return { ...step, report: { ...step.report, sigma } };
  }

  /** For σ > 0, finds the predictor again. It aims at σμ, and removes as much of the residuals as of μ. */
  private withSigma(workspace: Workspace, mu: number, choice: ReturnType<typeof readChoice>) {
    const { sigma, shortfall } = choice;
    if (sigma === 0) return choice;
    const shares = { primalShare: 1 - sigma, dualShare: 1 - sigma };
    workspace.findStep({ target: sigma * mu, ...shares, secondOrder: false, ...TO_ROUNDING });
    const { beta1, beta2 } = this.options;
    return {
      sigma,
      shortfall: shortfall ?? safeShortfall(workspace.deviation().delta, sigma, beta1, beta2),
    };
  }

  /** A step that nothing keeps within N(β₂). It is followed by as many correctors as lead back to N(β₁). */
  private stray(
    workspace: Workspace,
    { band, delta, shortfall }: Predictor,
    sigma: number,
    adviser: Adviser,
  ): Step {
    const { beta1, beta2, correctors: usual } = this.options;
    if (!workspace.move(shortfall, shortfall)) {
      const length = (rest: number) =>
        rest > 1e-4 || rest === 0 ? String(1 - rest) : `1 − ${rest.toPrecision(3)}`;
      const hint =
        sigma > 0
          ? "with sigma alone, the method picks a safe one"
          : `any up to α₂ = ${length(band.shortfall2)} is safe`;
      throw ruleError(
        adviser,
        `chose the step α = ${length(shortfall)}, which leaves the cone; ${hint}`,
      );
    }
    const isNear = workspace.centrality() <= beta2;
    const isWhole = !isNear || this.correct(workspace, workspace.measure().mu, TO_ROUNDING);
    const correctors = (isNear ? usual : 0) + centre(workspace, beta1);
    const centrality = workspace.centrality();
    return {
      report: { alpha: 1 - shortfall, shortfall, ...endsOf(band), delta, centrality, correctors },
      spoiled: !isWhole,
    };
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
        alpha: 1 - shortfall,
        shortfall,
        ...endsOf(band),
        delta,
        centrality,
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

const endsOf = (band: Band) => ({
  alpha1: 1 - band.shortfall1,
  alpha2: 1 - band.shortfall2,
  ...band,
});

/** A step within rounding of a full one may land on the boundary, and is then shortened. */
function predict(workspace: Workspace, prescribed: number): number {
  for (let shortfall = Math.max(prescribed, 1e-70); shortfall < 1; shortfall *= 100)
    if (workspace.move(shortfall, shortfall)) return shortfall;
  throw new Breakdown("the predictor step leaves the cones");
}
