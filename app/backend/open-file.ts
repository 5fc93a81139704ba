import { readFileSync, rmSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { writeAtomically } from "../../src/formats/files.ts";
import { decodeKeepingUtf8 } from "../../src/formats/text/decode.ts";
import type { InputHashes, Report } from "../../src/report/report.ts";
import type { FileRecipe } from "../../src/run/request.ts";
import { faultOf } from "../../src/worker/messages.ts";
import type { Job } from "../../src/worker/pool.ts";
import type { Drafts } from "./drafts.ts";
import type { Jobs } from "./jobs.ts";
import type { DataFiles } from "./offers.ts";
import type { Emit, FileState } from "./protocol.ts";
import { LONGEST_MODEL } from "./requests.ts";
import { fits, type Runs, type Work } from "./runs.ts";
import type { Session } from "./session.ts";
import type { Inspection } from "./worker/inspect.ts";

/** How long typing must pause before the text is checked, in milliseconds. */
const TYPING_PAUSE = 300;

export interface Services {
  jobs: Jobs;
  runs: Runs;
  drafts: Drafts;
  session: Session;
  emit: Emit;
}

/** What a tab's runs are made from. */
export interface Content {
  /** A private copy, or the editor's text, so that every job sees the same problem. */
  source: Omit<FileRecipe, "siblings"> & { path: string; siblings: DataFiles };
  /** Where the copy is to be made from, until the file has been read. */
  original?: string;
  initial?: FileRecipe;
  /** A model's text as last saved. */
  saved: string;
}

/** One tab: a problem, a model that is being edited, or a reopened report. */
export class OpenFile {
  report?: Report;
  /** What the last reading found, the data files that it asked for, and how they then stood. */
  private seen?: { input?: InputHashes; names: string[]; paths: string[]; stamp: string };
  private ownStamp?: string;
  /** Whether the model's file holds something else than was last saved from here. */
  private isOverwritten = false;
  private isClosed = false;
  private hasRuns: boolean;
  private job?: Job<Inspection>;
  private pause?: NodeJS.Timeout;
  private reading = Promise.resolve();

  constructor(
    readonly state: FileState,
    readonly content: Content,
    private readonly services: Services,
  ) {
    this.hasRuns = services.runs.all(state.id).length > 0;
  }

  /** From now on, as its runs do. */
  outliveCrash(change: Partial<FileState> = {}): void {
    this.hasRuns = true;
    this.update(change);
  }

  /** For a new run. */
  work(): Work {
    this.outliveCrash({ outdated: false, solved: undefined });
    const { source, initial } = this.content;
    return { source, initial, input: this.state.reading ? undefined : this.seen?.input };
  }

  /** Never rejects: what goes wrong becomes the tab's fault. */
  read(): Promise<void> {
    this.interrupt();
    const { source, original } = this.content;
    const [names, began] = [this.dataOfRuns(), Date.now()];
    const job = (this.job = this.services.jobs.do("inspect", { source, original, names }));
    this.update({ reading: true });
    this.reading = job.done
      .catch((error: unknown): Inspection => ({ fault: faultOf(error) }))
      .then((inspection) => void (job === this.job && this.accept(inspection, names, began)));
    return this.reading;
  }

  /** Unless the text changes again, or the tab closes, before then. */
  readSoon(): void {
    this.interrupt();
    this.pause = setTimeout(() => void this.read(), TYPING_PAUSE);
  }

  /** Resolves when the state is that of the latest text and data. */
  async settled(): Promise<void> {
    // A reading that was under way may have missed the latest change.
    for (let pass = 0; pass < 2; pass++) {
      this.lookAtDisk();
      while (this.state.reading) await (this.job ? this.reading : this.read());
    }
  }

  /** Notices what other programs have done to a model's file and its data. */
  lookAtDisk(): void {
    const { model, path, reading } = this.state;
    if (this.isClosed) return;
    const stamp = model && path ? stampOf([path]) : undefined;
    if (model && stamp !== this.ownStamp) {
      this.ownStamp = stamp;
      if (this.isOverwritten === this.ownsItsPath()) {
        this.isOverwritten = !this.isOverwritten;
        this.showText(model.text);
      }
    }
    const { seen } = this;
    if (reading || !seen) return;
    const isNew = (name: string) =>
      !seen.names.includes(name) && !seen.input?.dataFiles.some((file) => file.name === name);
    if (stampOf(seen.paths) !== seen.stamp || this.dataOfRuns().some(isNew)) void this.read();
    else this.matchRuns();
  }

  /** `author` is the page that typed it. */
  edit(text: string, author?: string): void {
    this.readSoon();
    this.content.source = { ...this.content.source, bytes: Buffer.from(text) };
    Object.assign(this.state, { reading: true, isWatched: false });
    this.showText(text, { author, revision: (this.state.model?.revision ?? 0) + 1 });
  }

  addData(files: DataFiles): void {
    const { source } = this.content;
    this.content.source = { ...source, siblings: [...new Map([...source.siblings, ...files])] };
    if (this.state.model) this.showText(this.state.model.text);
    void this.read();
  }

  /** Whether saving in place would overwrite nothing but what this tab last saw there. */
  ownsItsPath(): boolean {
    const { path, model } = this.state;
    try {
      return Boolean(model && path && decodeKeepingUtf8(readFileSync(path)) === this.content.saved);
    } catch {
      return false;
    }
  }

  /** A download is a copy. It counts as saving only for a model that has no file of its own. */
  save(path: string, isDownload: boolean): void {
    const { state, content } = this;
    if (!state.model) throw new Error("only a model can be saved");
    writeAtomically(path, [state.model.text]);
    if (isDownload && state.path) return;
    [content.saved, this.isOverwritten] = [state.model.text, false];
    if (!isDownload && path !== state.path) {
      content.source = { ...content.source, name: basename(path), folder: dirname(path) };
      Object.assign(state, { name: basename(path), path });
      void this.read();
    }
    this.showText(state.model.text);
  }

  /** Stops reading, and lets go of the private copy. */
  dispose(): void {
    this.interrupt();
    [this.state.reading, this.isClosed] = [false, true];
    const { path, siblings } = this.content.source;
    // Data files that are this tab's alone are named after its copy.
    for (const own of [
      path,
      ...siblings.map(([, each]) => each).filter((each) => each.startsWith(path)),
    ])
      rmSync(own, { force: true });
  }

  update(change: Partial<FileState>): void {
    const { state, content, services } = this;
    Object.assign(state, change);
    if (this.hasRuns) services.session.put("tab", state.id, { state, content });
    services.emit({ type: "file", file: state });
  }

  private interrupt(): void {
    clearTimeout(this.pause);
    this.job?.kill();
    this.job = this.pause = undefined;
  }

  /** A script may load some only after a solve, where reading it stops. */
  private dataOfRuns(): string[] {
    const files = this.services.runs
      .all(this.state.id)
      .flatMap((run) => run.record?.input.dataFiles ?? []);
    return [...new Set(files.map(({ name }) => name))];
  }

  private accept(inspection: Inspection, names: string[], began: number): void {
    const { problem, memory, fault, report, text, input, paths = [] } = inspection;
    [this.report, this.job] = [report, undefined];
    this.seen = { input, names, paths, stamp: stampOf(paths, began) };
    if (input) this.content.original = undefined;
    if (!this.state.model && text !== undefined && text.length <= LONGEST_MODEL)
      this.showText((this.content.saved = text));
    const found = { problem: problem ?? report?.problem, memory, fault, isReport: Boolean(report) };
    this.matchRuns({ reading: false, ...found });
  }

  /** Brings back the runs of the input as it was last read, or else says that those shown are not. */
  private matchRuns(change?: Partial<FileState>): void {
    const [{ runs }, { id }, input] = [this.services, this.state, this.seen?.input];
    const isIdle = runs.all(id).every(({ state }) => state.phase === "ended");
    if (input && isIdle && runs.all(id).some((run) => run.record && fits(run, input)))
      runs.showOnly(id, input);
    const stale = runs.shown(id).filter((run) => !fits(run, input));
    const outdated = stale.length > 0;
    if (change || outdated !== this.state.outdated)
      this.update({ ...change, outdated, solved: stale.find((run) => run.problem)?.problem });
  }

  /** Text that is in no file gets a draft. */
  private showText(text: string, origin?: { author?: string; revision: number }): void {
    const { id, name, path, model } = this.state;
    const { saved, source } = this.content;
    // A model that has only been looked at has nothing to save, whatever becomes of its file.
    const unsaved = text !== saved || (this.isOverwritten && source.bytes !== undefined);
    let draftFailure;
    try {
      const draft = { name, path, text, saved, dataFiles: source.siblings, folder: source.folder };
      if (unsaved) this.services.drafts.keep(id, draft);
      else this.services.drafts.discard(id);
    } catch (error) {
      // The edit itself stands, so that it can still be run and saved elsewhere.
      draftFailure = faultOf(error).reason;
    }
    const dataFiles = source.siblings.map(([sibling]) => sibling);
    this.update({
      model: { revision: 0, ...model, ...origin, text, unsaved, dataFiles, draftFailure },
    });
  }
}

/** Changes whenever one of the files does. One that has changed `since` then matches no later stamp. */
export function stampOf(paths: string[], since = Infinity): string {
  const stampOfOne = (path: string) => {
    try {
      const { ino, size, mtimeMs, ctimeMs } = statSync(path);
      return ctimeMs >= since && ctimeMs <= Date.now() ? "unsure" : [ino, size, mtimeMs, ctimeMs];
    } catch {
      return "missing";
    }
  };
  return paths.map(stampOfOne).join(";");
}
