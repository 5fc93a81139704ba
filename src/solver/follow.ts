import { openWorkspace, readPoint, readStart } from "../native/open-workspace.ts";
import { isBreakdown, type Workspace } from "../native/workspace.ts";
import type { Options } from "../problem/options.ts";
import type { Ray } from "../verify/rays.ts";
import { type Answer, examine, rayTolerance } from "./answer.ts";
import { shapeOf } from "./checkpoint.ts";
import { secondsPerFactorisation } from "./cost.ts";
import { EPSILON, FIRM_RAY } from "./escalation.ts";
import type { Journal } from "./journal.ts";
import type { Leg, LegEnd } from "./leg.ts";
import type { Interruption } from "./limits.ts";
import type { Step } from "./methods/method.ts";
import { distanceFromAnswer, faultOf, Progress } from "./progress.ts";
import { LOST } from "./route/doubts.ts";
import { isOutpaced } from "./route/pace.ts";
import { gainShare, rayKind, type State, Yardstick } from "./state.ts";
import { hasCollapsed } from "./verdict/diagnosis.ts";

/** In iterations. An answer that has not settled by then is following a sequence with no limit. */
const LONGEST_CONFIRMATION = 80;
/** Exact arithmetic is not spent on a point that a later leg will improve on. */
const ROUGH = 1e-7;

export async function runLeg(leg: Leg, options: Options, journal: Journal): Promise<LegEnd> {
  const yardstick = new Yardstick(leg.presolved);
  const { presolved, model, precision, start, open = openWorkspace } = leg;
  const { problem } = presolved;
  const opening = () =>
    open({ problem, direction: options.direction, model, precision, start, ...yardstick.units });
  // The first leg must get as far as row 0, to have a point to end with.
  const workspace = journal.rows.length > 0 ? await journal.limits.watch(opening) : opening();
  try {
    return await new Follower(leg, workspace, yardstick, options, journal).follow();
  } finally {
    workspace.dispose();
  }
}

/** The loop that both methods share: measure, record, test, iterate. */
class Follower {
  private readonly history: State[];
  private readonly progress: Progress;
  private best = { distance: Infinity, length: 0 };
  /** The leg's aim, which is lowered whenever an answer fails on the original data. */
  private aim: number;
  private readonly tolerance: number;

  constructor(
    private readonly leg: Leg,
    private readonly workspace: Workspace,
    private readonly yardstick: Yardstick,
    private readonly options: Options,
    private readonly journal: Journal,
  ) {
    this.tolerance = options.tolerance;
    this.progress = new Progress(
      leg.precision === "quad-double",
      leg.precision === "double" && (leg.hasSuccessor || leg.model === "fixed-tau"),
    );
    this.history = [...(leg.history ?? [])];
    this.aim = leg.aim ?? 1;
  }

  async follow(): Promise<LegEnd> {
    const { leg, workspace } = this;
    const { limits } = this.journal;
    workspace.keep();
    try {
      for (let step = leg.method.begin(workspace); ;) {
        const state = this.measure();
        const answer = this.firmAnswer(state);
        if (!answer && step.spoiled && leg.hasSuccessor)
          return this.stalled("rounding spoiled a step");
        const fault = !answer && faultOf(state, this.history[0] ?? state, leg.precision);
        if (fault) return this.stalled(fault);
        this.record(state, step);
        if (answer)
          return {
            leg,
            answer,
            history: this.history,
            final: leg.method.hasTrajectory || leg.isRetry ? readStart(workspace) : undefined,
          };
        const interruption = await this.journal.interruption();
        if (interruption) return this.interrupted(interruption);
        this.saveCheckpoint();
        if (this.aim < EPSILON[leg.precision])
          return this.stalled("the errors on the original data stopped falling");
        if (leg.presolved.bound && rayKind(state, FIRM_RAY.double.error))
          return this.stalled("no solution lies within the bound");
        if (isOutpaced(leg, this.history)) return this.stalled("the errors fell too slowly");
        if (this.progress.hasStalled(state, step.report.alpha))
          return this.stalled("the errors stopped falling");
        if (leg.aim && this.history.length > (leg.history?.length ?? 0) + LONGEST_CONFIRMATION)
          return this.stalled("the answer did not settle");
        step = await limits.watch(() => this.iterate(state));
      }
    } catch (error) {
      if (isBreakdown(error)) return this.stalled(error.message);
      return this.interrupted(await limits.causeOf(error));
    }
  }

  private iterate(state: State): Step {
    const { method, presolved, precision } = this.leg;
    return this.journal.iterating(
      () => method.iterate(this.workspace, state, precision),
      () => secondsPerFactorisation(presolved.problem, this.options.direction, precision),
    );
  }

  private measure(): State {
    return this.yardstick.assess(this.workspace.measure(), this.tolerance * this.aim);
  }

  private judge(kind: Answer["kind"], resolution?: number): Answer {
    const { leg, workspace, tolerance } = this;
    // Scoring takes matrices of its own, which would otherwise set the run's peak.
    workspace.rest();
    return (leg.examine ?? examine)(
      leg.presolved,
      readPoint(workspace),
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
    const { error, gain } = FIRM_RAY[this.leg.precision];
    const ray = this.rayWithin(state, this.aim * Math.min(error, this.tolerance));
    return ray && gainShare(state, ray) >= gain && !this.isEarlyForRay(state) ? ray : undefined;
  }

  private rayWithin(state: State, error: number): Ray | undefined {
    return this.leg.presolved.bound ? undefined : rayKind(state, error);
  }

  /** Step (a2) of the paper's method waits until τ, and so μ, is small, though a ray may come sooner. */
  private isEarlyForRay(state: State): boolean {
    const first = this.history[0] ?? state;
    return this.leg.method.hasTrajectory && state.mu > this.tolerance * first.mu;
  }

  private record(state: State, { report, spoiled }: Step): void {
    const { leg, workspace, yardstick, tolerance } = this;
    const previous = this.history.at(-1);
    // A leg that goes on from another starts at a point that has its row already.
    if (report.alpha !== null || !previous) {
      if (spoiled) this.journal.announce("limited by rounding");
      const restore = () =>
        leg.presolved.restore(readPoint(workspace), { kind: "solution", tolerance });
      this.journal.record({
        state,
        previous,
        report,
        yardstick,
        precision: leg.precision,
        readPoint: restore,
      });
      this.history.push(Object.assign(state, { precision: leg.precision }));
    }
    const distance = distanceFromAnswer(state);
    if (distance < this.best.distance || (leg.method.hasTrajectory && !spoiled)) {
      this.best = { distance, length: this.history.length };
      workspace.keep();
    }
  }

  private saveCheckpoint(isLast = false): void {
    const { history } = this;
    const { presolved, model, precision, open } = this.leg;
    if (open || presolved.bound) return;
    const { recipe } = presolved;
    const make = () => ({
      recipe,
      shape: shapeOf(presolved),
      model,
      precision,
      history,
      start: readStart(this.workspace),
    });
    this.journal.keep(make, isLast);
  }

  private interrupted(stop: Interruption): LegEnd {
    this.saveCheckpoint(true);
    return { ...this.bestSoFar(), stop };
  }

  private stalled(reason: string): LegEnd {
    const end = this.bestSoFar();
    const resume = readStart(this.workspace);
    const [best, last] = [end.history, this.history].map((states) => states.at(-1)?.tau ?? 1);
    // A huge solution makes τ small too, but τ then stays where it is.
    const isSettled = end.answer.holds && last > 0.1 * best;
    const collapsed = !isSettled && hasCollapsed(this.leg, this.history);
    return { ...end, stop: { status: "stalled", reason, resume, collapsed } };
  }

  private bestSoFar(): LegEnd {
    const { leg, workspace, tolerance } = this;
    workspace.restore();
    const state = this.measure();
    const ray = this.rayWithin(state, rayTolerance(tolerance));
    const certificate = ray && this.judge(ray);
    const history =
      this.best.length > 0 ? this.history.slice(0, this.best.length) : [...this.history, state];
    if (certificate?.holds) return { leg, answer: certificate, history };
    // Passing on the original data alone is not enough; see `Yardstick`.
    const isPassing = leg.hasSuccessor && state.worstError > 1e3 * tolerance;
    const answer = this.judge("solution", isPassing ? Math.max(tolerance, ROUGH) : tolerance);
    const holds = answer.holds && state.worstError <= 3 * tolerance;
    return { leg, answer: { ...answer, holds }, history };
  }
}
