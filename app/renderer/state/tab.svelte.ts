import type { EditorState } from "@codemirror/state";
import { SvelteSet } from "svelte/reactivity";
import type { Result } from "../../../src/problem/result.ts";
import type { LabelledRun } from "../../../src/report/content/conclusion.ts";
import { labelRuns } from "../../../src/report/content/run-identity.ts";
import type { PlottedRun } from "../../../src/report/figures/iteration-figures.ts";
import type {
  FileState,
  Payload,
  Preferences,
  RunState,
  ViewName,
} from "../../backend/protocol.ts";
import { ChartLink } from "../charts/link.svelte.ts";
import { VIEW_NAMES } from "../commands.ts";
import { ask, deliver, request } from "./host.ts";
import { notices } from "./notices.svelte.ts";
import { type Runnable, Setup } from "./setup.svelte.ts";

/** A run as the views want it. */
export interface Run extends RunState, PlottedRun {
  glimpses: RunState["glimpses"];
  result?: Result;
  isActive: boolean;
}

/** One open file: the backend's state of it, and how it is being looked at. */
export class Tab implements Runnable {
  file: FileState = $state.raw({ id: "", name: "", path: null, reading: true });
  runStates = $state.raw<RunState[]>([]);
  readonly setup: Setup;
  readonly link = new ChartLink();
  readonly hidden = new SvelteSet<string>();
  /** Outlives the editor, so that undo survives a look at the charts. */
  editorState?: EditorState;

  /** Which of a script's solves is charted. Undefined for the last. */
  solve = $state<number>();

  private chosenView = $state<ViewName>();
  /** By style, which a repeated run inherits. */
  private chosenStyle = $state<number>();
  private unsent: string | undefined;
  private sending: Promise<void> | undefined;

  readonly runs: Run[] = $derived(present(this.runStates));
  readonly shown = $derived(this.runs.filter(({ id }) => !this.hidden.has(id)));
  readonly charted = $derived(this.shown.map((run) => atSolve(run, this.solve)));
  readonly active = $derived(this.runs.filter((run) => run.isActive));
  readonly isRunning = $derived(this.active.length > 0);
  /** Whether times are still being measured, which any other work would disturb. */
  readonly isTiming = $derived(this.isRunning || this.runs.some((run) => run.awaitsRepeats));
  readonly selected: Run | undefined = $derived(
    this.runs.find(({ style }) => style === this.chosenStyle) ?? this.runs[0],
  );
  readonly views = $derived(VIEW_NAMES.filter((view) => view !== "model" || this.file.model));
  readonly canRun = $derived(!this.file.isReport && Boolean(this.file.model ?? this.file.problem));

  constructor(file: FileState, preferences: Preferences) {
    this.file = file;
    const runs = file.example?.runs;
    const directions = runs?.map((run) => run.direction ?? "hkm");
    this.setup = new Setup(runs ? { directions, options: runs[0] } : preferences);
  }

  get id(): string {
    return this.file.id;
  }

  get view(): ViewName {
    const { example, model } = this.file;
    if (this.chosenView) return this.chosenView;
    if (model) return "model";
    return example?.view ?? (this.runs.length ? "convergence" : "problem");
  }

  set view(view: ViewName) {
    if (this.views.includes(view)) this.chosenView = view;
  }

  /** Whether the page holds typing that the backend has not stored. */
  get hasUnsentEdit(): boolean {
    return this.unsent !== undefined;
  }

  select({ style }: Run): void {
    this.chosenStyle = style;
  }

  /** Sends at once, and while one text is on its way keeps only the newest behind it. */
  edit(text: string): void {
    this.unsent = text;
    this.sending ??= this.send()
      .catch(notices.fail)
      .finally(() => (this.sending = undefined));
  }

  /** False when an edit could not be stored, which the user has been told. */
  async flush(): Promise<boolean> {
    if (this.unsent !== undefined) this.edit(this.unsent);
    await this.sending;
    return this.unsent === undefined;
  }

  async compare(): Promise<void> {
    if (!this.canRun) return;
    if (this.setup.mistake) return notices.fail(this.setup.mistake);
    if (this.view === "problem") this.view = "convergence";
    await this.start(this.setup.runs);
  }

  async start(runs: Payload<"run">["runs"], spectra = false): Promise<void> {
    notices.dismiss();
    this.link.reset();
    this.solve = undefined;
    const payload = { fileId: this.file.id, runs: $state.snapshot(runs), spectra };
    if (await this.flush()) await ask("run", payload);
  }

  cancel(): void {
    void ask("cancel", { runIds: this.active.map(({ id }) => id).reverse() });
  }

  async save(askWhere = false): Promise<boolean> {
    if (!this.file.model || !(await this.flush())) return false;
    return deliver(await ask("saveModel", { fileId: this.file.id, ask: askWhere }));
  }

  private async send(): Promise<void> {
    for (let text = this.unsent; text !== undefined; text = this.unsent) {
      await request("edit", { fileId: this.file.id, text });
      if (this.unsent === text) this.unsent = undefined;
    }
  }
}

/** Those that have a result, as a report would have them. */
export function finished(runs: Run[]): LabelledRun[] {
  return runs.flatMap(({ result, label, style }) => (result ? { ...result, label, style } : []));
}

/** A run that is being repeated gives way to its successor. */
function present(states: RunState[]): Run[] {
  const current = states.filter(({ id }) => !states.some((other) => other.replaces === id));
  current.sort((a, b) => a.style - b.style);
  const labels = labelRuns(current.map(({ options, initial }) => ({ ...options, initial })));
  return current.map((run, k) => ({
    ...run,
    label: labels[k],
    result: run.result && { ...run.result, iterations: run.iterations },
    convergence: run.result?.convergence,
    isActive: run.phase !== "ended" && !run.cancelled,
  }));
}

function atSolve(run: Run, index: number | undefined): Run {
  const solves = run.result?.solves ?? [];
  if (index === undefined || index === solves.length - 1) return run;
  return {
    ...run,
    iterations: solves.at(index)?.iterations ?? [],
    glimpses: [],
    convergence: undefined,
  };
}
