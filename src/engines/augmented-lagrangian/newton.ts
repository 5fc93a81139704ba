import type { NewtonEffort, Splitting } from "../../native/splitting.ts";
import { isBreakdown } from "../../native/workspace.ts";
import type { Point } from "../../problem/point.ts";
import type { Errors } from "./errors.ts";

/** An iteration takes up to `steps` Newton steps, until the primal error is the share `lead` of the dual. */
const INNER = { steps: 15, products: 200, lead: 0.5 };
/** σ rises after an iteration of at most `easy` steps. That speeds the multiplier, and hardens the next. */
const PENALTY = { easy: 8, rise: 3, fall: 2 };
/** To halve the error, it is given from this share of ADMM's work so far up to all of it. */
const LEAST_PATIENCE = 0.5;

/** Where ADMM left off, and its counted seconds: so far, and lately for each factor e in the error. */
export interface Handover {
  error: number;
  penalty: number;
  spent: number;
  pace: number;
}

/** The augmented Lagrangian method with Newton steps, for as long as it outpaces ADMM. */
export class NewtonFinish {
  /** Counted. */
  seconds = 0;
  private penalty: number;
  private hasBrokenDown = false;
  /** Where the error last halved. */
  private low: { error: number; seconds: number; point: Point };

  constructor(
    private readonly splitting: Splitting,
    private readonly from: Handover,
    private readonly errors: () => Errors,
    private readonly secondsOf: (effort: NewtonEffort) => number,
  ) {
    this.penalty = from.penalty;
    this.low = { error: from.error, seconds: 0, point: splitting.read() };
  }

  /** Moves the multiplier and minimises again, unless the error reaches `aim` on the way. */
  iterate(aim: number): void {
    try {
      this.seconds += this.secondsOf(this.splitting.recentre(this.penalty));
      const steps = this.minimise(aim);
      if (steps > INNER.steps) this.penalty /= PENALTY.fall;
      else if (steps <= PENALTY.easy) this.penalty *= PENALTY.rise;
    } catch (error) {
      if (!isBreakdown(error)) throw error;
      this.hasBrokenDown = true;
    }
  }

  hasFallenBehind(): boolean {
    const { spent, pace } = this.from;
    const patience = Math.min(spent, Math.max(LEAST_PATIENCE * spent, pace));
    return this.hasBrokenDown || this.seconds - this.low.seconds > patience;
  }

  /** Part-way through a minimisation, the present point can be far worse. */
  get best(): Point {
    return this.low.point;
  }

  handBack(): void {
    this.splitting.start(this.best, this.from.penalty);
  }

  /** Gives the steps that it took, or more than are allowed. */
  private minimise(aim: number): number {
    for (let steps = 1; steps <= INNER.steps; steps++) {
      this.seconds += this.secondsOf(this.splitting.newtonStep(INNER.products));
      const { primal, dual, worst } = this.errors();
      if (worst < this.low.error / 2)
        this.low = { error: worst, seconds: this.seconds, point: this.splitting.read() };
      if (primal <= INNER.lead * dual || worst <= aim) return steps;
    }
    return Infinity;
  }
}
