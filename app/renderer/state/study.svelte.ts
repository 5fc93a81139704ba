import type { Brief } from "../../../src/report/study/briefs.ts";
import type { Layout, StudyFile } from "../../../src/report/study/record.ts";
import type { Look, StudyRuns, StudyState } from "../../backend/protocol.ts";
import { ask, deliver } from "./host.ts";

/** One open study: the backend's state of it, its runs in brief, and how it is being looked at. */
export class StudyTab {
  state: StudyState;
  /** Of the runs. It lags behind the form while that has a mistake. */
  layout = $state.raw<Layout>();
  briefs = $state.raw<Brief[]>([]);
  look: Look = $state.raw({});
  /** What the form shows, until the backend has all the edits. */
  private edited = $state.raw<StudyFile>();
  private sending: Promise<unknown> = Promise.resolve();

  constructor(state: StudyState, look: Look = {}) {
    this.state = $state.raw(state);
    this.look = look;
  }

  get id(): string {
    return this.state.id;
  }

  get isRunning(): boolean {
    return this.state.isRunning;
  }

  get study(): StudyFile {
    return this.edited ?? this.state.study;
  }

  receive(state: StudyState): void {
    this.state = state;
    if (JSON.stringify(state.study) === JSON.stringify(this.edited)) this.edited = undefined;
  }

  /** With a layout these are all its runs, and otherwise the latest. */
  hear({ layout, briefs, problems }: StudyRuns): void {
    const byIndex: Brief[] = [];
    for (const brief of layout ? briefs : [...this.briefs, ...briefs]) byIndex[brief.index] = brief;
    this.briefs = byIndex.filter(Boolean);
    this.layout = layout ?? this.layout;
    for (const [k, problem] of problems) this.layout?.problems.splice(k, 1, problem);
  }

  edit(change: Partial<StudyFile>): void {
    const study = (this.edited = JSON.parse(
      JSON.stringify({ ...this.study, ...change }),
    ) as StudyFile);
    this.sending = this.sending.then(() =>
      ask("editStudy", { setId: this.id, study: { ...study } }),
    );
  }

  see(change: Look): void {
    this.look = { ...this.look, ...change };
  }

  /** Makes the runs that it lacks, or with `fresh` all of them again. */
  async compare(fresh = false): Promise<void> {
    await this.flush();
    if (!this.state.isReport) await ask("runStudy", { setId: this.id, fresh });
  }

  cancel(): void {
    void ask("cancel", { fileIds: [this.id] });
  }

  async save(askWhere = false): Promise<boolean> {
    await this.flush();
    return deliver(await ask("saveStudy", { setId: this.id, ask: askWhere }));
  }

  /** A field that is being typed in hands over its text when it is left. */
  private flush(): Promise<unknown> {
    if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
    return this.sending;
  }
}
