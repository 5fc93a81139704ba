import { addon } from "../../native/addon.ts";
import type { Factor, FactorIterate } from "../../native/factor.ts";
import { isBreakdown } from "../../native/workspace.ts";
import { densePoint, type FactoredPoint } from "../../problem/factored-point.ts";
import { errorScales } from "../../problem/problem.ts";
import { scoreFactored, shiftedSpectrum } from "../../verify/factored.ts";
import { BEHIND, type End, stalled, type Stop } from "../conclude.ts";
import type { HasFallenBehind, Task } from "../engine.ts";
import { History } from "../history.ts";
import type { Saved } from "../journal.ts";
import { productSeconds } from "./cost.ts";
import type { Descent, State } from "./descent.ts";
import { Multipliers } from "./multipliers.ts";
import { firstIterate, mostAdded, rankOf, trim, widen } from "./rank.ts";
import type { ScaledProblem } from "./scaled-problem.ts";
import { Sweeps } from "./sweeps.ts";

export interface Checkpoint extends Saved {
  presolves: boolean;
  start: FactorIterate;
  memory: Descent["memory"];
}

/** The state, with what the columns of the factor show. */
interface Survey extends State {
  /** ‖S R‖ / ‖R‖ */
  slope: number;
  worst: number;
}

/** Eigenvalues are off by about the square of the slope, so that may be this much the larger. */
const SLOPE_PER_DEFICIT = 300;
/** Shorter columns than this share of the longest are too rough a basis for Ritz values. */
const ROUGH_COLUMN = 1e-6;
/** As a share of the size of b. It lets a run end at X = 0. */
const LEAST_TRACE = 1e-6;
/** An eigenvalue calls for a higher rank if it is this many times what the factor's own errors explain. */
const UNEXPLAINED = 3;
/** A column may go if its share of X is below both `most` and this share of the errors. */
const NEGLIGIBLE = { most: 1e-6, ofError: 3e-4 };
/** Lanczos steps. The search after an iteration takes `fewest`, and the share `probe` of its work. */
const STEPS = { fewest: 20, probe: 0.1, most: 100_000 };

/** The loop: measure, record, test, change the rank, descend. */
export class Run {
  private readonly factor: Factor;
  private readonly descent: Descent;
  private readonly scales: { b: number; C: number };
  private readonly slots: number;
  /** Lowered whenever the check refutes a point that looked good enough. */
  private aim = 1;
  /** Counted seconds: in all, and of the last iteration. */
  private readonly work = { total: 0, last: 0 };
  readonly history = new History();

  constructor(
    private readonly task: Task,
    private readonly scaled: ScaledProblem,
    private readonly saved?: Checkpoint,
  ) {
    const { data } = scaled;
    this.scales = errorScales(task.file.problem);
    this.slots = data.pattern.columns.length;
    this.factor = new (addon().Factor)(data, saved?.start ?? firstIterate(data));
    const isAllFixed = data.b.length === 0 && !data.lengths.includes(0);
    this.descent = isAllFixed ? new Sweeps() : new Multipliers(data);
    Object.assign(this.descent.memory, saved?.memory);
  }

  async follow(hasFallenBehind: HasFallenBehind): Promise<End<FactoredPoint>> {
    const { journal } = this.task;
    let survey = this.survey();
    let stop: Stop | undefined;
    try {
      if (!this.saved) this.record(survey);
      while (!(stop = await journal.interruption())) {
        this.saveCheckpoint();
        const ending = await journal.limits.watch(() => this.iterate(survey, hasFallenBehind));
        if (typeof ending === "object") return { answer: ending };
        if (ending) return { answer: this.judge(survey, 1), stop: stalled(ending) };
        this.record((survey = this.survey()));
      }
    } catch (error) {
      stop = isBreakdown(error) ? stalled(error.message) : await journal.limits.causeOf(error);
    }
    const answer = this.judge(this.survey(), 1);
    this.saveCheckpoint(true);
    return { answer, stop };
  }

  dispose(): void {
    this.factor.dispose();
  }

  /** Gives the answer, or the reason to give up, or else moves on. */
  private iterate(survey: Survey, hasFallenBehind: HasFallenBehind) {
    const { factor, descent, work } = this;
    const { sizes, deficit, slope, allowance, worst } = survey;
    let steps = Math.ceil(STEPS.fewest + (STEPS.probe * work.last) / productSeconds(this.slots, 0));
    let explained = UNEXPLAINED * Math.max(deficit, slope);
    if (worst <= 1) {
      const answer = this.judge(survey, STEPS.most);
      if (answer.holds) return answer;
      work.total += answer.score.spectrum.steps * productSeconds(this.slots, 0);
      steps = Math.max(steps, 2 * answer.score.spectrum.steps);
      explained = UNEXPLAINED * deficit;
      this.aim /= 2;
    }
    if (this.history.hasStalled()) return "the errors stopped falling";
    if (hasFallenBehind(this.history.work(this.task.options.tolerance))) return BEHIND;

    const order = this.scaled.data.lengths.length;
    const negligible = Math.min(
      NEGLIGIBLE.most,
      NEGLIGIBLE.ofError * worst * this.task.options.tolerance,
    );
    const maySeek = work.last > 0 && (descent.isSettled || worst <= 1);
    const directions =
      maySeek && this.seek(Math.max(explained, allowance / 2), steps, mostAdded(sizes.length));
    const reason = descent.review(factor, survey);
    if (reason) return reason;
    if (directions && directions.length > 0)
      widen(factor, { order, sizes, negligible }, directions, descent.likesSpareColumns);
    else trim(factor, { order, sizes, negligible }, descent.likesSpareColumns);

    const advance = () => descent.advance(factor, survey);
    const products = this.task.journal.iterating(advance, () => work.last);
    work.last = products * productSeconds(this.slots, sizes.length);
    work.total += (1 + STEPS.probe) * work.last;
    return undefined;
  }

  /** Directions in which the slack is below −`shift`. */
  private seek(shift: number, steps: number, vectors: number): Float64Array {
    const { pattern, lengths } = this.scaled.data;
    const wish = { leastSteps: steps, mostSteps: steps, vectors };
    const shifts = new Float64Array(lengths.length).fill(shift);
    return shiftedSpectrum(pattern, this.factor.slack(), shifts, wish).vectors;
  }

  private survey(): Survey {
    const { factor } = this;
    const { guard } = this.scaled;
    const { tolerance } = this.task.options;
    const sizes = factor.rotate();
    const measures = factor.measure(this.descent.penalty);
    const { cost, gain, residual, givenResidual, gradient, trace, complementarity } = measures;
    const ritz = sizes[0] > 0 ? factor.leastRitzValue(sizes, rankOf(sizes, ROUGH_COLUMN)) : 0;
    const size = Math.sqrt(trace + LEAST_TRACE * guard.b);
    const slope = gradient / size;
    const deficit = Math.max(-ritz, slope / SLOPE_PER_DEFICIT);

    // An eigenvalue of −λ can hide λ tr X in the objective, so half of the gap is set aside for that.
    const gapScale = guard.gapFloor + Math.abs(cost) + Math.abs(gain);
    const allowance = tolerance * Math.min(guard.C, (0.5 * gapScale) / trace);
    const gap = Math.max(Math.abs(cost - gain), Math.abs(complementarity)) / gapScale;
    const errors = {
      primal: Math.max(residual / guard.b, givenResidual / this.scales.b) / (this.aim * tolerance),
      dual: deficit / (0.5 * this.aim * allowance),
      gap: gap / (0.4 * this.aim * tolerance),
    };
    const worst = Math.max(errors.primal, errors.dual, errors.gap);
    return { ...measures, size, sizes, deficit, slope, allowance, errors, worst };
  }

  private allowances({ allowance }: State): Float64Array {
    const most = this.task.options.tolerance * this.scales.C;
    return this.scaled.units.rows.map((unit) => Math.min(allowance, most / unit ** 2));
  }

  private judge(state: State, mostSteps: number) {
    const { scaled, factor } = this;
    const { file, options } = this.task;
    const allowances = this.allowances(state);
    const point = scaled.restore(factor, file.problem, allowances);
    const score = scoreFactored(file.problem, point, scaled.allowancesLeft(allowances), mostSteps);
    const isNear = Math.max(state.errors.primal, state.errors.gap) <= 1;
    const holds = isNear && score.spectrum.sign === "definite" && score.worst <= options.tolerance;
    return { kind: "solution" as const, point, score, error: score.worst, holds };
  }

  private record(survey: Survey): void {
    const { cost, gain, givenResidual, deficit, trace, sizes } = survey;
    const { journal, file, options } = this.task;
    const { rows, objective: unit } = this.scaled.units;
    const error = survey.worst * this.aim * options.tolerance;
    this.history.note({ error, seconds: this.work.total, X: trace, y: survey.multipliers });
    const rowUnit = rows.reduce((most, own) => Math.max(most, own), 0) ** 2;
    const restore = () => this.scaled.restore(this.factor, file.problem, this.allowances(survey));
    journal.recordPlain(
      {
        ...{ primalValue: unit * cost, dualValue: unit * gain, rank: rankOf(sizes) },
        ...{ primal: givenResidual / this.scales.b, dual: (deficit * rowUnit) / this.scales.C },
        gap:
          (Math.abs(cost - gain) + deficit * trace) / (1 / unit + Math.abs(cost) + Math.abs(gain)),
      },
      () => densePoint(file.problem.blocks, restore()),
    );
  }

  private saveCheckpoint(isLast = false): void {
    const make = (): Omit<Checkpoint, "rows"> => {
      const { R, rank, y } = this.factor.read();
      return {
        engine: "low-rank",
        presolves: this.scaled.mayScale,
        start: { R, rank, y },
        memory: this.descent.memory,
      };
    };
    this.task.journal.keep(make, isLast);
  }
}
