import { addon } from "../native/addon.ts";
import { type Convention, fileObjective, inFileOrder } from "../problem/convention.ts";
import type { Options, Precision } from "../problem/options.ts";
import type { RunControls } from "../problem/outcome.ts";
import type { Point } from "../problem/point.ts";
import type { Iteration, StepReport } from "../problem/result.ts";
import type { Checkpoint } from "./interior/checkpoint.ts";
import { type Interruption, Limits } from "./limits.ts";
import type { State, ResidualScaling } from "./interior/state.ts";
import type { Stopwatch } from "./stopwatch.ts";

/** The rows of a run, in the terms of the user's file, and the limits that end it. */
export class Journal {
  readonly rows: Iteration[] = [];
  readonly limits: Limits;
  private readonly maxIterations: number;
  private readonly timeLimit: number | null;
  private event: string | undefined;
  private earlyStop?: Interruption;
  private secondsBefore = 0;

  constructor(
    private readonly convention: Convention,
    { maxIterations, timeLimit }: Pick<Options, "maxIterations" | "timeLimit">,
    private readonly controls: RunControls,
    readonly clock: Stopwatch,
  ) {
    this.maxIterations = maxIterations;
    this.timeLimit = timeLimit;
    this.limits = new Limits(timeLimit, controls.signal, clock);
  }

  /** A journal for work that the user does not watch, with the same clock, time limit and signal. */
  aside(maxIterations: number): Journal {
    const { convention, timeLimit, controls, clock } = this;
    return new Journal(
      convention,
      { maxIterations, timeLimit },
      { signal: controls.signal },
      clock,
    );
  }

  /** Makes the run end after its row 0. */
  endAtStart(stop: Interruption = iterationLimit(0)): void {
    this.earlyStop = stop;
  }

  get hasEnded(): boolean {
    return this.earlyStop !== undefined;
  }

  /** Lets a run go on that had ended, from a row marked with `event`. */
  resume(event: string): void {
    this.earlyStop = undefined;
    this.announce(event);
  }

  /** Takes up the rows of a checkpoint. Their points are gone. */
  replay(rows: Iteration[]): void {
    this.secondsBefore = rows.at(-1)?.seconds ?? 0;
    for (const row of rows) {
      const readPoint = () => {
        throw new Error("a checkpoint holds only its last point");
      };
      this.rows.push(row);
      this.controls.onIteration?.(row, readPoint, this.rows.length - 1);
    }
    this.announce("resumed from a checkpoint");
  }

  /** Saves a checkpoint, if any are kept and one is due. */
  keep(make: () => Omit<Checkpoint, "rows">, isLast = false): void {
    const { keeper } = this.controls;
    if (keeper && (isLast || keeper.isDue())) keeper.save({ ...make(), rows: this.rows });
  }

  /** Does an iteration, and reports on it if it is long. It should take as long as the last did. */
  iterating<T>(iterate: () => T, predictSeconds: () => number): T {
    const { onProgress } = this.controls;
    if (!onProgress) return iterate();
    const [before, last] = [this.rows.at(-2), this.rows.at(-1)];
    const isLike = before && last && !last.event && !this.event;
    const expected = isLike ? last.seconds - before.seconds : predictSeconds();
    const began = this.clock.seconds;
    addon().reportPhases((phase) =>
      onProgress(progressText(this.rows.length, phase, this.clock.seconds - began, expected)),
    );
    try {
      return iterate();
    } finally {
      addon().reportPhases();
    }
  }

  /** Marks the next row. */
  announce(event: string): void {
    this.event = this.event ? `${this.event}; ${event}` : event;
  }

  record(entry: {
    state: State;
    previous: State | undefined;
    report: StepReport;
    scaling: ResidualScaling;
    precision: Precision;
    readPoint: () => Point;
  }): void {
    const { state, previous, scaling } = entry;
    const unit = scaling.objectiveUnit;
    const errors = scaling.givenErrors(state);
    const [primalResidual, dualResidual] = inFileOrder(this.convention, errors.primal, errors.dual);
    const [objective, dualObjective] = inFileOrder(
      this.convention,
      state.primalValue,
      state.dualValue,
    ).map((value) => fileObjective(this.convention, (value * unit) / state.tau));
    const row: Iteration = {
      mu: state.mu * unit,
      muRatio: previous ? state.mu / previous.mu || 0 : null,
      ...entry.report,
      ...{ tau: state.tau, kappa: state.kappa * unit, objective, dualObjective },
      ...{
        primalResidual,
        dualResidual,
        gap: errors.gap,
        seconds: this.secondsBefore + this.clock.seconds,
      },
      precision: entry.precision,
      ...(this.event && { event: this.event }),
    };
    this.event = undefined;
    const index = this.rows.push(row) - 1;
    this.clock.pausedFor(() => this.controls.onIteration?.(row, entry.readPoint, index));
  }

  /** Says, between iterations, whether the run must stop. */
  async interruption(): Promise<Interruption | undefined> {
    const stop = this.earlyStop ?? (await this.limits.reached());
    const isLast = this.rows.length > this.maxIterations;
    return isLast && stop?.status !== "cancelled" ? iterationLimit(this.maxIterations) : stop;
  }
}

function iterationLimit(most: number): Interruption {
  return { status: "limit_reached", reason: `it reached the limit of ${most} iterations` };
}

function progressText(iteration: number, phase: string, seconds: number, expected: number): string {
  const estimate = seconds < expected ? ` of about ${Math.ceil(expected)}` : "";
  return `Iteration ${iteration}, ${Math.floor(seconds)} s${estimate}${phase && `: ${phase}`}`;
}
