import type { Factor } from "../../native/factor.ts";
import type { Descent, State } from "./descent.ts";

/** An iteration has `first` sweeps and the share `growth` of those so far, up to `most`. */
const COUNT = { first: 8, growth: 0.2, most: 400 };
/** ω starts at `first`, and after k sweeps is at most 2 − `approach` / k. It rises when the rate is above (ω − 1) ^ `slow`. */
const OMEGA = { first: 1.6, approach: 8, slow: 0.65 };
/** From `from` sweeps on, the slack's deficit should fall by `fall` whenever they double. If not, 2 − ω grows by `retreat`. */
const PACE = { from: 100, fall: 2.5, retreat: 6 };

/**
 * With nothing but a fixed diagonal, each row has a best direction given the others. Going past it
 * by the factor ω needs about the square root of the sweeps, as in Young's theory of over-relaxation.
 */
export class Sweeps implements Descent {
  readonly penalty = 0;
  readonly isSettled = true;
  readonly likesSpareColumns = true;
  readonly memory = {
    ...{ omega: OMEGA.first, isHeldBack: false, done: 0 },
    /** At the last iteration, and at the last look at the pace. */
    last: { done: 0, gradient: 0 },
    mark: { done: PACE.from / 2, deficit: Number.MAX_VALUE },
  };

  review(_: Factor, { gradient, deficit }: State): undefined {
    const { memory } = this;
    const { omega, done, last, mark } = memory;
    const rate = (gradient / last.gradient) ** (1 / (done - last.done));
    memory.last = { done, gradient };
    // At the best ω and beyond, the rate is ω − 1. A slower one gives away Jacobi's spectral radius.
    if (!memory.isHeldBack && rate < 1 && rate > (omega - 1) ** OMEGA.slow) {
      const radius = (rate + omega - 1) ** 2 / (rate * omega ** 2);
      const best = 2 / (1 + Math.sqrt(Math.max(0, 1 - radius)));
      memory.omega = Math.max(omega, Math.min(best, 2 - OMEGA.approach / done));
    }
    if (done < 2 * mark.done) return;
    memory.mark = { done, deficit };
    if (PACE.fall * deficit < mark.deficit) return;
    // That theory is exact only without odd cycles. Among cliques, a slow rate can mean that ω is too high.
    memory.isHeldBack = !memory.isHeldBack;
    if (memory.isHeldBack) memory.omega = Math.max(OMEGA.first, 2 - PACE.retreat * (2 - omega));
  }

  advance(factor: Factor): number {
    const { memory } = this;
    const count = Math.min(COUNT.most, Math.ceil(COUNT.first + COUNT.growth * memory.done));
    factor.sweep(count, memory.omega);
    memory.done += count;
    return count;
  }
}
