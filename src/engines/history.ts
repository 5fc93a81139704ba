import type { Work } from "../policy/engine-choice.ts";
import { GROWTH, LOST } from "../policy/thresholds.ts";
import type { Side } from "../problem/point.ts";

/** A run has stalled after so many iterations with no new low, if they are half of its work. */
const PATIENCE = 25;

/** An iterate's worst error, the counted seconds that led to it, and its sizes. A trial may be taken back. */
type Entry = { error: number; seconds: number; isTrial?: boolean } & Record<Side, number>;

/** What the iterates of a first-order method show, taken together. */
export class History {
  private readonly entries: Entry[] = [];
  /** Those whose error was clearly below any before. */
  private readonly lows: (Entry & { index: number })[] = [];

  note(entry: Entry): void {
    const index = this.entries.push(entry) - 1;
    if (!(entry.error > 0.7 * (this.lows.at(-1)?.error ?? NaN)))
      this.lows.push({ ...entry, index });
  }

  /** How many iterations other than trials have brought no new low. */
  get idle(): number {
    const since = this.entries.slice((this.lows.at(-1)?.index ?? -1) + 1);
    return since.filter(({ isTrial }) => !isTrial).length;
  }

  hasStalled(): boolean {
    const [last, low] = [this.entries.at(-1), this.lows.at(-1)];
    return !!last && !!low && this.idle > PATIENCE && last.seconds >= 2 * low.seconds;
  }

  /** The work so far, and what is left if the errors go on falling as they did over its second half. */
  work(tolerance: number): Work {
    const spent = this.entries.at(-1)?.seconds ?? 0;
    const [low, earlier] = [
      this.lows.at(-1),
      this.lows.findLast(({ seconds }) => seconds <= spent / 2),
    ];
    if (!low || !earlier || low === earlier) return { spent, left: Infinity };
    const halves = Math.log(low.error / tolerance) / Math.log(earlier.error / low.error);
    return { spent, left: (Math.max(0, halves) * spent) / 2 };
  }

  /** By what factor each side grew over the last span of the errors' fall, as it does where no optimum is attained. */
  growth(): Record<Side, number> {
    // Far from a solution, sizes say nothing.
    const near = this.entries.filter(({ error }) => error < 10 * LOST);
    const last = near.at(-1);
    if (!last) return { X: 1, y: 1 };
    const first = near.findLast(({ error }) => error >= GROWTH.span * last.error) ?? near[0];
    return { X: (1 + last.X) / (1 + first.X), y: (1 + last.y) / (1 + first.y) };
  }
}
