import { openWorkspace, readPoint, readStart, type Start } from "../../native/open-workspace.ts";
import { isBreakdown, type Workspace } from "../../native/workspace.ts";
import { isReadyToFinish, isSlowFinish } from "../../policy/pace.ts";
import { FIRM_RAY, LOST, ROUGHEST_RAY } from "../../policy/thresholds.ts";
import { EPSILON, type Options } from "../../problem/options.ts";
import type { Point } from "../../problem/point.ts";
import type { Ray } from "../../verify/rays.ts";
import { exposureOfRay } from "../../verify/survival.ts";
import { type Answer, examine, rayTolerance } from "../answer.ts";
import { shapeOf } from "./checkpoint.ts";
import { secondsPerFactorisation } from "./cost.ts";
import type { Journal } from "../journal.ts";
import type { Interruption } from "../limits.ts";
import type { Step } from "./methods/method.ts";
import { faultOf, hasLostResidual, Progress } from "./progress.ts";
import type { Ending, Setup } from "./setup.ts";
import { gainShare, rayKind, type State, ResidualScaling } from "./state.ts";

/** Exact arithmetic is not spent on a point that a later attempt will improve on. */
const ROUGH = 1e-7;

export async function follow(setup: Setup, options: Options, journal: Journal): Promise<Ending> {
  const scaling = new ResidualScaling(setup.presolved);
  const { presolved, start, open = openWorkspace } = setup;
  const { model, precision } = setup.settings;
  const { problem } = presolved;
  const opening = () =>
    open({ problem, direction: options.direction, model, precision, start, ...scaling.units });
  // The first attempt must get as far as row 0, to have a point to end with.
  const workspace = journal.rows.length > 0 ? await journal.limits.watch(opening) : opening();
  try {
    return await new Follower(setup, workspace, scaling, options, journal).follow();
  } finally {
    workspace.dispose();
  }
}

/** The loop that both methods share: measure, record, test, iterate. */
class Follower {
  private readonly history: State[];
  private readonly progress: Progress;
  /** The iterate nearest to a solution, which the workspace keeps, and the one nearest to a ray. */
  private best = { error: Infinity, length: 0 };
  private ray?: { kind: Ray; error: number; length: number; start: Start };
  /** The attempt's aim, which is lowered whenever an answer fails on the original data. */
  private aim: number;
  private readonly tolerance: number;

  constructor(
    private readonly setup: Setup,
    private readonly workspace: Workspace,
    private readonly scaling: ResidualScaling,
    private readonly options: Options,
    private readonly journal: Journal,
  ) {
    this.tolerance = options.tolerance;
    this.progress = new Progress(
      setup.settings.precision === "quad-double",
      setup.settings.precision === "double" &&
        (setup.hasSuccessor || setup.settings.model === "fixed-tau"),
    );
    this.history = [...(setup.history ?? [])];
    this.aim = setup.settings.aim ?? 1;
  }

  async follow(): Promise<Ending> {
    const { setup, workspace } = this;
    const { limits } = this.journal;
    workspace.keep();
    try {
      for (let step = setup.method.begin(workspace); ;) {
        const state = this.measure();
        const answer = this.firmAnswer(state);
        if (!answer && step.spoiled && setup.hasSuccessor)
          return this.stalled("rounding spoiled a step");
        const fault = !answer && faultOf(state, this.history[0] ?? state, setup.settings.precision);
        if (fault) return this.stalled(fault);
        this.record(state, step);
        if (answer) return this.answered(answer);
        const interruption = await this.journal.interruption();
        if (interruption) return this.interrupted(interruption);
        this.saveCheckpoint();
        if (this.aim < EPSILON[setup.settings.precision])
          return this.stalled("the errors on the original data stopped falling");
        if (setup.presolved.isBounded && rayKind(state, FIRM_RAY.double.error))
          return this.stalled("no solution lies within the bound");
        if (this.isOutpaced(this.history)) return this.stalled("the errors fell too slowly");
        if (
          setup.settings.model === "fixed-tau" &&
          hasLostResidual(state, this.history, this.best.error)
        )
          return this.stalled("rounding spoiled the residual");
        if (this.progress.hasStalled(state, step.report.alpha))
          return this.stalled("the errors stopped falling");
        if (this.history.length > (setup.history?.length ?? 0) + (setup.mostIterations ?? Infinity))
          return {
            ...this.stalled("the answer did not settle"),
            hasLeft: state.worstError > this.tolerance,
          };
        step = await limits.watch(() => this.iterate(state));
      }
    } catch (error) {
      if (isBreakdown(error)) return this.stalled(error.message);
      return this.interrupted(await limits.causeOf(error));
    }
  }

  private iterate(state: State): Step {
    const { method, presolved } = this.setup;
    const { precision } = this.setup.settings;
    return this.journal.iterating(
      () =>
        method.iterate(this.workspace, state, precision, this.journal.adviser(this.readIterate)),
      () => secondsPerFactorisation(presolved.problem, this.options.direction, precision),
    );
  }

  private readonly readIterate = (): Point => {
    const { setup, workspace, tolerance } = this;
    return setup.presolved.restore(readPoint(workspace), { kind: "solution", tolerance });
  };

  private measure(): State {
    return this.scaling.assess(this.workspace.measure(), this.tolerance * this.aim);
  }

  private judge(kind: Answer["kind"], resolution?: number, point?: Point): Answer {
    const { setup, workspace, tolerance } = this;
    // Scoring takes matrices of its own, which would otherwise set the run's peak.
    workspace.rest();
    return (setup.examine ?? examine)(
      setup.presolved,
      point ?? readPoint(workspace),
      kind,
      tolerance,
      resolution,
    );
  }

  private firmAnswer(state: State): Answer | undefined {
    const kind = state.worstError <= state.tolerance ? "solution" : this.firmRay(state);
    if (!kind) return undefined;
    const answer = this.judge(kind);
    if (answer.holds) return answer;
    // Going on would only make the numbers that fill in the faces larger.
    const isFutile = kind === "solution" && answer.stretched && answer.error > LOST;
    this.aim *= isFutile ? 0 : Math.max(1e-3, (0.5 * this.tolerance) / answer.error);
    state.tolerance = this.tolerance * this.aim;
    return undefined;
  }

  private firmRay(state: State): Ray | undefined {
    const { error, gain } = FIRM_RAY[this.setup.settings.precision];
    const ray = this.rayWithin(state, this.aim * Math.min(error, this.tolerance));
    return ray && gainShare(state, ray) >= gain && !this.isEarlyForRay(state) ? ray : undefined;
  }

  private rayWithin(state: State, error: number): Ray | undefined {
    return this.setup.presolved.isBounded ? undefined : rayKind(state, error);
  }

  /** Step (a2) of the paper's method waits until τ, and so μ, is small, though a ray may come sooner. */
  private isEarlyForRay(state: State): boolean {
    const first = this.history[0] ?? state;
    return this.setup.method.hasTrajectory && state.mu > this.tolerance * first.mu;
  }

  private record(state: State, { report, spoiled }: Step): void {
    const { setup, workspace, scaling } = this;
    const previous = this.history.at(-1);
    // An attempt that goes on from another starts at a point that has its row already.
    if (report.alpha !== null || !previous) {
      if (spoiled) this.journal.announce("limited by rounding");
      const { precision } = setup.settings;
      this.journal.record(
        { ...scaling.rowOf(state, previous, report), precision },
        this.readIterate,
      );
      this.history.push(Object.assign(state, { precision }));
    }
    const { length } = this.history;
    if (state.worstError < this.best.error || (setup.method.hasTrajectory && !spoiled)) {
      this.best = { error: state.worstError, length };
      workspace.keep();
    }
    const error = Math.min(state.primalRayError, state.dualRayError);
    const kind = error < (this.ray?.error ?? 1) && this.rayWithin(state, ROUGHEST_RAY);
    if (kind) this.ray = { kind, error, length, start: readStart(workspace) };
  }

  private saveCheckpoint(isLast = false): void {
    const { history } = this;
    const { presolved, open } = this.setup;
    const { model, precision, noise, dropsLooseBounds } = this.setup.settings;
    if (open || presolved.isBounded) return;
    const { recipe } = presolved;
    const make = () => ({
      recipe,
      reading: { noise, dropsLooseBounds },
      shape: shapeOf(presolved),
      model,
      precision,
      history,
      start: readStart(this.workspace),
    });
    this.journal.keep(make, isLast);
  }

  private isOutpaced(history: State[], hasStalled = false): boolean {
    const { settings, hasSuccessor, handedOverAfter = 1 } = this.setup;
    if (settings.method !== "finish")
      return isReadyToFinish(
        settings,
        history.slice(-3).map(({ worstError }) => worstError),
        hasStalled,
      );
    return (
      (hasStalled && !hasSuccessor) ||
      isSlowFinish(history.slice(handedOverAfter - 1).map(({ mu }) => mu))
    );
  }

  private answered(answer: Answer): Ending {
    const { setup, history } = this;
    const resume = { start: readStart(this.workspace), history };
    const passed = answer.kind === "solution" ? this.bestRay() : undefined;
    return { setup, answer, history, last: history.at(-1), resume, passed };
  }

  private interrupted(stop: Interruption): Ending {
    this.saveCheckpoint(true);
    return { ...this.bestSoFar(), stop };
  }

  private stalled(reason: string): Ending {
    const end = this.bestSoFar();
    const { start, length } = this.leadingRay() ?? {
      start: readStart(this.workspace),
      length: end.history.length,
    };
    const history = length > this.history.length ? end.history : this.history.slice(0, length);
    const status = this.isOutpaced(history, true) ? "outpaced" : "stalled";
    return { ...end, resume: { start, history }, stop: { status, reason } };
  }

  private leadingRay() {
    return this.ray && this.ray.error < this.best.error ? this.ray : undefined;
  }

  /** The iterate that came nearest to a ray, if that holds. */
  private bestRay(): Ending | undefined {
    const { setup, ray } = this;
    if (!ray) return undefined;
    const { X, y, Y, tails } = structuredClone(ray.start);
    const answer = this.judge(ray.kind, undefined, { X, y, Y, tails });
    // Beside a tiny margin, a ray's error can be small only in the units of that margin.
    const { naturalSize } = exposureOfRay(setup.presolved.original, answer.point, ray.kind);
    if (!(answer.error * Math.min(1, naturalSize) <= rayTolerance(this.tolerance)))
      return undefined;
    const history = this.history.slice(0, ray.length);
    const stop = { status: "stalled", reason: "the certificate stopped improving" } as const;
    return { setup, answer: { ...answer, holds: true }, history, stop };
  }

  private bestSoFar(): Ending {
    const { setup, workspace, tolerance } = this;
    workspace.restore();
    const state = this.measure();
    const [ray, last] = [this.bestRay(), this.history.at(-1)];
    if (ray && state.worstError > tolerance) return { ...ray, last };
    const history =
      this.best.length > 0 ? this.history.slice(0, this.best.length) : [...this.history, state];
    // Passing on the original data alone is not enough; see `ResidualScaling`.
    const isPassing = setup.hasSuccessor && state.worstError > 1e3 * tolerance;
    const answer = this.judge("solution", isPassing ? Math.max(tolerance, ROUGH) : tolerance);
    const holds = answer.holds && state.worstError <= 3 * tolerance;
    return { setup, answer: { ...answer, holds }, history, last, passed: ray };
  }
}
