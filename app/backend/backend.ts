import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { version } from "../../package.json";
import { writeAtomically } from "../../src/formats/files.ts";
import { homeFolder } from "../../src/home.ts";
import { InputError } from "../../src/problem/input-error.ts";
import { Drafts } from "./drafts.ts";
import { reportOf, suggestedName } from "./exports.ts";
import { Files } from "./files.ts";
import { loadGallery } from "./gallery.ts";
import { Jobs } from "./jobs.ts";
import { type Offer, offerOf, sortOffers } from "./offers.ts";
import type { Answer, BackendEvent, Emit, Payload, Reply, RequestName, Saved } from "./protocol.ts";
import { replyTo } from "./reply.ts";
import { REQUESTS } from "./requests.ts";
import { Runs } from "./runs.ts";
import { SettingsStore } from "./settings.ts";
import { TestSets } from "./test-sets.ts";
import { Watched } from "./watched.ts";

/** Where the user wants a file: a path from a dialog, or a download with its `url`. Null declines. */
export type ChooseDestination = (name: string) => Promise<(Saved & { path: string }) | null>;

type Handlers = {
  [Name in RequestName]: (payload: Payload<Name>) => Answer<Name> | Promise<Answer<Name>>;
};

/** Fewer problems than this get a tab each. */
const FEWEST_IN_A_SET = 3;

/** What both hosts serve. A host adds only transport, dialogs and menus. */
export class Backend {
  /** A private folder for copies, uploads and solutions, which lasts as long as the window. */
  readonly scratch = mkdtempSync(join(tmpdir(), "conewalk-"));
  readonly settings: SettingsStore;
  readonly files: Files;
  readonly watched: Watched;
  private readonly listeners = new Set<Emit>();
  private readonly jobs = new Jobs();
  private readonly runs: Runs;
  private readonly sets: TestSets;
  private readonly gallery = loadGallery();

  constructor(
    private readonly chooseDestination: ChooseDestination,
    home = homeFolder(),
  ) {
    const { jobs, scratch, emit } = this;
    const settings = (this.settings = new SettingsStore(home));
    const runs = (this.runs = new Runs(jobs, scratch, emit));
    this.files = new Files({ jobs, runs, settings, drafts: new Drafts(home), scratch, emit });
    this.sets = new TestSets(this.files, runs, emit);
    this.watched = new Watched(this.files, runs);
  }

  readonly emit: Emit = (event) => this.listeners.forEach((listener) => listener(event));

  get isRunning(): boolean {
    return this.runs.all().some(({ state }) => state.phase !== "ended");
  }

  /** Opens what the user handed over, or gives it to the tab `dataFor`. It may be a `folder`'s. */
  open(offers: Offer[], dataFor?: string, folder?: string): void {
    const handful = sortOffers(offers, dataFor !== undefined);
    const { problems, dataFiles, start } = handful;
    const [reports, others] = [true, false].map((wanted) =>
      problems.filter(({ name }) => /\.json$/i.test(name) === wanted),
    );
    handful.folder ??= folder;
    const isSet = handful.folder !== undefined || others.length >= FEWEST_IN_A_SET;
    const opened = (isSet ? reports : problems).map((offer) => this.files.open(offer, dataFiles));
    if (isSet) {
      const { directions = [], options } = this.settings.current.preferences;
      const runs = (directions.length > 0 ? directions : ["hkm", "nt"]).map((direction) => ({
        ...options,
        direction,
      }));
      const isTable = ({ name }: Offer) => /\.[ct]sv$/i.test(name);
      return this.sets.open(
        { ...handful, problems: others.filter((offer) => !isTable(offer)) },
        runs,
      );
    }
    if (dataFor !== undefined && dataFiles.length > 0) this.files.get(dataFor).addData(dataFiles);
    if (!start) return;
    const id = dataFor ?? opened.at(-1) ?? this.files.focus;
    if (!this.files.all().some(({ state }) => state.id === id && !state.isReport))
      throw new InputError(
        "open its problem first, and then it is where the runs start",
        start.name,
      );
    this.files.startFrom(id!, start);
  }

  /** Sends a snapshot, then every change. Returns the way to stop. */
  subscribe(listener: Emit): () => void {
    listener(this.snapshot());
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Trusts neither argument. */
  handle(name: unknown, payload: unknown): Promise<Reply> {
    return replyTo(() => {
      if (typeof name !== "string" || !Object.hasOwn(REQUESTS, name))
        throw new Error("unknown request");
      const { data, error } = REQUESTS[name as RequestName].safeParse(payload);
      if (error)
        throw new Error(
          `bad request at "${error.issues[0].path.join(".")}": ${error.issues[0].message}`,
        );
      return (this.handlers[name as RequestName] as (payload: unknown) => unknown)(data);
    });
  }

  /** Drafts stay on disk. */
  dispose(): void {
    this.listeners.clear();
    this.sets.dispose();
    for (const { state } of this.runs.all().reverse()) this.runs.remove(state.id);
    for (const file of this.files.all()) file.dispose();
    this.jobs.killAll();
    rmSync(this.scratch, { recursive: true, force: true, maxRetries: 3 });
  }

  private snapshot(): BackendEvent {
    const { recent, preferences } = this.settings.current;
    return {
      type: "snapshot",
      ...{ version, recent, preferences, focus: this.files.focus, examples: this.gallery },
      files: this.files.all().map(({ state }) => state),
      sets: this.sets.all(),
      runs: this.runs.all().map(({ state }) => state),
    };
  }

  private async saveAs(name: string, write: (path: string, isDownload: boolean) => unknown) {
    const destination = await this.chooseDestination(name);
    if (!destination) return null;
    await write(destination.path, destination.url !== undefined);
    return { name: destination.name, url: destination.url };
  }

  private solutionOf(runId: string) {
    const { work, state } = this.runs.get(runId);
    if (!work || !state.hasSolution) throw new Error("this run has no solution");
    return { source: work.source, outcome: work.outcome };
  }

  private readonly handlers: Handlers = {
    openRecent: ({ path }) => {
      if (!this.settings.current.recent.includes(path))
        throw new Error("that is not a recent file");
      this.files.open(offerOf(path));
    },
    clearRecent: () => this.files.setRecent(() => []),
    openExample: ({ id }) => {
      const example = this.gallery.find((entry) => entry.id === id);
      if (!example) throw new Error("there is no such example");
      this.files.openExample(example);
    },
    reopen: ({ fileId }) => {
      const { path } = this.files.get(fileId).state;
      if (path) this.files.open(offerOf(path));
    },
    close: ({ fileId }) => {
      const { setId } = this.files.get(fileId).state;
      if (setId) this.files.show(setId);
      else this.files.close(fileId);
    },
    focus: ({ fileId }) => {
      this.files.focus = fileId;
      // A test set may not have come to it yet.
      if (this.files.all().some(({ state }) => state.id === fileId))
        void this.files.settled(fileId!);
    },

    newModel: () => this.files.newModel(),
    edit: ({ fileId, text }) => this.files.get(fileId).edit(text),
    saveModel: ({ fileId, ask }) => {
      const file = this.files.get(fileId);
      if (ask || !file.ownsItsPath())
        return this.saveAs(
          suggestedName(file.state, "", file.state.name.endsWith(".m") ? "m" : "lmi"),
          (path, isDownload) => file.save(path, isDownload),
        );
      file.save(file.state.path!, false);
      return { name: file.state.name };
    },

    run: ({ fileId, runs, spectra }) => this.files.run(fileId, runs, { spectra }),
    forgetInitial: ({ fileId }) => this.files.startFrom(fileId),
    runSet: ({ setId, runs }) => this.sets.run(setId, runs),
    cancelSet: ({ setId }) => this.sets.cancel(setId),
    closeSet: ({ setId }) => this.sets.close(setId),
    cancel: ({ runIds }) => runIds.forEach((id) => this.runs.cancel(id)),
    remove: ({ runIds }) => runIds.forEach((id) => this.runs.remove(id)),
    viewSolution: ({ runId }) => this.jobs.start("viewSolution", this.solutionOf(runId)).done,
    findShadow: ({ fileId, ...plane }) => {
      const { solved } = this.files.get(fileId);
      if (!solved) throw new Error("the feasible set needs the problem itself");
      return this.jobs.start("findShadow", { source: solved.source, ...plane }).done;
    },

    saveSummary: ({ setId, format }) => {
      const set = this.sets.get(setId);
      const summary = {
        batch: this.sets.batchOf(setId),
        directions: set.runs.map((run) => run.direction),
      };
      const [extension, detail = "summary"] = format.split(".").reverse();
      const write = (path: string) =>
        this.jobs.start("saveSummary", { ...summary, format, path }).done;
      return this.saveAs(suggestedName(set, detail, extension), write);
    },
    saveReport: async ({ fileId, runIds, format }) => {
      await this.runs.ended(fileId, true);
      const file = this.files.get(fileId);
      const report = reportOf(
        file,
        this.runs.all(fileId).filter(({ state }) => runIds.includes(state.id)),
      );
      const write = (path: string) => this.jobs.start("saveReport", { report, format, path }).done;
      return this.saveAs(suggestedName(file.state, "report", format), write);
    },
    saveSolution: ({ runId, format }) => {
      const { fileId, options } = this.runs.get(runId).state;
      const solution = this.solutionOf(runId);
      const write = (path: string) =>
        this.jobs.start("saveSolution", { ...solution, format, path }).done;
      return this.saveAs(
        suggestedName(this.files.get(fileId).state, options.direction, format),
        write,
      );
    },
    saveImage: ({ fileId, chart, format, base64 }) =>
      this.saveAs(
        suggestedName(
          this.sets.all().find(({ id }) => id === fileId) ?? this.files.get(fileId).state,
          chart,
          format,
        ),
        (path) => writeAtomically(path, [Buffer.from(base64, "base64")]),
      ),

    setPreferences: (change) => {
      this.settings.update(({ preferences }) => ({ preferences: { ...preferences, ...change } }));
      this.emit({ type: "preferences", preferences: this.settings.current.preferences });
    },
  };
}
