import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { asItRan, type Options } from "../../src/problem/options.ts";
import { isDefinite, type Repeats, retimed } from "../../src/problem/result.ts";
import { freeStyle } from "../../src/report/content/run-identity.ts";
import type {
  FinishedRun,
  InputHashes,
  ProblemRecord,
  RunRecord,
} from "../../src/report/report.ts";
import type { FileRecipe } from "../../src/run/request.ts";
import { errorOf } from "../../src/worker/messages.ts";
import type { Emit, RunState } from "./protocol.ts";
import type { Session } from "./session.ts";
import type { WindowEvent } from "./worker/execute.ts";

/** What a run is made from. `input` is what the source held when it was last read. */
export interface Work {
  source: FileRecipe;
  input?: InputHashes;
  initial?: FileRecipe;
  /** Whether the eigenvalues are followed at any cost. */
  spectra?: boolean;
}

export interface Run {
  state: RunState;
  /** With the file that keeps the solution. A run from a report has its `reported` instead, and one from a log neither. */
  work?: Work & { outcome: string };
  reported?: RunRecord;
  problem?: ProblemRecord;
  record?: FinishedRun;
  /** The latest measurement of a run that went to its end. */
  times?: Repeats;
  /** While it is running. */
  solver?: { pid?: number; cancel(): void; kill(): void };
}

/** The runs of all tabs, as their events have left them. */
export class Runs {
  private readonly runs = new Map<string, Run>();

  constructor(
    private readonly session: Session,
    private readonly emit: Emit,
  ) {
    for (const run of session.all<Run>("run"))
      this.runs.set(run.state.id, { ...run, state: { ...run.state, awaitsRepeats: false } });
  }

  all(fileId?: string): Run[] {
    return [...this.runs.values()].filter(({ state }) => !fileId || state.fileId === fileId);
  }

  shown(fileId: string): Run[] {
    return this.all(fileId).filter(({ state }) => !state.isShelved);
  }

  get(id: string): Run {
    const run = this.runs.get(id);
    if (!run) throw new Error("that run has been removed");
    return run;
  }

  /** Gives the run that answers this: a new one, unless it is under way or has a proof already. */
  ask(fileId: string, options: Options, work: Work): Run {
    // Asking for a proof does not make it another run.
    const question = (asked: Options, { initial }: Work) => [{ ...asked, verify: false }, initial];
    const answers = ({ state, work: own }: Run) =>
      [state.options, ...(state.result ? [asItRan(state.options, state.result.method)] : [])].some(
        (asked) => own && isDeepStrictEqual(question(asked, own), question(options, work)),
      );
    const twins = this.shown(fileId).filter(
      (run) => !run.state.cancelled && !run.state.result?.rule && answers(run),
    );
    const earlier = twins.findLast(({ record }) => record);
    const isProven = earlier?.record?.result.proof !== undefined;
    const standing =
      twins.find(({ state }) => state.phase !== "ended") ??
      (isProven && !work.spectra && !options.verify ? earlier : undefined);
    if (standing?.state.phase === "queued" && standing.work!.source !== work.source)
      Object.assign(standing.work!, work);
    if (standing) return this.update(standing, {});
    for (const { state, record } of twins) if (!record) this.remove(state.id);

    const id = randomUUID();
    const state: RunState = {
      ...{ id, fileId, phase: "queued", iterations: [], glimpses: [] },
      options: { ...options, verify: options.verify || isProven },
      style: earlier?.state.style ?? this.freeStyle(fileId, options),
      ...{ initial: work.initial?.name, replaces: earlier?.state.id },
    };
    return this.add({ state, work: { ...work, outcome: this.session.pathOf(id) } });
  }

  adopt(fileId: string, reported: RunRecord): void {
    const { style, label, options, iterations, glimpses = [], initial, ...result } = reported;
    const state = { id: randomUUID(), fileId, style, label, options, iterations, glimpses, result };
    this.add({ state: { ...state, initial: initial?.name, phase: "ended" }, reported });
  }

  /** Shows a run that was made elsewhere, unless it is there already. Gives its id. */
  take(fileId: string, record: FinishedRun, problem?: ProblemRecord, work?: Work): string {
    const twin = this.all(fileId).find((run) => run.record?.id === record.id);
    if (twin) return twin.state.id;
    const [
      id,
      {
        options,
        input,
        result: { iterations, ...result },
      },
    ] = [randomUUID(), record];
    const style = this.freeStyle(fileId, options);
    const state: RunState = {
      id,
      fileId,
      style,
      options,
      iterations,
      glimpses: [],
      result,
      phase: "ended",
    };
    if (work) this.showOnly(fileId, input);
    this.add({
      state,
      record,
      problem,
      work: work && { ...work, input, outcome: this.session.pathOf(id) },
    });
    return id;
  }

  /** Only runs of one input are compared. Finished ones of any other wait for theirs to return. */
  showOnly(fileId: string, input: InputHashes): void {
    for (const run of this.shown(fileId))
      if (run.record && !fits(run, input)) this.update(run, { isShelved: true });
    for (const run of this.all(fileId)) {
      if (!run.state.isShelved || !fits(run, input)) continue;
      const isTaken = this.shown(fileId).some(({ state }) => state.style === run.state.style);
      const style = isTaken ? this.freeStyle(fileId, run.state.options) : run.state.style;
      this.update(run, { isShelved: false, style });
    }
  }

  /** The first time, the solver hands in its best iterate, however long that takes. */
  cancel(fileId: string): void {
    for (const run of this.all(fileId)) {
      if (run.state.phase === "queued") this.remove(run.state.id);
      run.solver?.[run.state.cancelled ? "kill" : "cancel"]();
      if (run.state.phase === "running") this.update(run, { cancelled: true });
    }
  }

  remove(id: string): void {
    const run = this.runs.get(id);
    if (!run) return;
    this.runs.delete(id);
    run.solver?.kill();
    this.session.drop("run", id);
    if (run.work) rmSync(run.work.outcome, { force: true });
    this.emit({ type: "removed", runId: id });
  }

  begin(run: Run, solver: NonNullable<Run["solver"]>): void {
    if (!this.runs.has(run.state.id)) return solver.kill();
    run.solver = solver;
    const [{ pid }, startedAt] = [solver, Date.now()];
    this.update(run, { phase: "running", activity: "Preparing", startedAt, pid });
  }

  hear(run: Run, event: WindowEvent): void {
    const { id: runId, iterations, glimpses, activity } = run.state;
    if (!this.runs.has(runId)) return;
    switch (event.type) {
      case "opened":
        return void ([run.problem, run.work!.input] = [event.problem, event.input]);
      case "activity":
      case "progress":
        return void this.update(run, { activity: event.text });
      case "output":
        run.state.output = (run.state.output ?? "") + event.text;
        return this.emit({ type: "output", runId, text: event.text });
      case "row": {
        const { index, row, glimpse } = event;
        if (activity) this.update(run, { activity: undefined });
        iterations.splice(index, Infinity, row);
        glimpses.splice(glimpse ? index : 0, Infinity, ...(glimpse ? [glimpse] : []));
        return this.emit({ type: "row", runId, index, row, glimpse });
      }
      case "finished":
        return this.finish(run, event);
      case "timed":
        if (!run.state.isShelved) this.update(run, timedState(run, (run.times = event.times)));
        return;
      case "failed":
        return this.end(run, { failure: errorOf(event.fault).message, fault: event.fault });
    }
  }

  /** Unless it has ended already. */
  fail(run: Run, failure: string): void {
    if (run.state.phase !== "ended") this.end(run, { failure });
  }

  update(run: Run, change: Partial<RunState>): Run {
    Object.assign(run.state, change);
    if (!this.runs.has(run.state.id)) return run;
    if (run.record) this.session.put("run", run.state.id, run);
    this.emit({ type: "run", run: run.state });
    return run;
  }

  private add(run: Run): Run {
    this.runs.set(run.state.id, run);
    return this.update(run, {});
  }

  private freeStyle(fileId: string, { direction }: Options): number {
    const taken = this.shown(fileId).map(({ state }) => state.style);
    return freeStyle(direction, taken);
  }

  private finish(run: Run, event: WindowEvent & { type: "finished" }): void {
    const { result, input, options } = event.run;
    const { fileId, iterations, glimpses, replaces } = run.state;
    // Arrays that are watched come here as a file.
    run.work!.input = { ...input, sha256: run.problem!.sha256 };
    // A data file may have changed since the runs before.
    this.showOnly(fileId, run.work!.input);
    const cancelled = result.status === "cancelled" || (options.verify && run.state.cancelled);
    const earlier = this.shown(fileId).find(({ state }) => state.id === replaces)?.record?.result;
    const supersedes =
      earlier && !cancelled && (isDefinite(result.status) || !isDefinite(earlier.status));
    if (supersedes || !earlier) run.state.replaces = undefined;
    [run.record, run.times] = [event.run, cancelled ? undefined : event.times];
    this.end(run, {
      ...{ ...timedState(run, event.times), hasSolution: event.hasSolution, cancelled },
      // Glimpses are of the last solve that was watched, which for a model may not be the one reported.
      glimpses: iterations.every((row, k) => row.mu === result.iterations[k]?.mu) ? glimpses : [],
      output: undefined,
    });
    if (supersedes) this.remove(replaces!);
  }

  private end(run: Run, change: Partial<RunState>): void {
    const { replaces = "", fileId, options } = run.state;
    if (this.runs.has(replaces)) change.style = this.freeStyle(fileId, options);
    run.solver = undefined;
    this.update(run, { ...change, phase: "ended", replaces: undefined, pid: undefined });
  }
}

function timedState({ record }: Run, times: Repeats): Partial<RunState> {
  const { iterations, ...result } = retimed(record!.result, times);
  return { iterations, result };
}

/** A script may stop before it has read all its data, so only the files that both have count. */
export function fits({ work }: Run, input?: InputHashes): boolean {
  const own = work?.input;
  const theirs = new Map(input?.dataFiles.map(({ name, sha256 }) => [name, sha256]));
  const agrees = own?.dataFiles.every(
    ({ name, sha256 }) => (theirs.get(name) ?? sha256) === sha256,
  );
  return !own || (own.sha256 === input?.sha256 && agrees === true);
}
