import type { BisectionStep } from "../../problem/findings.ts";

/**
 * The interval that holds the boundary between feasible and infeasible values. Only a definite
 * step moves an end. The search goes on around inconclusive values, from both sides.
 */
export class Bracket {
  readonly steps: BisectionStep[] = [];
  /** The inconclusive values that lie inside. */
  private doubts: number[] = [];
  private readonly unit: number;

  /** The feasible values lie towards `safe`. */
  constructor(
    public safe: number,
    public far: number,
  ) {
    this.unit = Math.min(1, Math.abs(far - safe));
  }

  get lower(): number {
    return Math.min(this.safe, this.far);
  }

  get upper(): number {
    return Math.max(this.safe, this.far);
  }

  /** Relative to the ends, or near zero absolute. */
  get width(): number {
    return (this.upper - this.lower) / this.scale;
  }

  private get scale(): number {
    return Math.max(Math.abs(this.safe), Math.abs(this.far), this.unit);
  }

  record(value: number, outcome: BisectionStep["outcome"]): void {
    if (outcome === "feasible") this.safe = value;
    else if (outcome === "infeasible") this.far = value;
    else this.doubts.push(value);
    const { lower, upper } = this;
    this.doubts = this.doubts.filter((doubt) => doubt > lower && doubt < upper);
    this.steps.push({ value, outcome, lower, upper });
  }

  /** The next value to try, or undefined when the width is `target`, or no step would gain much. */
  next(target: number): number | undefined {
    if (this.width <= target) return undefined;
    const { lower, upper } = this;
    const [first, last] = [Math.min(upper, ...this.doubts), Math.max(lower, ...this.doubts)];
    const [from, to] = first - lower >= upper - last ? [lower, first] : [last, upper];
    const middle = from + (to - from) / 2;
    const gains = to - from > (last - first) / 8 && to - from > (target * this.scale) / 4;
    return gains && middle > from && middle < to ? middle : undefined;
  }
}
