import { stemOf } from "../../src/formats/files.ts";
import { completeOptions } from "../../src/problem/check-options.ts";
import type { RunEvent } from "../../src/run/request.ts";
import type { Arrival } from "../../src/watch/messages.ts";
import type { Files } from "./files.ts";
import type { Runs } from "./runs.ts";
import type { Session } from "./session.ts";

/** The oldest tabs beyond this many are closed. Those that the user has worked in do not count. */
const MOST_TABS = 8;

/** The tabs of problems that other programs are solving. */
export class Watched {
  private count = 0;

  constructor(
    private readonly files: Files,
    private readonly runs: Runs,
    private readonly session: Session,
  ) {}

  /** Returns what takes the run's events, and then `undefined`. */
  add({ problem, bytes, siblings, ...asked }: Arrival, cancel: () => void) {
    const { files, runs } = this;
    const options = completeOptions(asked.options);
    const stem = stemOf(problem.name);
    const name = `${stem}-${++this.count}${problem.name.slice(stem.length)}`;
    const untouched = files.all().filter(({ state }) => state.isWatched);
    const path = this.session.store(bytes);
    const file = files.add(
      { name, path, isUpload: true },
      siblings.map(([sibling, data], k) => [sibling, this.session.store(data, `${path}-${k}`)]),
      { problem, isWatched: true },
    );
    // It has been read there, so reading it here can wait.
    file.readSoon();
    // The window follows the solves only while the user is doing nothing else.
    if (!files.focus || untouched.at(-1)?.state.id === files.focus) files.show(file.state.id);
    for (const { state } of untouched.slice(0, 1 - MOST_TABS)) files.close(state.id);

    const run = runs.ask(file.state.id, options, { ...file.work(), initial: asked.initial });
    run.problem = problem;
    const stop = () => runs.fail(run, "the program that was solving this has stopped");
    runs.begin(run, { cancel, kill: stop });
    return (event?: RunEvent) => (event ? run.solver && runs.hear(run, event) : stop());
  }
}
