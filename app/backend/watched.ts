import { rmSync } from "node:fs";
import { stemOf } from "../../src/formats/files.ts";
import { completeOptions } from "../../src/problem/check-options.ts";
import type { Arrival, News } from "../../src/watch/messages.ts";
import type { Files } from "./files.ts";
import type { OpenFile } from "./open-file.ts";
import type { Runs } from "./runs.ts";

/** The oldest tabs beyond this many are closed. Those that the user has worked in do not count. */
const MOST_TABS = 8;

/** The tabs of problems that other programs are solving. */
export class Watched {
  private count = 0;
  private tabs: OpenFile[] = [];

  constructor(
    private readonly files: Files,
    private readonly runs: Runs,
  ) {}

  /** Returns what takes the run's news. */
  add(arrival: Arrival, cancel: () => void): (news?: News) => void {
    const options = completeOptions(arrival.options);
    const { name } = arrival.problem;
    const stem = stemOf(name);
    const file = this.files.openWatched(
      arrival,
      `${stem}-${++this.count}${name.slice(stem.length)}`,
    );
    this.tabs = [...this.tabs.filter((tab) => this.isUntouched(tab)), file];
    for (const { state, source } of this.tabs.splice(0, this.tabs.length - MOST_TABS)) {
      this.files.close(state.id);
      for (const [, path] of source.dataFiles) if (isOwnCopy(source, path)) rmSync(path);
    }
    return this.runs.follow(file.state.id, options, cancel);
  }

  private isUntouched(file: OpenFile): boolean {
    const hasOwnRuns = this.runs.all(file.state.id).some(({ work }) => work);
    return this.files.all().includes(file) && !hasOwnRuns && "copy" in file.source.content;
  }
}

function isOwnCopy({ content }: OpenFile["source"], path: string): boolean {
  return "copy" in content && path.startsWith(content.copy);
}
