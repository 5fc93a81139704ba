import { randomUUID } from "node:crypto";
import type { Options } from "../../src/problem/options.ts";
import type { Files } from "./files.ts";
import type { Handful } from "./offers.ts";
import type { Emit, SetState } from "./protocol.ts";
import type { Runs } from "./runs.ts";
import type { Session } from "./session.ts";

/** Files that are run with the same settings. Their runs wait in the same queue as any others. */
export class TestSets {
  private readonly sets = new Map<string, SetState>();

  constructor(
    private readonly files: Files,
    private readonly runs: Runs,
    private readonly session: Session,
    private readonly emit: Emit,
  ) {
    for (const set of session.all<SetState>("set")) this.sets.set(set.id, set);
  }

  all(): SetState[] {
    return [...this.sets.values()];
  }

  get(id: string): SetState {
    const set = this.sets.get(id);
    if (!set) throw new Error("that test set has been closed");
    return set;
  }

  open({ problems, dataFiles, folder }: Handful, runs: Options[]): void {
    const id = randomUUID();
    const { compare } = new Intl.Collator("en", { numeric: true });
    const fileIds = problems
      .toSorted((a, b) => compare(a.name, b.name))
      .map((offer) => this.files.add(offer, dataFiles, { setId: id }).state.id);
    this.sets.set(id, { id, name: folder ?? `${fileIds.length} problems`, fileIds, runs });
    this.run(id, runs);
    this.files.show(id);
  }

  /** Earlier runs with other settings leave the table, and stay with their problems. */
  run(id: string, runs: Options[]): void {
    const set = Object.assign(this.get(id), { runs });
    for (const run of set.fileIds.flatMap((fileId) => this.runs.all(fileId)))
      if (!run.record) this.runs.remove(run.state.id);
      else if (run.state.isOfSet) this.runs.update(run, { isOfSet: false });
    for (const fileId of set.fileIds) this.files.enqueue(fileId, runs, true);
    this.session.put("set", id, set);
    this.emit({ type: "set", set });
  }

  close(id: string): void {
    for (const fileId of this.get(id).fileIds) this.files.close(fileId);
    this.sets.delete(id);
    this.session.drop("set", id);
    if (this.files.focus === id) this.files.focus = null;
    this.emit({ type: "closed", fileId: id });
  }
}
