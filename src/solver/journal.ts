import { setImmediate } from "node:timers/promises";
import { type Convention, fileObjective, inFileOrder } from "../problem/convention.ts";
import type { Options, Precision } from "../problem/options.ts";
import type { RunControls } from "../problem/outcome.ts";
import type { Point } from "../problem/point.ts";
import type { Iteration, StepReport } from "../problem/result.ts";
import type { State, Yardstick } from "./state.ts";
import type { Stopwatch } from "./stopwatch.ts";

export interface Interruption {
  status: "cancelled" | "limit_reached";
  reason: string;
}

/** The rows of a run, in the terms of the user's file, and the limits that end it. */
export class Journal {
  readonly rows: Iteration[] = [];
  private event: string | undefined;

  constructor(
    private readonly convention: Convention,
    private limits: Pick<Options, "maxIterations" | "timeLimit">,
    private readonly controls: RunControls,
    readonly clock: Stopwatch,
  ) {}

  /** Makes the run end after its row 0. */
  onlyStart(): this {
    this.limits = { ...this.limits, maxIterations: 0 };
    return this;
  }

  /** Marks the next row. */
  announce(event: string): void {
    this.event = this.event ? `${this.event}; ${event}` : event;
  }

  record(entry: {
    state: State;
    previous: State | undefined;
    report: StepReport;
    yardstick: Yardstick;
    precision: Precision;
    readPoint: () => Point;
  }): void {
    const { state, previous, yardstick } = entry;
    const unit = yardstick.objectiveUnit;
    const errors = yardstick.givenErrors(state);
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
      ...{ primalResidual, dualResidual, gap: errors.gap, seconds: this.clock.seconds },
      precision: entry.precision,
      ...(this.event && { event: this.event }),
    };
    this.event = undefined;
    this.rows.push(row);
    this.clock.pausedFor(() => this.controls.onIteration?.(row, entry.readPoint));
  }

  /** Yields to the event loop, so that a signal can arrive, and says whether the run must stop. */
  async interruption(): Promise<Interruption | undefined> {
    await setImmediate();
    const { maxIterations, timeLimit } = this.limits;
    if (this.controls.signal?.aborted) return { status: "cancelled", reason: "it was cancelled" };
    if (this.rows.length > maxIterations)
      return {
        status: "limit_reached",
        reason: `it reached the limit of ${maxIterations} iterations`,
      };
    if (this.clock.seconds > (timeLimit ?? Infinity))
      return { status: "limit_reached", reason: `it reached the time limit of ${timeLimit} s` };
    return undefined;
  }
}
