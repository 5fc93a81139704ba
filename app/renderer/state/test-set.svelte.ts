import type { Options } from "../../../src/problem/options.ts";
import type { SetState } from "../../backend/protocol.ts";
import { ask } from "./host.ts";
import { notices } from "./notices.svelte.ts";
import { type Runnable, Setup } from "./setup.svelte.ts";

/** Many problems in one table: the backend's state of them, and how they are sorted. */
export class TestSet implements Runnable {
  state: SetState = $state.raw({ id: "", name: "", fileIds: [], runs: [], isRunning: false });
  order = $state({ column: 0, isDescending: false });
  readonly setup: Setup;

  constructor(state: SetState) {
    this.state = state;
    const directions = state.runs.map((run: Options) => run.direction);
    this.setup = new Setup({ directions, options: { ...state.runs[0] } });
  }

  get id(): string {
    return this.state.id;
  }

  get isRunning(): boolean {
    return this.state.isRunning;
  }

  async compare(): Promise<void> {
    if (this.setup.mistake) return notices.fail(this.setup.mistake);
    await ask("runSet", { setId: this.id, runs: $state.snapshot(this.setup.runs) });
  }

  cancel(): void {
    void ask("cancelSet", { setId: this.id });
  }
}
