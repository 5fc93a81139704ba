import type {
  BackendEvent,
  CommandName,
  Example,
  Preferences,
  RunState,
  Snapshot,
} from "../../backend/protocol.ts";
import { ask, bridge } from "./host.ts";
import { Tab } from "./tab.svelte.ts";
import { TestSet } from "./test-set.svelte.ts";

/** A fast solver sends rows sooner than charts can draw them. In milliseconds. */
const REDRAW_PERIOD = 40;

/** The page's mirror of the backend. */
class Workbench {
  connection = $state<"waiting" | "open" | "lost">("waiting");
  version = $state("");
  tabs = $state.raw<Tab[]>([]);
  sets = $state.raw<TestSet[]>([]);
  recent = $state.raw<string[]>([]);
  examples = $state.raw<Example[]>([]);
  preferences = $state.raw<Preferences>({});
  dialog = $state.raw<"shortcuts" | "export" | { closing: Tab }>();
  onCommand: (command: CommandName) => void = () => {};

  private focus = $state<string | null>(null);
  private inbox: BackendEvent[] = [];

  /** Undefined on the start page. */
  readonly current = $derived(this.tabs.find(({ file }) => file.id === this.focus));
  readonly currentSet = $derived(this.sets.find(({ id }) => id === this.focus));
  /** What the top bar lists. A problem of a test set is there only while it is looked at. */
  readonly listed = $derived([
    ...this.sets,
    ...this.tabs.filter((tab) => !tab.file.setId || tab === this.current),
  ]);

  connect(): void {
    const drain = () => this.inbox.splice(0).forEach((event) => this.apply(event));
    bridge.subscribe(
      (event) => {
        if (this.inbox.push(event) === 1)
          setTimeout(drain, event.type === "row" ? REDRAW_PERIOD : 0);
      },
      () => (this.connection = "lost"),
    );
  }

  show(place: { id: string } | undefined): void {
    this.focus = place?.id ?? null;
    void ask("focus", { fileId: this.focus });
  }

  prefer(change: Preferences): void {
    this.preferences = { ...this.preferences, ...change };
    void ask("setPreferences", $state.snapshot(change));
  }

  close(tab: Tab | TestSet): void {
    if (tab instanceof TestSet) return void ask("closeSet", { setId: tab.id });
    const typed = tab.editorState?.doc.toString() ?? tab.file.model?.text;
    const isUnsaved = tab.file.model?.unsaved || typed !== tab.file.model?.text;
    if (isUnsaved && !tab.file.setId) this.dialog = { closing: tab };
    else void ask("close", { fileId: tab.file.id });
  }

  private apply(event: BackendEvent): void {
    switch (event.type) {
      case "snapshot":
        return this.restore(event);
      case "file": {
        const tab = this.tabOf(event.file.id);
        if (tab) tab.file = event.file;
        else this.tabs = [...this.tabs, new Tab(event.file, this.preferences)];
        return;
      }
      case "set": {
        const set = this.sets.find(({ id }) => id === event.set.id);
        if (set) set.state = event.set;
        else this.sets = [...this.sets, new TestSet(event.set)];
        return;
      }
      case "focus":
        return void (this.focus = event.fileId);
      case "closed": {
        const index = this.listed.findIndex(({ id }) => id === event.fileId);
        this.tabs = this.tabs.filter(({ id }) => id !== event.fileId);
        this.sets = this.sets.filter(({ id }) => id !== event.fileId);
        if (this.focus === event.fileId)
          this.focus = (this.listed[index] ?? this.listed.at(-1))?.id ?? null;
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
      case "removed":
        return this.changeRun(event.runId, () => []);
      case "recent":
        return void (this.recent = event.recent);
      case "command":
        return this.onCommand(event.command);
    }
  }

  /** After a lost connection, tabs keep their views and any typing that has yet to be sent. */
  private restore({
    files,
    sets,
    runs,
    focus,
    version,
    recent,
    examples,
    preferences,
  }: Snapshot): void {
    Object.assign(this, { focus, version, recent, examples, preferences, connection: "open" });
    this.sets = sets.map((set) => new TestSet(set));
    this.tabs = files.map((file) => {
      const tab = this.tabOf(file.id) ?? new Tab(file, preferences);
      tab.file = file;
      tab.runStates = runs.filter(({ fileId }) => fileId === file.id);
      void tab.flush();
      return tab;
    });
  }

  private tabOf(fileId: string): Tab | undefined {
    return this.tabs.find(({ file }) => file.id === fileId);
  }

  private changeRun(runId: string, change: (run: RunState) => RunState | []): void {
    const tab = this.tabs.find(({ runStates }) => runStates.some(({ id }) => id === runId));
    if (tab) tab.runStates = tab.runStates.flatMap((run) => (run.id === runId ? change(run) : run));
  }
}

export const workbench = new Workbench();
