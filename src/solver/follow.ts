import { openWorkspace, readPoint, readStart } from "../native/open-workspace.ts";
import { isBreakdown, type Workspace } from "../native/workspace.ts";
import type { Options } from "../problem/options.ts";
import type { Ray } from "../verify/rays.ts";
import { type Answer, examine, rayTolerance } from "./answer.ts";
import { EPSILON, FIRM_RAY } from "./escalation.ts";
import type { Journal } from "./journal.ts";
import type { Leg, LegEnd } from "./leg.ts";
import type { Step } from "./methods/method.ts";
import { distanceFromAnswer, faultOf, Progress } from "./progress.ts";
import { gainShare, type State, Yardstick } from "./state.ts";
import { diagnose, hasCollapsed } from "./verdict/diagnosis.ts";

/** How far below the tolerance a wary leg goes. */
const CONFIRMATION = 1e-5;

export async function runLeg(leg: Leg, options: Options, journal: Journal): Promise<LegEnd> {
  const yardstick = new Yardstick(leg.presolved);
  const { presolved, model, precision, start, open = openWorkspace } = leg;
  const { problem } = presolved;
  const opening = () =>
    open({ problem, direction: options.direction, model, precision, start, ...yardstick.units });
  // The first leg must get as far as row 0, to have a point to end with.
  const workspace = journal.rows.length > 0 ? await journal.limits.watch(opening) : opening();
  try {
    return await new Follower(leg, workspace, yardstick, options.tolerance, journal).follow();
  } finally {
    workspace.dispose();
  }
}

/** The loop that both methods share: measure, record, test, iterate. */
class Follower {
  private readonly history: State[];
  private readonly progress: Progress;
  private best = { distance: Infinity, length: 0 };
  /** Below 1 after an answer that looked good enough has failed, or is being confirmed. */
  private tightening = 1;
  /** The answer that is being confirmed, in case nothing better comes. */
  private provisional?: LegEnd;

  constructor(
    private readonly leg: Leg,
    private readonly workspace: Workspace,
    private readonly yardstick: Yardstick,
    private readonly tolerance: number,
    private readonly journal: Journal,
  ) {
    this.progress = new Progress(leg.precision === "quad-double");
    this.history = [...(leg.history ?? [])];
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
            final: leg.method.hasTrajectory ? readStart(workspace) : undefined,
          };
        const interruption = await this.journal.interruption();
        if (interruption) return { ...this.bestSoFar(), stop: interruption };
        if (this.tightening < EPSILON[leg.precision])
          return this.stalled("the errors on the original data stopped falling");
        if (this.progress.hasStalled(state)) return this.stalled("the errors stopped falling");
        step = await limits.watch(() => leg.method.iterate(workspace, state));
      }
    } catch (error) {
      if (isBreakdown(error)) return this.stalled(error.message);
      const stop = await limits.causeOf(error);
      return { ...this.bestSoFar(), stop };
    }
  }

  private measure(): State {
    return this.yardstick.assess(this.workspace.measure(), this.tolerance * this.tightening);
  }

  private judge(kind: Answer["kind"]): Answer {
    const { leg, workspace, tolerance } = this;
    return (leg.examine ?? examine)(leg.presolved, readPoint(workspace), kind, tolerance);
  }

  private firmAnswer(state: State): Answer | undefined {
    const kind = state.worstError <= state.tolerance ? "solution" : this.firmRay(state);
    if (!kind) return undefined;
    const answer = this.judge(kind);
    if (!answer.holds) {
      this.tightening *= Math.max(1e-3, (0.5 * this.tolerance) / answer.error);
    } else {
      this.provisional = { leg: this.leg, answer, history: [...this.history, state] };
      if (!this.needsConfirming(this.provisional)) return answer;
      this.tightening = CONFIRMATION;
    }
    state.tolerance = this.tolerance * this.tightening;
    return undefined;
  }

  /** On nearly singular data, a wrong objective can have errors just within the tolerance. */
  private needsConfirming(end: LegEnd): boolean {
    if (!end.leg.wary || end.answer.kind !== "solution") return false;
    return this.tightening > CONFIRMATION && diagnose(end).length === 0;
  }

  private firmRay(state: State): Ray | undefined {
    const { error, gain } = FIRM_RAY[this.leg.precision];
    const ray = rayKind(state, this.tightening * Math.min(error, this.tolerance));
    return ray && gainShare(state, ray) >= gain && !this.isEarlyForRay(state) ? ray : undefined;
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
      this.history.push(state);
    }
    const distance = distanceFromAnswer(state);
    if (distance < this.best.distance || (leg.method.hasTrajectory && !spoiled)) {
      this.best = { distance, length: this.history.length };
      workspace.keep();
    }
  }

  private stalled(reason: string): LegEnd {
    const end = this.bestSoFar();
    const resume = readStart(this.workspace);
    const collapsed = hasCollapsed(this.leg, this.history);
    return { ...end, stop: { status: "stalled", reason, resume, collapsed } };
  }

  private bestSoFar(): LegEnd {
    const { leg, workspace, tolerance } = this;
    workspace.restore();
    const state = this.measure();
    const ray = rayKind(state, rayTolerance(tolerance));
    const certificate = ray && this.judge(ray);
    const history =
      this.best.length > 0 ? this.history.slice(0, this.best.length) : [...this.history, state];
    if (certificate?.holds) return { leg, answer: certificate, history };
    // Passing on the original data alone is not enough; see `Yardstick`.
    const answer = this.judge("solution");
    const holds = answer.holds && state.worstError <= 3 * tolerance;
    return (!holds && this.provisional) || { leg, answer: { ...answer, holds }, history };
  }
}

function rayKind(state: State, largestError: number): Ray | undefined {
  if (!(Math.min(state.primalRayError, state.dualRayError) <= largestError)) return undefined;
  return state.primalRayError <= state.dualRayError ? "X-ray" : "y-ray";
}
