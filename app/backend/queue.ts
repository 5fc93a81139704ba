import { faultOf } from "../../src/worker/messages.ts";
import type { Jobs } from "./jobs.ts";
import type { Run, Runs } from "./runs.ts";

/** Turns queued runs into requests, a file at a time, so that no run's time suffers from another. */
export class Queue {
  private working?: Promise<void>;
  private readonly asides = new Set<Promise<unknown>>();
  /** Resolves when the current request has ended. */
  turn: Promise<unknown> = Promise.resolve();

  /** `ready` resolves once a file has been read. */
  constructor(
    private readonly runs: Runs,
    private readonly jobs: Jobs,
    private readonly ready: (fileId: string) => Promise<void>,
  ) {}

  work(): Promise<void> {
    return (this.working ??= this.workThrough());
  }

  /** A study's work, which waits until no tab has runs to make, or until it is `givenUp`. */
  async aside(work: () => Promise<void>, givenUp: Promise<unknown>): Promise<void> {
    while (this.working) if (await Promise.race([this.working, givenUp.then(() => true)])) return;
    const done = work();
    this.asides.add(done);
    await done.finally(() => this.asides.delete(done));
  }

  private async workThrough(): Promise<void> {
    await Promise.allSettled(this.asides);
    for (let next; (next = this.next());) {
      await this.ready(next.state.fileId).catch(() => {});
      if (next === this.next()) await (this.turn = this.request(next));
    }
    this.working = undefined;
  }

  private next(): Run | undefined {
    return this.runs.all().find(({ state }) => state.phase === "queued");
  }

  /** If the process dies, that costs the run which it was making. The others are asked for again. */
  private async request(first: Run): Promise<void> {
    const { runs } = this;
    const { source } = first.work!;
    const peers = runs.shown(first.state.fileId);
    const isFresh = ({ state, work }: Run) => state.phase === "queued" && work!.source === source;
    const fresh = [...new Set([first, ...peers.filter(isFresh)])];
    const replaced = peers.map(({ state }) => state.replaces);
    const rivals = peers.filter(
      ({ times, state }) => times && !state.result?.rule && !replaced.includes(state.id),
    );
    const entrants = [...fresh, ...rivals];
    const trials = entrants.map(({ state: { options, hasSolution }, work, times }) => ({
      ...{ options, initial: work!.initial },
      // Only a watched run has no solution here, and its process was not warmed up.
      earlier: times && { timing: times.timing, isCold: !hasSolution },
    }));
    const compares = entrants.length > 1;
    const request = { tasks: [{ problem: { file: source }, trials }], compares };
    const wishes = entrants.map(({ work }) => ({ spectra: work!.spectra, outcome: work!.outcome }));

    let current = first;
    const job = this.jobs.do("execute", { request, wishes }, (event) => {
      if (event.type === "opened") return fresh.forEach((run) => runs.hear(run, event));
      const run = entrants[("trial" in event ? event.trial : undefined) ?? -1] ?? current;
      if (event.type === "started" && run !== current) runs.begin((current = run), job);
      runs.hear(run, event);
    });
    for (const run of entrants) runs.update(run, { awaitsRepeats: compares });
    runs.begin(first, job);
    await job.done.catch((error: unknown) => runs.fail(current, faultOf(error).reason));
    for (const run of entrants) runs.update(run, { awaitsRepeats: false });
  }
}
