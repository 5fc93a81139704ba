import type {
  BackendEvent,
  CommandName,
  Example,
  Preferences,
  RunState,
  Snapshot,
} from "../../backend/protocol.ts";
import { ask, bridge } from "./host.ts";
import { preferences } from "./preferences.svelte.ts";
import { StudyTab } from "./study.svelte.ts";
import { Tab } from "./tab.svelte.ts";

/** A fast solver sends rows sooner than charts can draw them. In milliseconds. */
const REDRAW_PERIOD = 40;

/** The page's mirror of the backend. */
class Workbench {
  connection = $state<"waiting" | "open" | "lost">("waiting");
  version = $state("");
  tabs = $state.raw<Tab[]>([]);
  studies = $state.raw<StudyTab[]>([]);
  recent = $state.raw<string[]>([]);
  examples = $state.raw<Example[]>([]);
  dialog = $state.raw<"shortcuts" | "export" | { closing: Tab | StudyTab }>();
  onCommand: (command: CommandName) => void = () => {};

  private focus = $state<string | null>(null);
  private inbox: BackendEvent[] = [];
  /** The looks that the backend has, as text. */
  private readonly stored = new WeakMap<Tab | StudyTab, string>();

  /** Undefined on the start page. */
  readonly current = $derived(this.tabs.find(({ file }) => file.id === this.focus));
  readonly currentStudy = $derived(this.studies.find(({ id }) => id === this.focus));
  /** What the top bar lists. */
  readonly listed = $derived([...this.studies, ...this.tabs]);

  get preferences(): Preferences {
    return preferences.current;
  }

  connect(): void {
    const drain = () => this.inbox.splice(0).forEach((event) => this.apply(event));
    bridge.subscribe(
      (event) => {
        if (this.inbox.push(event) === 1)
          setTimeout(drain, event.type === "row" ? REDRAW_PERIOD : 0);
      },
      () => (drain(), this.lose()),
    );
  }

  show(place: { id: string } | undefined): void {
    this.focus = place?.id ?? null;
    void ask("focus", { fileId: this.focus });
  }

  prefer(change: Preferences): void {
    preferences.change(change);
  }

  /** For an effect, which then runs whenever a look changes. */
  storeLooks(): void {
    if (this.connection !== "open") return;
    for (const place of this.listed) {
      const { id, look } = place;
      if (this.stored.get(place) !== JSON.stringify(look))
        void bridge.request("setLook", { id, look });
      this.stored.set(place, JSON.stringify(look));
    }
  }

  /** A watched solve's tab that the user works in is neither left for the next one nor closed. */
  readonly touch = (): void => {
    if (this.current?.file.isWatched) void bridge.request("touch", { fileId: this.current.id });
  };

  close(tab: Tab | StudyTab): void {
    if (tab instanceof StudyTab ? tab.state.unsaved : tab.isUnsaved) this.dialog = { closing: tab };
    else this.discard(tab);
  }

  discard(tab: Tab | StudyTab): void {
    if (tab instanceof StudyTab) void ask("closeSet", { setId: tab.id });
    else void ask("close", { fileId: tab.id });
  }

  async openRun(study: StudyTab, index: number): Promise<void> {
    const runId = await ask("openRun", { setId: study.id, index });
    const run = this.current?.runs.find(({ id }) => id === runId);
    if (run) this.current?.select(run);
  }

  private apply(event: BackendEvent): void {
    switch (event.type) {
      case "snapshot":
        return this.restore(event);
      case "file": {
        const tab = this.tabOf(event.file.id);
        if (tab) tab.receive(event.file);
        else this.tabs = [...this.tabs, new Tab(event.file)];
        return;
      }
      case "set": {
        const study = this.studyOf(event.set.id);
        if (study) study.receive(event.set);
        else this.studies = [...this.studies, new StudyTab(event.set)];
        return;
      }
      case "studyRuns":
        return this.studyOf(event.setId)?.hear(event);
      case "focus":
        return void (this.focus = event.fileId);
      case "closed": {
        const index = this.listed.findIndex(({ id }) => id === event.fileId);
        this.tabs = this.tabs.filter(({ id }) => id !== event.fileId);
        this.studies = this.studies.filter(({ id }) => id !== event.fileId);
        if (this.focus === event.fileId) this.show(this.listed[index] ?? this.listed.at(-1));
        return;
      }
      case "run": {
        const tab = this.tabOf(event.run.fileId);
        if (tab)
          tab.runStates = [...tab.runStates.filter(({ id }) => id !== event.run.id), event.run];
        return;
      }
      case "row":
        return this.changeRun(event.runId, (run) => ({
          ...run,
          iterations: [...run.iterations.slice(0, event.index), event.row],
          glimpses: event.glimpse ? [...run.glimpses.slice(0, event.index), event.glimpse] : [],
        }));
      case "output":
        return this.changeRun(event.runId, (run) => ({
          ...run,
          output: (run.output ?? "") + event.text,
        }));
      case "removed":
        return this.changeRun(event.runId, () => []);
      case "recent":
        return void (this.recent = event.recent);
      case "command":
        return this.onCommand(event.command);
    }
  }

  /** After a lost connection, tabs keep their views and any typing that has yet to be sent. */
  private restore({ files, sets, runs, looks, preferences: stored, ...rest }: Snapshot): void {
    const { focus, version, recent, examples } = rest;
    Object.assign(this, { focus, version, recent, examples, connection: "open" });
    preferences.current = stored;
    this.studies = sets.map((set) => new StudyTab(set, looks[set.id]));
    for (const own of rest.studyRuns) this.studyOf(own.setId)?.hear(own);
    this.tabs = files.map((file) => {
      const tab = this.tabOf(file.id) ?? new Tab(file, looks[file.id]);
      tab.receive(file);
      tab.runStates = runs.filter(({ fileId }) => fileId === file.id);
      tab.isCutOff = false;
      void tab.flush();
      return tab;
    });
  }

  /** Nothing more will be heard of the runs that were going, unless a snapshot comes after all. */
  private lose(): void {
    this.connection = "lost";
    const stopped = {
      phase: "ended",
      failure: "the server has stopped",
      replaces: undefined,
    } as const;
    for (const study of this.studies) study.receive({ ...study.state, isRunning: false });
    for (const tab of this.tabs) {
      tab.isCutOff = true;
      tab.runStates = tab.runStates.flatMap((run) =>
        run.phase === "queued"
          ? []
          : { ...run, awaitsRepeats: false, ...(run.phase === "running" && stopped) },
      );
    }
  }

  private tabOf(fileId: string): Tab | undefined {
    return this.tabs.find(({ file }) => file.id === fileId);
  }

  private studyOf(setId: string): StudyTab | undefined {
    return this.studies.find(({ id }) => id === setId);
  }

  private changeRun(runId: string, change: (run: RunState) => RunState | []): void {
    const tab = this.tabs.find(({ runStates }) => runStates.some(({ id }) => id === runId));
    if (tab) tab.runStates = tab.runStates.flatMap((run) => (run.id === runId ? change(run) : run));
  }
}

export const workbench = new Workbench();
