import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Options } from "../../src/problem/options.ts";
import { type Result, retimed } from "../../src/problem/result.ts";
import { freeStyle } from "../../src/report/content/run-identity.ts";
import type { RunRecord } from "../../src/report/report.ts";
import type { News } from "../../src/watch/messages.ts";
import { faultOf } from "../../src/worker/messages.ts";
import type { Job, Jobs } from "./jobs.ts";
import type { Emit, RunState } from "./protocol.ts";
import type { Progress } from "./worker/solve.ts";
import type { Source } from "./worker/source.ts";

/** How long a cancelled solver has to hand in its best iterate, in milliseconds. */
const GRACE = 1000;

export interface Run {
  state: RunState;
  /** Absent in a watched run, and in one from a report, which has its `record` instead. */
  work?: { source: Source; spectra: boolean; outcome: string };
  record?: RunRecord;
  /** Of a run that another program is doing. */
  cancelElsewhere?: () => void;
}

/** Whether the eigenvalues are followed at any cost, and whether a test set asks for the run. */
export interface How {
  spectra?: boolean;
  isOfSet?: boolean;
}

/** One queue serves all tabs, so that no run's time suffers from another. */
export class Runs {
  private readonly runs = new Map<string, Run>();
  /** Without a `run`, the job repeats a file's short runs. */
  private current?: { run?: Run; job: Job<unknown> };
  private readonly waiting: (() => void)[] = [];

  constructor(
    private readonly jobs: Jobs,
    private readonly scratch: string,
    private readonly emit: Emit,
  ) {}

  all(fileId?: string): Run[] {
    return [...this.runs.values()].filter(({ state }) => !fileId || state.fileId === fileId);
  }

  get(id: string): Run {
    const run = this.runs.get(id);
    if (!run) throw new Error("that run has been removed");
    return run;
  }

  enqueue(
    fileId: string,
    source: Source,
    options: Options,
    { spectra = false, isOfSet }: How,
  ): void {
    const initial = source.initial?.name;
    const twins = this.all(fileId).filter(
      ({ state }) => isRepeat(state.options, options) && state.initial === initial,
    );
    if (twins.some(({ state }) => state.phase !== "ended" && !state.cancelled)) return;
    const kept = twins.find(({ state }) => state.result && !state.cancelled)?.state;
    for (const { state } of twins) if (state !== kept) this.remove(state.id);

    const id = randomUUID();
    const style = kept?.style ?? this.freeStyle(fileId, options);
    this.add({
      state: {
        id,
        fileId,
        style,
        options,
        initial,
        isOfSet: isOfSet ?? kept?.isOfSet,
        phase: "queued",
        replaces: kept?.id,
        iterations: [],
        glimpses: [],
      },
      work: { source, spectra, outcome: join(this.scratch, id) },
    });
    this.startNext();
  }

  /** Resolves once nothing is left to do for the file's runs, or with `onlyTimes`, for those that have ended. */
  async ended(fileId: string, onlyTimes = false): Promise<void> {
    const isBusy = () => {
      const states = this.all(fileId).map(({ state }) => state);
      const isRunning = states.some(({ phase }) => phase !== "ended");
      return isRunning ? !onlyTimes : states.some(({ awaitsRepeats }) => awaitsRepeats);
    };
    while (isBusy()) await new Promise<void>((resolve) => this.waiting.push(resolve));
  }

  adopt(fileId: string, record: RunRecord): void {
    const { style, options, iterations, glimpses = [], ...result } = record;
    const state = { id: randomUUID(), fileId, style, options, iterations, glimpses, result };
    this.add({ state: { ...state, phase: "ended" }, record });
  }

  /** Shows a run that another program is doing. Returns what takes its news, and then `undefined`. */
  follow(fileId: string, options: Options, cancelElsewhere: () => void): (news?: News) => void {
    const style = this.freeStyle(fileId, options);
    const state = { id: randomUUID(), fileId, style, options, iterations: [], glimpses: [] };
    const run: Run = {
      state: { ...state, phase: "running", startedAt: Date.now() },
      cancelElsewhere,
    };
    this.add(run);
    return (news) => {
      if (run.state.phase === "ended" || !this.runs.has(state.id)) return;
      if (!news) this.end(run, { failure: "the program that was solving this has stopped" });
      else if ("result" in news) this.succeed(run, news.result, false);
      else this.advance(run, news);
    };
  }

  /** Takes effect in the window at once, whatever the solver is doing. */
  cancel(id: string): void {
    const run = this.runs.get(id);
    if (!run || run.state.phase === "ended" || run.state.cancelled) return;
    if (run.cancelElsewhere) run.cancelElsewhere();
    else if (run === this.current?.run) this.current.job.stop(GRACE);
    else return this.remove(id);
    this.update(run, { cancelled: true });
  }

  remove(id: string): void {
    const run = this.runs.get(id);
    if (!run) return;
    if (run === this.current?.run) this.current.job.stop();
    this.runs.delete(id);
    if (run.work) rmSync(run.work.outcome, { force: true });
    this.emit({ type: "removed", runId: id });
    this.wake();
  }

  private add(run: Run): void {
    this.runs.set(run.state.id, run);
    this.update(run, {});
  }

  private update(run: Run, change: Partial<RunState>): void {
    Object.assign(run.state, change);
    if (this.runs.has(run.state.id)) this.emit({ type: "run", run: run.state });
  }

  private freeStyle(fileId: string, { direction }: Options): number {
    return freeStyle(
      direction,
      this.all(fileId).map(({ state }) => state.style),
    );
  }

  private wake(): void {
    for (const resolve of this.waiting.splice(0)) resolve();
  }

  private startNext(): void {
    this.wake();
    if (this.current) return;
    const queued = this.all().filter(({ state }) => state.phase === "queued");
    const untimed = this.all().find(
      ({ state }) =>
        state.awaitsRepeats && !queued.some((run) => run.state.fileId === state.fileId),
    );
    const done = untimed ? this.repeat(untimed.state.fileId) : queued[0] && this.solve(queued[0]);
    void done?.finally(() => {
      this.current = undefined;
      this.startNext();
    });
  }

  private async solve(run: Run): Promise<void> {
    const input = { ...run.work!, options: run.state.options };
    const job = this.jobs.start("solve", input, (progress) => this.advance(run, progress));
    this.current = { run, job };
    this.update(run, {
      phase: "running",
      activity: "Reading",
      startedAt: Date.now(),
      pid: job.pid,
    });
    await job.done.then(
      ({ result, hasSolution }) => this.succeed(run, result, hasSolution),
      (error: unknown) => this.end(run, { failure: faultOf(error).reason }),
    );
  }

  /** Times all of a file's runs again, in turn. If that fails, they keep the times that they have. */
  private async repeat(fileId: string): Promise<void> {
    const runs = this.all(fileId).filter(({ work, state }) => work && state.result);
    const entrants = runs.map(({ work, state: { options, result } }) => ({
      ...{ source: work!.source, options },
      result: { status: result!.status, seconds: result!.seconds },
    }));
    const job = this.jobs.start("repeat", entrants);
    this.current = { job };
    const repeats = await job.done.catch(() => []);
    runs.forEach((run, k) => {
      const own = { ...run.state.result!, iterations: run.state.iterations };
      const { iterations, ...result } = retimed(own, repeats[k]);
      this.update(run, { result, iterations, awaitsRepeats: false });
    });
  }

  private advance(run: Run, progress: Progress): void {
    if ("activity" in progress) return this.update(run, progress);
    const { id, iterations, glimpses } = run.state;
    // A model may start several solves, each from a row without a ratio.
    if (progress.row.muRatio === null) iterations.length = glimpses.length = 0;
    if (run.state.activity) this.update(run, { activity: undefined });
    const index = iterations.push(progress.row) - 1;
    if (progress.glimpse) glimpses[index] = progress.glimpse;
    this.emit({ type: "row", runId: id, index, ...progress });
  }

  private succeed(run: Run, { iterations, ...result }: Result, hasSolution: boolean): void {
    // Glimpses are of the last solve that was watched, which for a model may not be the one reported.
    const isWatched = run.state.iterations.every((row, k) => row.mu === iterations[k]?.mu);
    const glimpses = isWatched ? run.state.glimpses : [];
    const cancelled = result.status === "cancelled";
    const hasRival = this.all(run.state.fileId).some(
      (other) => other !== run && other.work && other.state.id !== run.state.replaces,
    );
    const awaitsRepeats = Boolean(run.work) && hasRival;
    this.end(run, { result, iterations, glimpses, hasSolution, cancelled, awaitsRepeats });
  }

  private end(run: Run, change: Partial<RunState>): void {
    const { replaces, fileId, options } = run.state;
    if (replaces && this.runs.has(run.state.id)) {
      if (change.result && !change.cancelled) this.remove(replaces);
      else if (this.runs.has(replaces)) change.style = this.freeStyle(fileId, options);
    }
    this.update(run, { ...change, phase: "ended", replaces: undefined, pid: undefined });
  }
}

/** Asking for a proof does not make it another run. */
function isRepeat(first: Options, second: Options): boolean {
  return isDeepStrictEqual({ ...first, verify: false }, { ...second, verify: false });
}
