export class Stopwatch {
  private started = performance.now();

  get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  /** Runs `work` without counting its time. */
  pausedFor<T>(work: () => T): T {
    const paused = performance.now();
    const result = work();
    this.started += performance.now() - paused;
    return result;
  }
}
