import type { Point } from "../../problem/point.ts";
import { nonsymmetricPart } from "../../cones/kinds.ts";
import { addon } from "../../native/addon.ts";
import { DEFAULT_OPTIONS, type Options } from "../../problem/options.ts";
import type { Outcome, RunControls, StopSignal } from "../../problem/outcome.ts";
import { solve } from "../../solver/solve.ts";
import type { Formulation } from "../formulation.ts";
import type { Interruption } from "../mistake.ts";

/** An outcome, and the problem that its point belongs to. */
export interface Solve extends Outcome {
  formulation: Formulation;
}

/** The addon hears of Ctrl-C while JavaScript is too busy to. `deadline` is on the clock of `performance.now`. */
export function interruptionOf(
  signal: StopSignal | undefined,
  deadline: number,
): Interruption | undefined {
  if (signal && (signal.aborted || addon().isStopAsked())) return "cancelled";
  return performance.now() >= deadline ? "limit_reached" : undefined;
}

/** The solves that answer one script. They share its time limit and its signal. */
export class Session {
  private hasRun = false;

  constructor(
    readonly options: Options,
    private readonly controls: RunControls,
    /** Seconds of the time limit that were used before. */
    private readonly spent = 0,
    private readonly started = performance.now(),
  ) {}

  /** For solves that nobody watches. */
  aside(): Session {
    const options: Options = {
      ...this.options,
      method: "mehrotra",
      form: "sdp",
      start: "auto",
      verify: false,
    };
    return new Session(options, { signal: this.controls.signal }, this.spent, this.started);
  }

  get hasStart(): boolean {
    return !this.hasRun && this.controls.initial !== undefined;
  }

  get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  /** Why no more work should start, if there is a reason. */
  get interruption(): Interruption | undefined {
    return interruptionOf(this.controls.signal, performance.now() + 1000 * this.secondsLeft);
  }

  get secondsLeft(): number {
    return (this.options.timeLimit ?? Infinity) - this.spent - this.seconds;
  }

  announce(activity: string): void {
    this.controls.onActivity?.(activity);
  }

  /** The run that the user asked for, and watches. A given start is for the first. The user sees its iterates through `restate`. */
  async main(
    formulation: Formulation,
    { fromStart = true, restate = (point: Point) => point } = {},
  ): Promise<Solve> {
    const initial = fromStart && !this.hasRun ? this.controls.initial : undefined;
    this.hasRun = true;
    const { options } = this;
    const { onIteration } = this.controls;
    const controls: RunControls = {
      ...{ ...this.controls, initial },
      onIteration:
        onIteration && ((row, read, index) => onIteration(row, () => restate(read()), index)),
    };
    // One choice of method serves all of a script's solves, so it cannot rule any out.
    const obstacle = nonsymmetricPart(formulation.problem.blocks);
    if (!obstacle || (options.method !== "superlinear" && options.form === "sdp"))
      return this.solve(formulation, options, controls);
    const solve = await this.solve(
      formulation,
      { ...options, method: "auto", form: "sdp" },
      controls,
    );
    solve.result.warnings.push(
      `The paper's method was not used, since it cannot take ${obstacle}.`,
    );
    return solve;
  }

  /** A run in the background, which the user's choice of method must not weaken. */
  check(formulation: Formulation, changes: Partial<Options> = {}): Promise<Solve> {
    const { precision, threads, timeLimit, memoryLimit } = this.options;
    const tolerance = Math.min(this.options.tolerance, DEFAULT_OPTIONS.tolerance);
    const options: Options = {
      ...{ ...DEFAULT_OPTIONS, method: "mehrotra", precision, threads, timeLimit, tolerance },
      memoryLimit,
      ...changes,
    };
    return this.solve(formulation, options, { signal: this.controls.signal });
  }

  private async solve(formulation: Formulation, options: Options, controls: RunControls) {
    const { problem, convention } = formulation;
    const timeLimit = options.timeLimit && Math.max(this.secondsLeft, 1e-6);
    const file = { problem, convention, warnings: [] };
    const outcome = await solve(file, { ...options, timeLimit }, controls);
    // The solver knows only what was left of the limit.
    const { result } = outcome;
    result.verdict = result.verdict.replace(`of ${timeLimit} s`, `of ${options.timeLimit} s`);
    return { formulation, ...(outcome.caveat === "rounding" ? undecided(outcome) : outcome) };
  }
}

/** A model's coefficients are exact, so a solution beyond a certificate's reach is a true one. */
function undecided(outcome: Outcome): Outcome {
  const verdict =
    "Ill-posed: the model has solutions, but only ones so large that the last digits of its data may decide whether they exist.";
  const result = { ...outcome.result, status: "ill_posed", verdict } as const;
  return outcome.result.status === "primal_infeasible" ? { ...outcome, result } : outcome;
}
