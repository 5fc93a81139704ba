import { addon } from "../native/addon.ts";
import { type Convention, fileObjective, inFileOrder } from "../problem/convention.ts";
import type { EngineName, Options } from "../problem/options.ts";
import type { RunControls } from "../problem/outcome.ts";
import type { Point } from "../problem/point.ts";
import type { Iteration } from "../problem/result.ts";
import type { Adviser } from "../problem/rule.ts";
import { type Interruption, Limits } from "./limits.ts";
import type { Stopwatch } from "./stopwatch.ts";

/** What every engine's checkpoint has. Those of interior point do not name it. */
export interface Saved {
  engine?: EngineName;
  rows: Iteration[];
}

export const engineOf = ({ engine = "interior-point" }: Saved) => engine;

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

  private get hasEnded(): boolean {
    return this.earlyStop !== undefined;
  }

  /** Lets a run go on that had ended, from a row marked with `event`. */
  resume(event: string): void {
    this.earlyStop = undefined;
    this.announce(event);
  }

  /** The checkpoint to resume from, if it is this engine's. Its rows are taken up, without their points. */
  takeCheckpoint<T extends Saved>(engine: EngineName): T | undefined {
    const saved = this.controls.keeper?.saved as T | undefined;
    if (!saved || engineOf(saved) !== engine || this.hasEnded) return undefined;
    const { rows } = saved;
    this.secondsBefore = rows.at(-1)?.seconds ?? 0;
    for (const row of rows) {
      const readPoint = () => {
        throw new Error("a checkpoint holds only its last point");
      };
      this.rows.push(row);
      this.controls.onIteration?.(row, readPoint, this.rows.length - 1);
    }
    this.announce("resumed from a checkpoint");
    return saved;
  }

  /** Saves a checkpoint, if any are kept and one is due. */
  keep(make: () => object, isLast = false): void {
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

  /** The user's rule for the step from the last row, if this is a run that they watch. */
  adviser(readPoint: () => Point): Adviser | undefined {
    const [{ rule }, iteration] = [this.controls, this.rows.length - 1];
    if (!rule) return undefined;
    const { mu, tau, kappa } = this.rows[iteration];
    const choose: Adviser["choose"] = (facts) =>
      this.clock.pausedFor(() => rule.choose({ iteration, mu, tau, kappa, ...facts }, readPoint));
    return { name: rule.name, iteration, choose };
  }

  /** Marks the next row. */
  announce(event: string): void {
    this.event = this.event ? `${this.event}; ${event}` : event;
  }

  /** Takes a row in the paper's terms: `objective` is ⟨C, X⟩, and the primal residual is that of X. */
  record(entry: Omit<Iteration, "seconds" | "event">, readPoint: () => Point): void {
    const { convention } = this;
    const [primalResidual, dualResidual] = inFileOrder(
      convention,
      entry.primalResidual,
      entry.dualResidual,
    );
    const [objective, dualObjective] = inFileOrder(
      convention,
      entry.objective,
      entry.dualObjective,
    ).map((value) => fileObjective(convention, value));
    const row: Iteration = {
      ...{ ...entry, objective, dualObjective, primalResidual, dualResidual },
      seconds: this.secondsBefore + this.clock.seconds,
      ...(this.event && { event: this.event }),
    };
    this.event = undefined;
    const index = this.rows.push(row) - 1;
    this.clock.pausedFor(() => this.controls.onIteration?.(row, readPoint, index));
  }

  /** The same for a method with no central path and no step length. Its μ is the gap between the objectives. */
  recordPlain(
    entry: Record<"primalValue" | "dualValue" | "primal" | "dual" | "gap" | "rank", number>,
    readPoint: () => Point,
  ): void {
    const { primalValue, dualValue, primal, dual, gap, rank } = entry;
    const [mu, before] = [
      gap * (1 + Math.abs(primalValue) + Math.abs(dualValue)),
      this.rows.at(-1),
    ];
    this.record(
      {
        ...{ mu, muRatio: before?.mu ? mu / before.mu : null, alpha: null, shortfall: null },
        ...{ tau: 1, kappa: 0, objective: primalValue, dualObjective: dualValue },
        ...{ primalResidual: primal, dualResidual: dual, gap, precision: "double", rank },
      },
      readPoint,
    );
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
