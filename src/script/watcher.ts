import { interruptionOf } from "../modelling/answer/session.ts";
import { Stopped } from "../modelling/mistake.ts";
import type { RunControls } from "../problem/outcome.ts";

/** How whoever runs a script can watch its code, and end it. */
export interface ScriptControls extends Pick<RunControls, "signal" | "onOutput"> {
  /** In seconds from now. */
  timeLimit?: number | null;
}

/** Milliseconds between two showings of the output. */
const PERIOD = 50;

/** Shared by all runs of one script, of which a search makes many. */
export class Watcher {
  private controls: ScriptControls = {};
  private deadline = Infinity;
  private shown = 0;
  private shownAt = 0;

  follow(controls: ScriptControls): this {
    this.controls = controls;
    this.deadline = performance.now() + 1000 * (controls.timeLimit ?? Infinity);
    return this;
  }

  /** Throws `Stopped` if the script must end. Says whether it is time to show the output. */
  look(): boolean {
    const interruption = interruptionOf(this.controls.signal, this.deadline);
    if (interruption) throw new Stopped(interruption);
    return performance.now() > this.shownAt + PERIOD;
  }

  /** `output` is all that has been printed so far. */
  show(output: string): void {
    const { onOutput } = this.controls;
    this.shownAt = performance.now();
    if (!onOutput || output.length <= this.shown) return;
    onOutput(output.slice(this.shown));
    this.shown = output.length;
  }
}
