import { randomUUID } from "node:crypto";
import { statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { readInputFile } from "../../src/formats/files.ts";
import { completeOptions } from "../../src/problem/check-options.ts";
import type { Options } from "../../src/problem/options.ts";
import type { Arrival } from "../../src/watch/messages.ts";
import { errorOf } from "../../src/worker/messages.ts";
import type { Drafts } from "./drafts.ts";
import type { Jobs } from "./jobs.ts";
import type { Offer } from "./offers.ts";
import { OpenFile } from "./open-file.ts";
import type { Emit, Example, FileState } from "./protocol.ts";
import type { How, Runs } from "./runs.ts";
import type { SettingsStore } from "./settings.ts";
import type { Source } from "./worker/source.ts";

const MOST_RECENT = 10;
const NEW_MODEL = `% Is dx/dt = A x stable? Ctrl+Enter finds out.
A = [0 1; -2 -3];

variable P(2,2) symmetric
P > 0
A'*P + P*A < 0
`;

interface Services {
  jobs: Jobs;
  runs: Runs;
  drafts: Drafts;
  settings: SettingsStore;
  scratch: string;
  emit: Emit;
}

/** The open tabs. */
export class Files {
  focus: string | null = null;
  private readonly files = new Map<string, OpenFile>();
  private readonly unread = new WeakMap<OpenFile, string>();
  private readonly modified = new WeakMap<OpenFile, number | undefined>();

  constructor(private readonly services: Services) {
    for (const [id, { name, path, text, saved }] of services.drafts.abandoned())
      this.add({ id, name, path }, path && dirname(path)).restore(text, saved);
  }

  all(): OpenFile[] {
    return [...this.files.values()];
  }

  get(id: string): OpenFile {
    const file = this.files.get(id);
    if (!file) throw new Error("that file has been closed");
    return file;
  }

  /** One of a test set, which is read when its turn comes. */
  addUnread(
    { name, path, isUpload }: Offer,
    dataFiles: Source["dataFiles"],
    setId: string,
  ): string {
    const file = this.add(
      { name, path: isUpload ? null : path, setId },
      isUpload ? null : dirname(path),
    );
    file.source.dataFiles = dataFiles;
    this.unread.set(file, path);
    return file.state.id;
  }

  /** Resolves when the file has been read, as it now is. */
  async settled(id: string): Promise<void> {
    const file = this.get(id);
    const path = this.unread.get(file);
    if (this.unread.delete(file)) void file.read(path);
    await file.settled();
  }

  /** Runs have a copy, so that they all start from the same point. */
  startFrom(id: string, offer?: Offer): void {
    const file = this.get(id);
    const initial = offer && { name: offer.name, copy: join(this.services.scratch, randomUUID()) };
    if (offer && initial) writeFileSync(initial.copy, readInputFile(offer.path));
    file.source = { ...file.source, initial };
    file.update({ initial: offer?.name });
  }

  openExample({ path, ...example }: Example & { path: string }): void {
    const known = this.all().find(({ state }) => state.example?.id === example.id);
    if (known) return void this.show(known.state.id);
    const file = this.add({ name: basename(path), path: null, example }, dirname(path));
    void file.read(path);
    // A fault shows in the tab.
    this.run(file.state.id, example.runs).catch(() => {});
  }

  /** A problem that another program is solving. It has been read there, so reading it here can wait. */
  openWatched({ problem, bytes, siblings }: Arrival, name: string): OpenFile {
    const file = this.add({ name, path: null, problem }, null);
    const store = (content: Uint8Array, path: string) => (writeFileSync(path, content), path);
    const { copy } = file.source.content as { copy: string };
    store(bytes, copy);
    file.source.dataFiles = siblings.map(([sibling, content], k) => [
      sibling,
      store(content, `${copy}-${k}`),
    ]);
    file.solved = { source: file.source, problem };
    file.readSoon();
    return file;
  }

  newModel(): void {
    this.add({ name: "untitled.lmi", path: null }, null).restore(NEW_MODEL, NEW_MODEL);
  }

  async run(id: string, choices: Partial<Record<keyof Options, unknown>>[], how: How = {}) {
    const optionSets = choices.map((choice) => completeOptions(choice));
    await this.settled(id);
    const file = this.get(id);
    const { problem, fault, outdated, isReport } = file.state;
    if (fault) throw errorOf(fault);
    if (!problem || isReport) throw new Error("a report holds no problem to run");
    // Runs are compared only with runs of the same problem.
    if (outdated) this.removeRuns(id);
    file.solved = { source: file.source, problem };
    file.update({ outdated: false });
    for (const options of optionSets) this.services.runs.enqueue(id, file.source, options, how);
  }

  close(id: string): void {
    this.removeRuns(id);
    this.get(id).dispose();
    this.services.drafts.discard(id);
    this.files.delete(id);
    if (this.focus === id) this.focus = null;
    this.services.emit({ type: "closed", fileId: id });
  }

  setRecent(change: (recent: string[]) => string[]): void {
    const { settings, emit } = this.services;
    settings.update(({ recent }) => ({
      recent: [...new Set(change(recent))].slice(0, MOST_RECENT),
    }));
    emit({ type: "recent", recent: settings.current.recent });
  }

  /** Shows it, and gives its tab's id. */
  open({ name, path, isUpload }: Offer, dataFiles: Source["dataFiles"] = []): string {
    const modified = modificationTime(path);
    const known = this.all().findLast(({ state }) => state.path === path && !state.setId);
    if (known?.state.fault && !known.state.model) this.close(known.state.id);
    else if (known && (this.modified.get(known) === modified || known.ownsItsPath()))
      return this.show(known.state.id);

    const file = isUpload
      ? this.add({ name, path: null }, null)
      : this.add({ name, path }, dirname(path));
    file.source.dataFiles = dataFiles;
    this.modified.set(file, modified);
    if (!isUpload)
      this.setRecent((recent) => (modified ? [path, ...recent] : recent.filter((p) => p !== path)));
    void file.read(path).then(() => {
      for (const record of file.report?.runs ?? []) this.services.runs.adopt(file.state.id, record);
    });
    return file.state.id;
  }

  private add(state: Pick<FileState, "name" | "path"> & Partial<FileState>, folder: string | null) {
    const { id = randomUUID(), name } = state;
    const content = { copy: join(this.services.scratch, randomUUID()) };
    const source = { name, content, folder, dataFiles: [] };
    const file = new OpenFile({ ...state, id, reading: true }, source, this.services);
    this.files.set(id, file);
    file.update({});
    if (!state.setId) this.show(id);
    return file;
  }

  /** A file or a test set. */
  show(id: string): string {
    this.focus = id;
    this.services.emit({ type: "focus", fileId: id });
    return id;
  }

  /** The last first, so that ending one does not start the next. */
  removeRuns(fileId: string): void {
    const { runs } = this.services;
    for (const { state } of runs.all(fileId).reverse()) runs.remove(state.id);
  }
}

function modificationTime(path: string): number | undefined {
  try {
    return statSync(path).mtimeMs || 1;
  } catch {
    return undefined;
  }
}
