import { version } from "../../package.json";
import { writeAtomically } from "../../src/formats/files.ts";
import { homeFolder } from "../../src/home.ts";
import { completeOptions } from "../../src/problem/check-options.ts";
import { InputError } from "../../src/problem/input-error.ts";
import { Drafts } from "./drafts.ts";
import { reportOf, suggestedName } from "./exports.ts";
import { Files } from "./files.ts";
import { loadGallery } from "./gallery.ts";
import { Jobs } from "./jobs.ts";
import { type DataFiles, type Offer, offerOf, sortOffers } from "./offers.ts";
import type {
  BackendEvent,
  Emit,
  Handlers,
  Look,
  Payload,
  Purpose,
  Reply,
  RequestName,
  SaveAs,
  Saved,
} from "./protocol.ts";
import { Recent } from "./recent.ts";
import { replyTo } from "./reply.ts";
import { REQUESTS } from "./requests.ts";
import { Runs } from "./runs.ts";
import { Session } from "./session.ts";
import { SettingsStore } from "./settings.ts";
import { studyHandlers } from "./studies/handlers.ts";
import type { OpenStudy } from "./studies/open-study.ts";
import { Studies } from "./studies/studies.ts";
import { Watched } from "./watched.ts";
import { DEFAULT_OPTIONS, keptToInterior } from "../../src/problem/options.ts";

/** Where the user wants a file: a path from a dialog, or a download with its `url`. Null declines. */
export type ChooseDestination = (name: string) => Promise<(Saved & { path: string }) | null>;

/** Fewer problems than this get a tab each. */
const FEWEST_IN_A_STUDY = 3;
/** How often the files of open models are looked at, in milliseconds. */
const WATCH_PERIOD = 1000;

/** The page always gives a direction. Any but the default alone means interior point. */
function completed(choices: Payload<"run">["runs"]) {
  const all = choices.map((choice) => completeOptions(choice));
  const isNamed = all.some(({ direction }) => direction !== DEFAULT_OPTIONS.direction);
  return isNamed ? all.map(keptToInterior) : all;
}

/** What both hosts serve. A host adds only transport, dialogs and menus. */
export class Backend {
  readonly session: Session;
  readonly settings: SettingsStore;
  readonly recent: Recent;
  readonly files: Files;
  readonly watched: Watched;
  private readonly listeners = new Set<Emit>();
  private readonly jobs = new Jobs();
  private readonly runs: Runs;
  private readonly studies: Studies;
  private readonly studyHandlers: ReturnType<typeof studyHandlers>;
  private readonly looks = new Map<string, Look>();
  private readonly gallery = loadGallery();
  private readonly watching = setInterval(() => this.lookAtDisk(), WATCH_PERIOD).unref();

  constructor(
    private readonly chooseDestination: ChooseDestination,
    home = homeFolder(),
  ) {
    const { jobs, emit } = this;
    const session = (this.session = new Session(home));
    const runs = (this.runs = new Runs(session, emit));
    this.settings = new SettingsStore(home);
    this.recent = new Recent(home, this.settings, session, emit);
    this.files = new Files({ jobs, runs, drafts: new Drafts(home, session.folder), session, emit });
    this.studies = new Studies(this.files, { jobs, queue: this.files.queue, session, emit });
    const { files, recent, studies } = this;
    this.studyHandlers = studyHandlers({
      studies,
      files,
      runs,
      session,
      jobs,
      recent,
      saveAs: this.saveAs,
    });
    this.watched = new Watched(this.files, runs, session);
  }

  readonly emit: Emit = (event) => this.listeners.forEach((listener) => listener(event));

  get isRunning(): boolean {
    return (
      this.runs.all().some(({ state }) => state.phase !== "ended") ||
      this.studies.all().some(({ isRunning }) => isRunning)
    );
  }

  /** Opens what the user handed over, or gives it to a tab for a `purpose`. It may be a `folder`'s. */
  open(offers: Offer[], purpose?: Purpose, folder?: string): void {
    const handful = sortOffers(offers, purpose?.role);
    const { problems, dataFiles, starts, logs, studies } = handful;
    if (purpose?.role === "problems") return this.studies.addFiles(purpose.fileId, handful);
    for (const study of studies) {
      this.studies.open(study, handful);
      const others = offers.filter((offer) => !studies.includes(offer));
      this.recent.add(
        study,
        others.map(({ name, path }) => [name, path]),
      );
    }
    // The problems that come with a study are its own.
    if (studies.length > 0) return;
    const [reports, others] = [true, false].map((wanted) =>
      problems.filter(({ name }) => /\.json$/i.test(name) === wanted),
    );
    handful.folder ??= folder;
    const isMany = !purpose && (handful.folder !== undefined || others.length >= FEWEST_IN_A_STUDY);
    const opened = (isMany ? reports : problems).map((offer) => this.openOne(offer, dataFiles));
    if (isMany) {
      const { directions = [], options } = this.settings.current.preferences;
      const runs = (directions.length > 0 ? directions : ["hkm", "nt"]).map((direction) => ({
        ...options,
        direction,
      }));
      const members = others.filter(({ name }) => !/\.[ct]sv$/i.test(name));
      this.studies.compare({ ...handful, problems: members }, completed(runs));
      if (offers.length === 1 && !offers[0].isUpload) this.recent.add(offers[0]);
    }
    if (purpose && dataFiles.length > 0) this.files.get(purpose.fileId).addData(dataFiles);
    const file = isMany
      ? undefined
      : this.files.find(purpose?.fileId ?? opened.at(-1) ?? this.files.focus);
    for (const log of logs)
      if (file) this.files.importLog(file.state.id, log);
      else
        throw new InputError(
          "open its problem first, and then the log joins that problem's runs",
          log.name,
        );
    if (starts.length === 0) return;
    if (starts.length > 1)
      throw new InputError("runs have one start; give one at a time", starts[1].name);
    if (!file || file.state.isReport)
      throw new InputError(
        "open its problem first, and then it is where the runs start",
        starts[0].name,
      );
    this.files.startFrom(file.state.id, starts[0]);
  }

  openRecent(path: string): void {
    const [offer, dataFiles] = this.recent.offerAt(path);
    const others = dataFiles.map(([name, own]) => ({ name, path: own, isUpload: true }));
    if (sortOffers([offer]).studies.length > 0) this.open([offer, ...others]);
    else if (offer.isUpload) this.openOne(offer, dataFiles);
    else this.open([offer]);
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
      const handlers: Handlers = { ...this.handlers, ...this.studyHandlers };
      return (handlers[name as RequestName] as (payload: unknown) => unknown)(data);
    });
  }

  /** Drafts stay on disk. */
  dispose(): void {
    this.listeners.clear();
    clearInterval(this.watching);
    for (const { state } of this.runs.all()) this.runs.remove(state.id);
    for (const study of this.studies.all()) study.close();
    for (const file of this.files.all()) file.dispose();
    this.jobs.killAll();
    this.session.dispose();
  }

  private openOne(offer: Offer, dataFiles: DataFiles): string {
    this.recent.add(offer, dataFiles);
    return this.files.open(offer, dataFiles);
  }

  /** Reading would disturb the times of runs, so this waits for them. */
  private lookAtDisk(): void {
    if (this.runs.all().some(({ state }) => state.awaitsRepeats)) return;
    for (const file of this.files.all()) file.lookAtDisk();
  }

  private snapshot(): BackendEvent {
    const { recent, preferences } = this.settings.current;
    return {
      type: "snapshot",
      ...{ version, recent, preferences, focus: this.files.focus, examples: this.gallery },
      files: this.files.all().map(({ state }) => state),
      sets: this.studies.all().map(({ state }) => state),
      studyRuns: this.studies.all().map((study) => study.allRuns()),
      looks: Object.fromEntries(this.looks),
      runs: this.runs.all().map(({ state }) => state),
    };
  }

  private readonly saveAs: SaveAs = async (name, write) => {
    const destination = await this.chooseDestination(name);
    if (!destination) return null;
    await write(destination.path, destination.url !== undefined);
    return { name: destination.name, url: destination.url };
  };

  private solutionOf(runId: string) {
    const { work, state } = this.runs.get(runId);
    if (!work || !state.hasSolution) throw new Error("this run has no solution");
    return { source: work.source, outcome: work.outcome };
  }

  private readonly handlers: Omit<Handlers, keyof typeof this.studyHandlers> = {
    openRecent: ({ path }) => this.openRecent(path),
    clearRecent: () => this.recent.clear(),
    openExample: ({ id }) => {
      const example = this.gallery.find((entry) => entry.id === id);
      if (!example) throw new Error("there is no such example");
      const fileId = this.files.openExample(example);
      // A fault shows in the tab.
      if (fileId) this.files.run(fileId, completed(example.runs)).catch(() => {});
    },
    reopen: ({ fileId }) => {
      const { path } = this.files.get(fileId).state;
      if (path) this.openOne(offerOf(path), []);
    },
    close: ({ fileId }) => {
      const { setId } = this.files.get(fileId).state;
      if (this.files.focus === fileId && this.studies.find(setId)) this.files.show(setId!);
      this.files.close(fileId);
      this.looks.delete(fileId);
    },
    focus: async ({ fileId }) => {
      this.files.focus = fileId;
      const [owner, index] = this.files.find(fileId) ? [] : this.studies.ownerOf(fileId);
      if (owner) await this.studyHandlers.openRun({ setId: owner.document.id, index: index! });
      // After a crash, a study's problem is read only now.
      void this.files.find(fileId)?.settled();
    },
    setLook: ({ id, look }) => void this.looks.set(id, look),
    touch: ({ fileId }) => this.files.find(fileId)?.update({ isWatched: false }),

    newModel: () => this.files.newModel(),
    edit: ({ fileId, text, author, base }) => this.files.edit(fileId, text, author, base),
    saveModel: ({ fileId, ask }) => {
      const file = this.files.get(fileId);
      if (ask || !file.ownsItsPath())
        return this.saveAs(
          suggestedName(file.state, "", file.state.name.endsWith(".m") ? "m" : "lmi"),
          (path, isDownload) => {
            file.save(path, isDownload);
            if (!isDownload) this.recent.add(offerOf(path));
          },
        );
      file.save(file.state.path!, false);
      return { name: file.state.name };
    },

    run: ({ fileId, runs }) => this.files.run(fileId, completed(runs)),
    rerun: ({ runIds, ...how }) => this.files.rerun(runIds, how),
    forgetInitial: ({ fileId }) => this.files.startFrom(fileId),
    cancel: ({ fileIds }) => {
      const isOwn = ({ state }: OpenStudy) =>
        fileIds.includes(state.id) ||
        (fileIds.length > 1 && state.fileIds.some((id) => fileIds.includes(id)));
      for (const study of this.studies.all().filter(isOwn)) study.cancel();
      for (const id of fileIds) this.runs.cancel(id);
    },
    remove: ({ runIds }) => runIds.forEach((id) => this.runs.remove(id)),
    viewSolution: ({ runId }) => this.jobs.do("viewSolution", this.solutionOf(runId)).done,
    findShadow: ({ fileId, ...plane }) => {
      const work = this.runs.shown(fileId).find((run) => run.work)?.work;
      if (!work) throw new Error("the feasible set needs the problem itself");
      if (work.input?.dataFiles.length && this.files.get(fileId).state.outdated)
        throw new Error("the set cannot be drawn, since the data may have changed; run again");
      return this.jobs.do("findShadow", { source: work.source, ...plane }).done;
    },

    saveReport: async ({ fileId, runIds, format }) => {
      const states = this.runs.shown(fileId).map(({ state }) => state);
      // Times that are being measured are worth a moment's wait.
      if (states.every(({ phase }) => phase === "ended") && states.some((run) => run.awaitsRepeats))
        await this.files.queue.turn;
      const file = this.files.get(fileId);
      const report = reportOf(
        file,
        this.runs.shown(fileId).filter(({ state }) => runIds.includes(state.id)),
      );
      const write = (path: string) => this.jobs.do("saveReport", { report, format, path }).done;
      return this.saveAs(suggestedName(file.state, "report", format), write);
    },
    saveSolution: ({ runId, format }) => {
      const { fileId, options } = this.runs.get(runId).state;
      const solution = this.solutionOf(runId);
      const write = (path: string) =>
        this.jobs.do("saveSolution", { ...solution, format, path }).done;
      return this.saveAs(
        suggestedName(this.files.get(fileId).state, options.direction, format),
        write,
      );
    },
    saveCertificate: ({ runId }) => {
      const { fileId, options } = this.runs.get(runId).state;
      const { source } = this.solutionOf(runId);
      const write = (path: string) =>
        this.jobs.do("saveCertificate", { source, options, path }).done;
      return this.saveAs(suggestedName(this.files.get(fileId).state, "certificate", "json"), write);
    },
    saveImage: ({ fileId, chart, format, base64 }) =>
      this.saveAs(
        suggestedName(
          this.studies.find(fileId)?.document ?? this.files.get(fileId).state,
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
