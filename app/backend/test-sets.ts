import { randomUUID } from "node:crypto";
import { completeOptions } from "../../src/problem/check-options.ts";
import type { Options } from "../../src/problem/options.ts";
import type { BatchEntry } from "../../src/report/batch.ts";
import type { Files } from "./files.ts";
import type { Handful } from "./offers.ts";
import type { Emit, SetState } from "./protocol.ts";
import type { Runs } from "./runs.ts";

type Choices = Partial<Record<keyof Options, unknown>>[];

/** Each is worked through a file at a time, so that reading one never slows the runs of another. */
export class TestSets {
  private readonly sets = new Map<string, SetState>();
  /** Of each set, the pass that is under way. Any other has been cancelled. */
  private readonly passes = new Map<string, symbol>();

  constructor(
    private readonly files: Files,
    private readonly runs: Runs,
    private readonly emit: Emit,
  ) {}

  all(): SetState[] {
    return [...this.sets.values()];
  }

  get(id: string): SetState {
    const set = this.sets.get(id);
    if (!set) throw new Error("that test set has been closed");
    return set;
  }

  open({ problems, dataFiles, folder }: Handful, choices: Choices): void {
    const id = randomUUID();
    const { compare } = new Intl.Collator("en", { numeric: true });
    const fileIds = problems
      .toSorted((a, b) => compare(a.name, b.name))
      .map((offer) => this.files.addUnread(offer, dataFiles, id));
    const name = folder ?? `${fileIds.length} problems`;
    this.sets.set(id, { id, name, fileIds, runs: [], isRunning: false });
    this.run(id, choices);
    this.files.show(id);
  }

  run(id: string, choices: Choices): void {
    const [set, runs] = [this.get(id), choices.map((choice) => completeOptions(choice))];
    for (const fileId of set.fileIds.toReversed()) this.files.removeRuns(fileId);
    this.update(set, { runs, isRunning: true });
    void this.workThrough(set);
  }

  cancel(id: string): void {
    const set = this.get(id);
    this.passes.delete(id);
    for (const { state } of set.fileIds.flatMap((fileId) => this.runs.all(fileId)).reverse())
      this.runs.cancel(state.id);
    this.update(set, { isRunning: false });
  }

  close(id: string): void {
    this.passes.delete(id);
    for (const fileId of this.get(id).fileIds.toReversed()) this.files.close(fileId);
    this.sets.delete(id);
    if (this.files.focus === id) this.files.focus = null;
    this.emit({ type: "closed", fileId: id });
  }

  dispose(): void {
    this.passes.clear();
  }

  /** What the command line would have made of the files that have had their turn. */
  batchOf(id: string): BatchEntry[] {
    return this.get(id).fileIds.flatMap((fileId) => {
      const { name, fault } = this.files.get(fileId).state;
      const runs = this.runs.all(fileId).filter(({ state }) => state.isOfSet);
      const results = runs.flatMap(({ state: { result, iterations } }) =>
        result ? { ...result, iterations } : [],
      );
      const reason = fault?.reason ?? runs.find(({ state }) => state.failure)?.state.failure;
      const entry = { file: name, results, ...(reason && { error: `${name}: ${reason}` }) };
      return results.length > 0 || reason ? entry : [];
    });
  }

  private async workThrough(set: SetState): Promise<void> {
    const pass = Symbol();
    const isCurrent = () => this.passes.get(set.id) === pass;
    this.passes.set(set.id, pass);
    for (const fileId of set.fileIds) {
      if (isCurrent()) await this.files.settled(fileId);
      if (!isCurrent()) return;
      // A fault shows in the file's row.
      await this.files.run(fileId, set.runs, { isOfSet: true }).catch(() => {});
      await this.runs.ended(fileId);
    }
    if (isCurrent()) this.update(set, { isRunning: false });
  }

  private update(set: SetState, change: Partial<SetState>): void {
    this.emit({ type: "set", set: Object.assign(set, change) });
  }
}
