import type { Options } from "../../../src/problem/options.ts";
import type { Look, SetState } from "../../backend/protocol.ts";
import { ask } from "./host.ts";
import { notices } from "./notices.svelte.ts";
import { type Runnable, Setup } from "./setup.svelte.ts";
import type { Tab } from "./tab.svelte.ts";

/** Many problems in one table: the backend's state of them, and how they are sorted. */
export class TestSet implements Runnable {
  state: SetState = $state.raw({ id: "", name: "", fileIds: [], runs: [] });
  order = $state({ column: 0, isDescending: false });
  readonly setup: Setup;

  constructor(
    state: SetState,
    private readonly allTabs: () => Tab[],
    look?: Look,
  ) {
    this.state = state;
    this.order = look?.order ?? this.order;
    const directions = state.runs.map((run: Options) => run.direction);
    this.setup = new Setup(look ?? { directions, options: { ...state.runs[0] } });
  }

  get look(): Look {
    return { ...this.setup.chosen, order: { ...this.order } };
  }

  get tabs(): Tab[] {
    return this.allTabs().filter(({ file }) => file.setId === this.id);
  }

  get id(): string {
    return this.state.id;
  }

  get isRunning(): boolean {
    return this.tabs.some((tab) => tab.isRunning);
  }

  async compare(): Promise<void> {
    if (this.setup.mistake) return notices.fail(this.setup.mistake);
    this.setup.remember();
    await ask("runSet", { setId: this.id, runs: $state.snapshot(this.setup.runs) });
  }

  cancel(): void {
    void ask("cancel", { fileIds: this.state.fileIds });
  }
}
