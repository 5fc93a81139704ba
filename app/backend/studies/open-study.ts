import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { writeAtomically } from "../../../src/formats/files.ts";
import { briefOf } from "../../../src/report/study/briefs.ts";
import {
  type Layout,
  placeOf,
  type StudyFile,
  type StudyProblem,
  type StudyReport,
  type StudyRun,
} from "../../../src/report/study/record.ts";
import { Journal, journalPathOf } from "../../../src/study/journal.ts";
import { planOf } from "../../../src/study/plan.ts";
import { completeStudy } from "../../../src/study/run.ts";
import { Study } from "../../../src/study/study.ts";
import { faultOf } from "../../../src/worker/messages.ts";
import type { Jobs } from "../jobs.ts";
import type { Emit, Fault, StudyRuns, StudyState } from "../protocol.ts";
import type { Queue } from "../queue.ts";
import type { Session } from "../session.ts";
import { locate, movedTo, pathOfEntry, type StudyDocument, textOf } from "./document.ts";

export interface StudyServices {
  jobs: Jobs;
  queue: Queue;
  session: Session;
  emit: Emit;
}

/** Finished runs go to the page together, and the less often the more it has to redraw. */
const batchMilliseconds = (runs: number) => 200 + runs / 10;

/** A page has no use for the picture, and there may be thousands. */
const slim = ({ record, ...problem }: StudyProblem): StudyProblem => ({
  ...problem,
  record: record && { ...record, sparsity: [] },
});

/** One study's tab: its file, the runs that fit that, and the work on the others. */
export class OpenStudy {
  /** Of the last text that had no mistake. */
  study?: Study;
  private fault?: Fault;
  private journal?: Journal;
  private stop?: AbortController;
  private isClosed = false;
  /** Loading, running and saving take turns. */
  private turn: Promise<unknown> = Promise.resolve();
  private readonly unsent = new Set<StudyRun>();
  private batch?: NodeJS.Timeout;
  private readonly tabIds = new Map<string, string>();

  /** A reopened report has its runs, and can make no more. */
  constructor(
    public document: StudyDocument,
    private readonly services: StudyServices,
    readonly reported?: StudyReport,
  ) {
    this.show();
    if (reported) services.emit({ type: "studyRuns", ...this.allRuns() });
    else void this.inTurn(() => this.load());
  }

  get isRunning(): boolean {
    return this.stop !== undefined;
  }

  get layout(): Layout | undefined {
    return this.reported ?? this.study?.layout;
  }

  get state(): StudyState {
    const { id, name, path, study, saved } = this.document;
    const { settings = [] } = this.layout ?? {};
    return {
      ...{ id, name, path, study, fault: this.fault, warning: this.journal?.failure },
      ...{
        unsaved: textOf(study) !== saved,
        isRunning: this.isRunning,
        isReport: Boolean(this.reported),
      },
      fileIds: study.problems
        .flatMap((entry) => pathOfEntry(entry) ?? [])
        .map((path) => this.tabIdOf(path)),
      runs: settings.map(({ options }) => options),
    };
  }

  /** The id that a problem's tab has, once it is opened. */
  tabIdOf(label: string): string {
    return this.tabIds.get(label) ?? this.tabIds.set(label, randomUUID()).get(label)!;
  }

  allRuns(): StudyRuns {
    const { layout } = this;
    const runs = this.reported?.runs ?? [...(this.study?.runs.values() ?? [])];
    const { name, study, problems, factors, settings } = layout ?? {};
    return {
      ...{ setId: this.document.id, briefs: runs.map(briefOf), problems: [] },
      layout:
        layout && ({ name, study, factors, settings, problems: problems!.map(slim) } as Layout),
    };
  }

  report(): StudyReport {
    const report = this.reported ?? this.study?.report();
    if (!report?.runs.length) throw new Error("the study has no runs yet");
    return report;
  }

  /** Runs that no longer fit stay in the journal, and return if the edit is undone. */
  edit(change: Partial<StudyDocument>): Promise<void> {
    if (this.reported) throw new Error("a report cannot be changed; open its study");
    this.cancel();
    this.document = { ...this.document, ...change };
    this.show();
    return this.inTurn(() => this.load());
  }

  /** Resolves when the runs have ended. `after` is what it waits for first. */
  run(isFresh: boolean, after: Promise<unknown>): Promise<void> {
    if (this.reported) throw new Error("a report holds no problem to run");
    this.cancel();
    const stop = (this.stop = new AbortController());
    this.show();
    const { jobs: pool, queue } = this.services;
    const given = new Promise((resolve) => stop.signal.addEventListener("abort", resolve));
    return this.inTurn(async () => {
      try {
        // Files may have changed, and the command line may have added runs.
        await this.load(isFresh ? "forget" : "reread");
        await Promise.race([after, given]);
        if (this.fault) return;
        await completeStudy(this.study!, {
          ...{ pool, signal: stop.signal, inTurn: (work) => queue.aside(work, given) },
          onRun: (run) => this.hear(run),
        });
      } catch (error) {
        this.fault = faultOf(error);
      } finally {
        this.flush();
        if (this.stop === stop) this.stop = undefined;
        this.show();
      }
    });
  }

  cancel(): void {
    this.stop?.abort();
  }

  /** Whether saving in place would overwrite nothing but what this tab last saw there. */
  ownsItsPath(): boolean {
    try {
      const { path, saved } = this.document;
      return (
        textOf({ formatVersion: 1, ...JSON.parse(readFileSync(path!, "utf8")) } as StudyFile) ===
        saved
      );
    } catch {
      return false;
    }
  }

  /** A download is a copy. In a new place, the study takes its runs along. */
  async save(path: string, isDownload: boolean): Promise<void> {
    const isMove = !isDownload && path !== this.document.path;
    const document = isMove ? movedTo(this.document, path) : this.document;
    writeAtomically(path, [textOf(document.study)]);
    if (isDownload && document.path) return;
    this.document = { ...document, saved: textOf(document.study) };
    this.show();
    if (!isMove) return;
    const wasRunning = this.isRunning;
    this.cancel();
    await this.inTurn(async () => {
      this.journal = this.journal?.copyTo(await Journal.open(journalPathOf(path)));
      await this.load();
    });
    if (wasRunning) void this.run(false, Promise.resolve());
  }

  /** A journal beside a saved study stays. */
  close(): void {
    this.isClosed = true;
    this.cancel();
    clearTimeout(this.batch);
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.turn.then(work);
    this.turn = done.catch(() => {});
    return done;
  }

  private async load(journal?: "reread" | "forget"): Promise<void> {
    const { document } = this;
    const { session, emit } = this.services;
    try {
      const plan = planOf(document.name, document.study, (name) => locate(document, name));
      const path = document.path
        ? journalPathOf(document.path)
        : session.pathOf(`${document.id}.runs`);
      if (!this.journal || (journal === "reread" && document.path && !this.journal.failure))
        this.journal = await Journal.open(path);
      if (journal === "forget") this.journal.clear();
      [this.study, this.fault] = [await Study.open(plan, this.journal), undefined];
      if (!this.isClosed) emit({ type: "studyRuns", ...this.allRuns() });
    } catch (error) {
      this.fault = faultOf(error);
    }
    this.show();
  }

  private show(): void {
    if (this.isClosed) return;
    const { session, emit } = this.services;
    if (!this.reported) session.put("study", this.document.id, this.document);
    emit({ type: "set", set: this.state });
  }

  private hear(run: StudyRun): void {
    this.unsent.add(run);
    this.batch ??= setTimeout(() => this.flush(), batchMilliseconds(this.study!.runs.size));
  }

  private flush(): void {
    clearTimeout(this.batch);
    this.batch = undefined;
    const [runs, { layout }] = [[...this.unsent], this];
    this.unsent.clear();
    if (!layout || runs.length === 0 || this.isClosed) return;
    const places = new Set(runs.map(({ index }) => placeOf(layout, index).problem));
    this.services.emit({
      ...{ type: "studyRuns", setId: this.document.id, briefs: runs.map(briefOf) },
      problems: [...places].map((k) => [k, slim(layout.problems[k])]),
    });
  }
}
