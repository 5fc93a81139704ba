export class Stopwatch {
  private started = performance.now();

  get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  /** Runs `work` without counting its time. */
  pausedFor(work: () => void): void {
    const paused = performance.now();
    work();
    this.started += performance.now() - paused;
  }
}
