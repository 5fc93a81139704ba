import type { EditorState } from "@codemirror/state";
import { SvelteSet } from "svelte/reactivity";
import type { Result } from "../../../src/problem/result.ts";
import type { LabelledRun } from "../../../src/report/content/conclusion.ts";
import { labelRuns } from "../../../src/report/content/run-identity.ts";
import type { PlottedRun } from "../../../src/report/figures/iteration-figures.ts";
import type { FileState, Look, RunState, ViewName } from "../../backend/protocol.ts";
import { ChartLink } from "../charts/link.svelte.ts";
import { VIEW_NAMES } from "../commands.ts";
import { ask, deliver, downloadText, request } from "./host.ts";
import { notices } from "./notices.svelte.ts";
import { preferences } from "./preferences.svelte.ts";
import { Setup } from "./setup.svelte.ts";

/** Tells this page's edits from those of another that shows the same window. */
const PAGE = Math.random().toString(36).slice(2);

/** A run as the views want it. */
export interface Run extends RunState, PlottedRun {
  label: string;
  glimpses: RunState["glimpses"];
  result?: Result;
  isActive: boolean;
}

/** One open file: the backend's state of it, and how it is being looked at. */
export class Tab {
  file: FileState = $state.raw({ id: "", name: "", path: null, reading: true });
  runStates = $state.raw<RunState[]>([]);
  readonly setup: Setup;
  readonly link = new ChartLink();
  readonly hidden = new SvelteSet<string>();
  /** Outlives the editor, so that undo survives a look at the charts. */
  editorState?: EditorState;
  /** Counts the times that another page has replaced the text. */
  replacements = $state(0);

  /** Whether the backend cannot be reached, so that typing stays in this page. */
  isCutOff = $state(false);

  /** Which of a script's solves is charted. Undefined for the last. */
  solve = $state<number>();

  private chosenView = $state<ViewName>();
  /** By style, which a repeated run inherits. */
  private chosenStyle = $state<number>();
  private unsent = $state<string>();
  /** The last revision of the text that this page has shown. */
  private base = 0;
  private sending: Promise<void> | undefined;

  readonly runs: Run[] = $derived(present(this.runStates));
  readonly shelved = $derived(this.runStates.filter((run) => run.isShelved));
  readonly shown = $derived(this.runs.filter(({ id }) => !this.hidden.has(id)));
  readonly charted = $derived(this.shown.map((run) => atSolve(run, this.solve)));
  readonly active = $derived(this.runs.filter((run) => run.isActive));
  readonly isRunning = $derived(this.active.length > 0);
  /** Whether times are still being measured, which any other work would disturb. */
  readonly isTiming = $derived(this.isRunning || this.runs.some((run) => run.awaitsRepeats));
  readonly selected: Run | undefined = $derived(
    this.runs.find(({ style }) => style === this.chosenStyle) ?? this.runs[0],
  );
  /** That of the runs, which an edit may have left behind. */
  readonly problem = $derived(this.file.solved ?? this.file.problem);
  readonly views = $derived(VIEW_NAMES.filter((view) => view !== "model" || this.file.model));
  readonly canRun = $derived(!this.file.isReport && Boolean(this.file.model ?? this.file.problem));

  constructor(file: FileState, look?: Look) {
    this.receive(file);
    const runs = file.example?.runs;
    const directions = runs?.map((run) => run.direction ?? "hkm");
    this.setup = new Setup(look ?? (runs ? { directions, options: runs[0] } : preferences.current));
    this.chosenView = VIEW_NAMES.find((view) => view === look?.view);
    this.chosenStyle = look?.selected;
    for (const id of look?.hidden ?? []) this.hidden.add(id);
  }

  get look(): Look {
    const { chosenView: view, chosenStyle: selected } = this;
    return { ...this.setup.chosen, view, selected, hidden: [...this.hidden] };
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

  get isUnsaved(): boolean {
    const { model } = this.file;
    return model?.unsaved || (this.editorState?.doc.toString() ?? model?.text) !== model?.text;
  }

  /** Whether the page holds typing that the backend has not stored. */
  get hasUnsentEdit(): boolean {
    return this.unsent !== undefined;
  }

  /** The editor follows what another page types, unless it has typing of its own to send. */
  receive(file: FileState): void {
    const [{ model }, { editorState }] = [file, this];
    const shown = editorState?.doc.toString() ?? this.file.model?.text;
    this.file = file;
    if (!model || model.author === PAGE || this.hasUnsentEdit) return;
    this.base = model.revision;
    if (shown === undefined || shown === model.text) return;
    const changes = { from: 0, to: shown.length, insert: model.text };
    this.editorState = editorState?.update({ changes }).state;
    this.replacements++;
  }

  select({ style }: Run): void {
    this.chosenStyle = style;
  }

  /** Sends at once, and while one text is on its way keeps only the newest behind it. */
  edit(text: string): void {
    this.unsent = text;
    if (this.isCutOff) return;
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
    // An example's settings are its own, and would be odd defaults for the next file.
    if (!this.file.example) this.setup.remember();
    const payload = { fileId: this.id, runs: $state.snapshot(this.setup.runs) };
    if ((await this.prepare()) && (await ask("run", payload)))
      notices.tell("A run that has a proof is kept, and not made again.");
  }

  /** Each from its own start. */
  async rerun(runs: Run[], how: { verify?: boolean; spectra?: boolean }): Promise<void> {
    if (await this.prepare()) await ask("rerun", { runIds: runs.map(({ id }) => id), ...how });
  }

  cancel(): void {
    void ask("cancel", { fileIds: [this.id] });
  }

  async save(askWhere = false): Promise<boolean> {
    const { model, name } = this.file;
    if (!model) return false;
    if (this.isCutOff || !(await this.flush()))
      return downloadText(name, this.unsent ?? model.text);
    return deliver(await ask("saveModel", { fileId: this.id, ask: askWhere }));
  }

  private prepare(): Promise<boolean> {
    notices.dismiss();
    this.link.reset();
    this.solve = undefined;
    return this.flush();
  }

  private async send(): Promise<void> {
    for (let text = this.unsent; text !== undefined; text = this.unsent) {
      await request("edit", { fileId: this.id, text, author: PAGE, base: this.base });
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
  const current = states.filter(
    ({ id, isShelved }) => !isShelved && !states.some((other) => other.replaces === id),
  );
  current.sort((a, b) => a.style - b.style);
  const labels = labelRuns(
    current.map(({ options, initial, result }) => ({
      ...options,
      initial,
      ran: result?.method,
      rule: result?.rule,
      solver: result?.solver,
    })),
  );
  return current.map((run, k) => ({
    ...run,
    label: run.label ?? labels[k],
    result: run.result && { ...run.result, iterations: run.iterations },
    convergence: run.result?.convergence,
    imported: run.result?.imported,
    isActive: run.phase !== "ended",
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
