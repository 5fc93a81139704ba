import { GROWTH, LOST } from "../policy/thresholds.ts";
import type { Side } from "../problem/point.ts";

/** Watches for a solution that keeps growing as its errors fall, the sign of an optimum that is not attained. */
export class Growth {
  private readonly history: ({ error: number } & Record<Side, number>)[] = [];

  note(error: number, sizes: Record<Side, number>): void {
    // Far from a solution, sizes say nothing.
    if (error < 10 * LOST) this.history.push({ error, ...sizes });
  }

  /** By what factor each side grew over the last span of the errors' fall. */
  factors(): Record<Side, number> {
    const last = this.history.at(-1);
    if (!last) return { X: 1, y: 1 };
    const first =
      this.history.findLast(({ error }) => error >= GROWTH.span * last.error) ?? this.history[0];
    return { X: (1 + last.X) / (1 + first.X), y: (1 + last.y) / (1 + first.y) };
  }
}
