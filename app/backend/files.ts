import { randomUUID } from "node:crypto";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { hasModelName, isFunctionFile } from "../../src/model/recognise.ts";
import { completeOptions } from "../../src/problem/check-options.ts";
import type { Options } from "../../src/problem/options.ts";
import type { Arrival } from "../../src/watch/messages.ts";
import { errorOf } from "../../src/worker/messages.ts";
import type { Drafts } from "./drafts.ts";
import type { Jobs } from "./jobs.ts";
import { OpenFile } from "./open-file.ts";
import type { Emit, Example, FileState } from "./protocol.ts";
import { LONGEST_MODEL } from "./requests.ts";
import type { Runs } from "./runs.ts";
import type { SettingsStore } from "./settings.ts";
import type { Source } from "./worker/source.ts";

/** A file that the user handed over. An upload lies in a private folder, under another name. */
export interface Offer {
  name: string;
  path: string;
  isUpload: boolean;
}

export const offerOf = (path: string): Offer => ({
  name: basename(path),
  path: resolve(path),
  isUpload: false,
});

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

  /** Tables and function files that come with a model are its data, and get no tabs of their own. */
  open(offers: Offer[], dataFor?: string): void {
    const scripts = offers.filter((offer) => hasModelName(offer.name) && !definesFunction(offer));
    const isData = (offer: Offer) =>
      dataFor !== undefined ||
      (scripts.length > 0 &&
        !scripts.includes(offer) &&
        /\.(csv|tsv|txt|mat|m)$/i.test(offer.name));
    const dataFiles: Source["dataFiles"] = offers
      // One script may call another.
      .filter((offer) => isData(offer) || (scripts.length > 1 && scripts.includes(offer)))
      .map(({ name, path }) => [name, path]);
    if (dataFor !== undefined) this.get(dataFor).addData(dataFiles);
    for (const offer of offers) if (!isData(offer)) this.openOne(offer, dataFiles);
  }

  openExample({ path, ...example }: Example & { path: string }): void {
    const known = this.all().find(({ state }) => state.example?.id === example.id);
    if (known) return this.show(known);
    const file = this.add({ name: basename(path), path: null, example }, dirname(path));
    void file.read(path);
    // A fault shows in the tab.
    this.run(file.state.id, example.runs, false).catch(() => {});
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

  async run(id: string, choices: Partial<Record<keyof Options, unknown>>[], spectra: boolean) {
    const optionSets = choices.map((choice) => completeOptions(choice));
    await this.get(id).settled();
    const file = this.get(id);
    const { problem, fault, outdated, isReport } = file.state;
    if (fault) throw errorOf(fault);
    if (!problem || isReport) throw new Error("a report holds no problem to run");
    // Runs are compared only with runs of the same problem.
    if (outdated) this.removeRuns(id);
    file.solved = { source: file.source, problem };
    file.update({ outdated: false });
    for (const options of optionSets) this.services.runs.enqueue(id, file.source, options, spectra);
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

  private openOne({ name, path, isUpload }: Offer, dataFiles: Source["dataFiles"]): void {
    const modified = modificationTime(path);
    const known = this.all().findLast(({ state }) => state.path === path);
    if (known?.state.fault && !known.state.model) this.close(known.state.id);
    else if (known && (this.modified.get(known) === modified || known.ownsItsPath()))
      return this.show(known);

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
  }

  private add(state: Pick<FileState, "name" | "path"> & Partial<FileState>, folder: string | null) {
    const { id = randomUUID(), name } = state;
    const content = { copy: join(this.services.scratch, randomUUID()) };
    const source = { name, content, folder, dataFiles: [] };
    const file = new OpenFile({ ...state, id, reading: true }, source, this.services);
    this.files.set(id, file);
    file.update({});
    this.show(file);
    return file;
  }

  private show({ state }: OpenFile): void {
    this.focus = state.id;
    this.services.emit({ type: "focus", fileId: state.id });
  }

  /** The last first, so that ending one does not start the next. */
  private removeRuns(fileId: string): void {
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

/** A file that cannot be read says so in a tab of its own. */
function definesFunction({ path }: Offer): boolean {
  try {
    const stats = statSync(path);
    return stats.isFile() && stats.size <= LONGEST_MODEL && isFunctionFile(readFileSync(path));
  } catch {
    return false;
  }
}
