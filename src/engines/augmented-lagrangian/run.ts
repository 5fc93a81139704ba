import { addon, nativeProblem } from "../../native/addon.ts";
import { memoryLimit } from "../../native/resources.ts";
import type { Splitting, SplittingMeasures } from "../../native/splitting.ts";
import { isBreakdown } from "../../native/workspace.ts";
import type { Work } from "../../policy/engine-choice.ts";
import type { Presolved } from "../../presolve/presolve.ts";
import type { WarmStart } from "../../problem/outcome.ts";
import { Packing, type Point, zeroPoint } from "../../problem/point.ts";
import { errorScales, totalOrder } from "../../problem/problem.ts";
import { type Answer, examine, judge } from "../answer.ts";
import { BEHIND, type End, stalled, type Stop } from "../conclude.ts";
import type { HasFallenBehind, Task } from "../engine.ts";
import { guardScales } from "../guard.ts";
import { History } from "../history.ts";
import type { Saved } from "../journal.ts";
import { bytesOf, factorSeconds, newtonSeconds, stepSeconds } from "./cost.ts";
import { errorsOf } from "./errors.ts";
import { NewtonFinish } from "./newton.ts";
import { nextPenalty } from "./penalty.ts";

export interface Checkpoint extends Saved {
  presolves: boolean;
  start: Point;
  penalty: number;
  steps: number;
}

/** The measures, with the worst error that they imply, in the given scale or the guard's. */
interface State extends SplittingMeasures {
  worst: number;
}

/** An iteration has `first` steps and the share `growth` of those so far, up to `most`. */
const STEPS = {
  first: 10,
  growth: 0.1,
  most: 200,
};
/** After so many iterations with no new low, every so-manyth is plain, and its change is tried as a ray. */
const RAY_PERIOD = 4;
/** Newton's method is first tried after so many `steps`, if the work left is `crawl` times that done. Each try waits `again` times as long. */
const NEWTON = { steps: 200, crawl: 1, again: 3 };

/** The loop: measure, record, test, adapt the penalty, take steps. */
export class Run {
  readonly history = new History();
  readonly guard: ReturnType<typeof guardScales>;
  /** Any point will do for ADMM, so one that presolve has since scaled otherwise only helps less. */
  readonly warmStart?: WarmStart;
  private readonly scales: { b: number; C: number };
  private readonly unit: number;
  private splitting?: Splitting;
  private newton?: NewtonFinish;
  private stepsBeforeNewton = NEWTON.steps;
  private penalty = 1;
  private steps: number;
  /** Lowered whenever an answer fails on the original data. */
  private aim = 1;
  /** Counted: so far, and for each step. */
  private readonly seconds = { total: 0, step: 0, factorEntries: 0 };

  constructor(
    private readonly task: Task,
    private readonly presolved: Presolved,
    private readonly saved?: Checkpoint,
  ) {
    this.unit = presolved.units?.objective ?? 1;
    this.guard = guardScales(presolved.problem, this.unit);
    this.scales = errorScales(task.file.problem);
    this.steps = saved?.steps ?? 0;
    const last = task.controls.warmth?.last;
    const { blocks, b } = presolved.problem;
    if (last?.point.y.length === b.length && last.point.X.length === new Packing(blocks).length)
      this.warmStart = last;
  }

  async follow(hasFallenBehind: HasFallenBehind): Promise<End<Point>> {
    const { journal } = this.task;
    let stop: Stop | undefined;
    try {
      const splitting = await journal.limits.watch(() => this.open(hasFallenBehind));
      if (typeof splitting === "string") return this.endedBy(stalled(splitting));
      for (let isNew = !this.saved; ; isNew = true) {
        const state = this.assess(splitting.measure());
        if (isNew) this.record(state, splitting);
        const answer = this.firmAnswer(state, splitting);
        if (answer) return { answer };
        if ((stop = await journal.interruption())) break;
        this.saveCheckpoint();
        const ending = await journal.limits.watch(() =>
          this.iterate(state, splitting, hasFallenBehind),
        );
        if (ending)
          return typeof ending === "string" ? this.endedBy(stalled(ending)) : { answer: ending };
      }
      return this.endedBy(stop);
    } catch (error) {
      return this.endedBy(
        isBreakdown(error) ? stalled(error.message) : await journal.limits.causeOf(error),
      );
    } finally {
      this.splitting?.dispose();
    }
  }

  /** Gives the splitting at its start, or the reason for which it is not worth starting. */
  private open(hasFallenBehind: HasFallenBehind): Splitting | string {
    const { problem, units } = this.presolved;
    const ones = (length: number) => new Float64Array(length).fill(1);
    const splitting = new (addon().Splitting)(
      nativeProblem(problem),
      units?.constraints ?? ones(problem.b.length),
      units?.rows ?? ones(totalOrder(problem.blocks)),
    );
    const { flops, entries, penalty } = splitting.plan();
    Object.assign(this.seconds, {
      total: factorSeconds(flops),
      step: stepSeconds(problem, entries),
      factorEntries: entries,
    });
    const reason =
      (bytesOf(problem, entries) > memoryLimit() &&
        "its factorisation would need more memory than the limit") ||
      (hasFallenBehind({ spent: this.seconds.total, left: Infinity }) && BEHIND);
    if (reason) return (splitting.dispose(), reason);
    this.splitting = splitting;
    const { saved, warmStart } = this;
    this.penalty = (saved ?? warmStart)?.penalty ?? penalty;
    splitting.start(
      saved?.start ?? this.task.controls.initial ?? warmStart?.point ?? zeroPoint(problem),
      this.penalty,
    );
    return splitting;
  }

  /** Gives a ray, or the reason to give up, or else moves on. */
  private iterate(state: State, splitting: Splitting, hasFallenBehind: HasFallenBehind) {
    const { history, seconds } = this;
    if (history.hasStalled()) return "the errors stopped falling";
    const work = history.work(this.task.options.tolerance);
    if (hasFallenBehind(work)) return BEHIND;
    if (this.steps >= this.stepsBeforeNewton && work.left > NEWTON.crawl * work.spent)
      this.beginNewton(state, splitting, work);
    if (this.newton) return this.iterateNewton(this.newton);
    const count = Math.min(STEPS.most, Math.ceil(STEPS.first + STEPS.growth * this.steps));
    const seeksRay = history.idle > 0 && history.idle % RAY_PERIOD === 0;
    const penalty =
      this.steps > 0 && !seeksRay && nextPenalty(this.penalty, splitting.plan().penalty, state);
    if (penalty) splitting.setPenalty((this.penalty = penalty));
    this.task.journal.iterating(
      () => splitting.iterate(count, !seeksRay),
      () => count * seconds.step,
    );
    this.steps += count;
    seconds.total += count * seconds.step;
    return seeksRay ? this.ray(splitting) : undefined;
  }

  private beginNewton({ worst }: State, splitting: Splitting, { spent, left }: Work): void {
    const { guard, scales, penalty, presolved, seconds } = this;
    const pace = left / Math.max(1, Math.log(worst / this.task.options.tolerance));
    this.stepsBeforeNewton = NEWTON.again * this.steps;
    this.newton = new NewtonFinish(
      splitting,
      { error: worst, penalty, spent, pace },
      () => errorsOf(splitting.measure(), guard, scales),
      (effort) => newtonSeconds(presolved.problem, seconds.factorEntries, effort),
    );
    this.task.journal.announce("Newton steps");
  }

  private iterateNewton(newton: NewtonFinish): undefined {
    const { journal, options } = this.task;
    const before = newton.seconds;
    journal.iterating(
      () => newton.iterate(this.aim * options.tolerance),
      () => STEPS.most * this.seconds.step,
    );
    this.seconds.total += newton.seconds - before;
    if (!newton.hasFallenBehind()) return;
    newton.handBack();
    this.newton = undefined;
    journal.announce("back to ADMM");
  }

  /** With no solution, the steps tend to one that proves it (Banjac and others, 2019). */
  private ray(splitting: Splitting): Answer | undefined {
    const before = splitting.read();
    splitting.iterate(STEPS.first, false);
    const after = splitting.read();
    const change = (part: "X" | "y" | "Y") =>
      after[part].map((value, k) => value - before[part][k]);
    for (const kind of ["y-ray", "X-ray"] as const) {
      const point = zeroPoint(this.presolved.problem);
      Object.assign(
        point,
        kind === "X-ray" ? { X: change("X") } : { y: change("y"), Y: change("Y") },
      );
      // Data of mixed sizes can hide a ray's errors, so it must hold in the equilibrated scale too.
      if (!judge(this.presolved.problem, point, kind, this.task.options.tolerance).holds) continue;
      const answer = this.judge(point, kind);
      if (answer.holds) return answer;
    }
    return undefined;
  }

  private assess(measures: SplittingMeasures): State {
    const { worst } = errorsOf(measures, this.guard, this.scales);
    this.history.note({
      error: worst,
      seconds: this.seconds.total,
      isTrial: !!this.newton,
      X: measures.sizeX,
      y: measures.sizeY + measures.multipliers,
    });
    return { ...measures, worst };
  }

  private firmAnswer({ worst }: State, splitting: Splitting): Answer | undefined {
    const { tolerance } = this.task.options;
    if (!(worst <= this.aim * tolerance)) return undefined;
    const answer = this.judge(splitting.read(), "solution");
    const { warmth } = this.task.controls;
    if (warmth && answer.holds) warmth.last = { point: splitting.read(), penalty: this.penalty };
    if (answer.holds) return answer;
    this.aim *= Math.max(1e-3, (0.5 * tolerance) / answer.error);
    return undefined;
  }

  private judge(point: Point, kind: Answer["kind"]): Answer {
    const { file, options } = this.task;
    const answer = examine(this.presolved, point, kind, options.tolerance);
    if (this.presolved.original === file.problem) return answer;
    return judge(file.problem, answer.point, kind, options.tolerance);
  }

  private endedBy(stop: Stop): End<Point> {
    const { splitting, task } = this;
    if (stop.status !== "stalled") this.saveCheckpoint(true);
    const point = this.newton?.best ?? splitting?.read() ?? zeroPoint(this.presolved.problem);
    const answer = this.judge(point, "solution");
    if (task.journal.rows.length === 0) {
      const { primalValue, dualValue, errors } = answer.score;
      const [primal, , dual, , gap] = errors;
      task.journal.recordPlain(
        { primalValue, dualValue, primal, dual, gap: Math.abs(gap), rank: 0 },
        () => answer.point,
      );
    }
    return { answer: { ...answer, holds: false }, stop };
  }

  private record(state: State, splitting: Splitting): void {
    const { unit, scales } = this;
    const [primalValue, dualValue] = [unit * state.primalValue, unit * state.dualValue];
    const { tolerance } = this.task.options;
    this.task.journal.recordPlain(
      {
        ...{ primalValue, dualValue, rank: state.rank },
        primal: state.givenPrimalResidual / scales.b,
        dual: state.givenDualResidual / scales.C,
        gap: Math.abs(primalValue - dualValue) / (1 + Math.abs(primalValue) + Math.abs(dualValue)),
      },
      () => this.presolved.restore(splitting.read(), { kind: "solution", tolerance }),
    );
  }

  private saveCheckpoint(isLast = false): void {
    const { splitting, penalty, steps } = this;
    if (!splitting) return;
    const presolves = this.presolved.recipe[0] !== "none";
    const make = (): Omit<Checkpoint, "rows"> => ({
      engine: "augmented-lagrangian",
      presolves,
      start: this.newton?.best ?? splitting.read(),
      penalty,
      steps,
    });
    this.task.journal.keep(make, isLast);
  }
}
