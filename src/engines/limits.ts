import { setImmediate } from "node:timers/promises";
import { addon } from "../native/addon.ts";
import type { StopSignal } from "../problem/outcome.ts";
import type { Stopwatch } from "./stopwatch.ts";

export interface Interruption {
  status: "cancelled" | "limit_reached";
  reason: string;
}

const CANCELLED: Interruption = { status: "cancelled", reason: "it was cancelled" };

/** The deadline that the addon is watching, on the clock of `performance.now`. */
let watchedDeadline: number | undefined;

/** A run's time limit and its signal, between iterations and inside long work. */
export class Limits {
  constructor(
    private readonly timeLimit: number | null,
    private readonly signal: StopSignal | undefined,
    readonly clock: Stopwatch,
  ) {}

  /** Yields to the event loop, so that a signal can arrive, and says whether the run must stop. */
  async reached(): Promise<Interruption | undefined> {
    await setImmediate();
    if (this.signal?.aborted) return CANCELLED;
    return this.clock.seconds > (this.timeLimit ?? Infinity) ? this.timeUp() : undefined;
  }

  /** Lets the limits end `work` part-way, with an error for `causeOf`. `grace` is in seconds. */
  async watch<T>(work: () => T | Promise<T>, grace = 0): Promise<T> {
    const outer = watchedDeadline;
    const secondsLeft = (this.timeLimit ?? Infinity) + grace - this.clock.seconds;
    setDeadline(performance.now() + 1000 * secondsLeft);
    try {
      return await work();
    } finally {
      setDeadline(outer);
    }
  }

  /** The same, with what stands in for work that is cut short. */
  watchOr<T, U>(
    work: () => T | Promise<T>,
    instead: (cause: Interruption) => U,
    grace = 0,
  ): Promise<T | U> {
    return this.watch(work, grace).catch(async (error: unknown) =>
      instead(await this.causeOf(error)),
    );
  }

  /** Rethrows an error that is no interruption. */
  async causeOf(error: unknown): Promise<Interruption> {
    const code = error instanceof Error && "code" in error && error.code;
    if (code !== "CANCELLED" && code !== "TIME_UP") throw error;
    // The signal has yet to hear what the addon has heard.
    await setImmediate();
    return code === "CANCELLED" ? CANCELLED : this.timeUp();
  }

  private timeUp(): Interruption {
    return { status: "limit_reached", reason: `it reached the time limit of ${this.timeLimit} s` };
  }
}

function setDeadline(deadline: number | undefined): void {
  watchedDeadline = deadline;
  if (deadline === undefined) addon().ignoreLimits();
  else addon().watchLimits((deadline - performance.now()) / 1000);
}
