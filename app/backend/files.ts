import { randomUUID } from "node:crypto";
import { basename, dirname } from "node:path";
import { readInputFile } from "../../src/formats/files.ts";
import type { Options } from "../../src/problem/options.ts";
import { importedRuns } from "../../src/report/imported.ts";
import { hashOf } from "../../src/run/open-recipe.ts";
import { errorOf } from "../../src/worker/messages.ts";
import type { Draft } from "./drafts.ts";
import type { DataFiles, Offer } from "./offers.ts";
import { type Content, OpenFile, type Services, stampOf } from "./open-file.ts";
import type { Example, FileState } from "./protocol.ts";
import { Queue } from "./queue.ts";
import { fits } from "./runs.ts";

const NEW_MODEL = `% Is dx/dt = A x stable? Ctrl+Enter finds out.
A = [0 1; -2 -3];

variable P(2,2) symmetric
P > 0
A'*P + P*A < 0
`;

/** The open tabs. */
export class Files {
  focus: string | null = null;
  readonly queue: Queue;
  private readonly files = new Map<string, OpenFile>();
  private readonly stamps = new WeakMap<OpenFile, string>();

  constructor(private readonly services: Services) {
    const { runs, jobs, session } = services;
    this.queue = new Queue(runs, jobs, async (id) => void (await this.get(id).settled()));
    for (const { state, content } of session.all<{ state: FileState; content: Content }>("tab")) {
      const file = new OpenFile({ ...state, isWatched: false }, content, services);
      this.files.set(state.id, file);
      if (!state.setId) void file.read();
      this.focus = state.setId ?? state.id;
    }
    for (const [id, draft] of services.drafts.abandoned()) this.openDraft(draft, id);
  }

  all(): OpenFile[] {
    return [...this.files.values()];
  }

  find(id: string | null | undefined): OpenFile | undefined {
    return this.files.get(id ?? "");
  }

  get(id: string): OpenFile {
    const file = this.find(id);
    if (!file) throw new Error("that file has been closed");
    return file;
  }

  /** A tab that is neither shown nor read yet. */
  add(
    { name, path, isUpload }: Offer,
    siblings: DataFiles,
    more: Partial<FileState> = {},
  ): OpenFile {
    // An upload that is also another model's data is copied too.
    const isOwn = isUpload && path !== "" && !siblings.some(([, sibling]) => sibling === path);
    const copy = isOwn ? path : this.services.session.pathOf();
    const source = { name, path: copy, siblings, folder: isUpload ? null : dirname(path) };
    const state = { id: randomUUID(), name, path: isUpload ? null : path, reading: true, ...more };
    const content = { source, original: isOwn ? undefined : path, saved: "" };
    const file = new OpenFile(state, content, this.services);
    this.files.set(state.id, file);
    file.update({});
    return file;
  }

  /** Shows it, and gives its tab's id. */
  open(offer: Offer, dataFiles: DataFiles = []): string {
    const stamp = stampOf([offer.path]);
    const known = this.all().findLast(({ state }) => state.path === offer.path && !state.setId);
    if (known?.state.fault && !known.state.model) this.close(known.state.id);
    else if (known && (this.stamps.get(known) === stamp || known.ownsItsPath())) {
      if (dataFiles.length > 0) known.addData(dataFiles);
      return this.show(known.state.id);
    }
    const file = this.add(offer, dataFiles);
    this.stamps.set(file, stamp);
    void file.settled().then(() => {
      for (const run of file.report?.runs ?? []) this.services.runs.adopt(file.state.id, run);
    });
    return this.show(file.state.id);
  }

  /** A model whose text is not, or not yet, in any file. */
  openDraft(
    { name, path, text, saved, dataFiles, folder }: Draft,
    id: string = randomUUID(),
  ): void {
    const offer = { name, path: "", isUpload: true };
    const file = this.find(id) ?? this.add(offer, dataFiles, { id, path });
    file.content.source = { ...file.content.source, folder: folder ?? (path && dirname(path)) };
    file.content.saved = saved;
    file.edit(text);
    file.lookAtDisk();
    this.show(id);
  }

  newModel(): void {
    this.openDraft({
      name: "untitled.lmi",
      path: null,
      text: NEW_MODEL,
      saved: NEW_MODEL,
      dataFiles: [],
    });
  }

  /** Typing that the page `author` has not seen, being newer than its `base`, moves to a new tab. */
  edit(id: string, text: string, author?: string, base?: number): void {
    const file = this.get(id);
    const { model, name } = file.state;
    if (!model) throw new Error("only a model can be edited");
    if (model.author !== author && (base ?? Infinity) < model.revision && model.text !== text) {
      const { siblings: dataFiles, folder } = file.content.source;
      this.openDraft({
        name: `other-${name}`,
        path: null,
        text: model.text,
        saved: "",
        dataFiles,
        folder,
      });
      this.show(id);
    }
    file.edit(text, author);
  }

  /** Gives the new tab's id, if it was not open. */
  openExample({ path, ...example }: Example & { path: string }): string | undefined {
    const known = this.all().find(({ state }) => state.example?.id === example.id);
    if (known) return void this.show(known.state.id);
    const offer = { name: basename(path), path, isUpload: false };
    return this.show(this.add(offer, [], { path: null, example }).state.id);
  }

  /** Runs have a copy, which is named for its content, so that equal starts are known as such. */
  startFrom(id: string, offer?: Offer): void {
    const file = this.get(id);
    const { session } = this.services;
    const store = (bytes: Buffer) => session.store(bytes, session.pathOf(hashOf([bytes])));
    file.content.initial = offer && { name: offer.name, path: store(readInputFile(offer.path)) };
    file.update({ initial: offer?.name });
  }

  /** Another solver's runs join those of the tab. */
  importLog(id: string, { name, path }: Offer): void {
    const [file, { runs }] = [this.get(id), this.services];
    const imported = importedRuns(name, readInputFile(path));
    if (!file.state.isReport) file.outliveCrash();
    for (const record of imported) runs.take(id, record);
  }

  /** Gives how many of the runs were not made again, since they have a proof. */
  async run(id: string, optionSets: Options[]): Promise<number> {
    await this.get(id).settled();
    const { fault, isReport } = this.get(id).state;
    if (fault) throw errorOf(fault);
    if (isReport) throw new Error("a report holds no problem to run");
    return this.enqueue(id, optionSets);
  }

  private enqueue(id: string, optionSets: Options[]): number {
    const { runs } = this.services;
    const file = this.get(id);
    const work = file.work();
    file.update({ isWatched: false });
    if (work.input) {
      // What is unfinished of an earlier text is no longer wanted.
      for (const run of runs.all(id))
        if (!run.record && !fits(run, work.input)) runs.remove(run.state.id);
      runs.showOnly(id, work.input);
    }
    const asked = optionSets.map((options) => runs.ask(id, options, work));
    void this.queue.work();
    return asked.filter(({ record }) => record).length;
  }

  /** Makes runs again from their own start, with a proof or with their eigenvalues. */
  async rerun(runIds: string[], { verify = false, spectra = false }): Promise<void> {
    const { runs } = this.services;
    for (const { state, work } of runIds.map((id) => runs.get(id))) {
      const file = this.get(state.fileId);
      await file.settled();
      if (!work) throw new Error("a run from a report or a log cannot be made again");
      if (state.result?.rule) throw new Error("that run needs the program that has its rule");
      if (file.state.outdated || state.isShelved)
        throw new Error("the model or its data have changed since that run");
      file.update({ isWatched: false });
      runs.ask(state.fileId, { ...state.options, verify }, { ...work, spectra });
    }
    void this.queue.work();
  }

  close(id: string): void {
    const { runs, drafts, session, emit } = this.services;
    for (const { state } of runs.all(id)) runs.remove(state.id);
    this.get(id).dispose();
    drafts.discard(id);
    session.drop("tab", id);
    this.files.delete(id);
    if (this.focus === id) this.focus = null;
    emit({ type: "closed", fileId: id });
  }

  /** A file or a study. */
  show(id: string): string {
    this.focus = id;
    this.services.emit({ type: "focus", fileId: id });
    return id;
  }
}
