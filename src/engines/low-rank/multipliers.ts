import type { Factor, FactorData } from "../../native/factor.ts";
import { dot } from "../../problem/point.ts";
import type { Descent, State } from "./descent.ts";
import { rankOf } from "./rank.ts";

/** An iteration has at most `first` steps and the share `growth` of those so far, up to `most`. Each counts as `products`. */
const STEPS = { first: 20, growth: 0.2, most: 1000, products: 3 };
/** The penalty grows by `growth` when the residual falls too slowly, up to `most` times its first value. */
const PENALTY = { first: 3, growth: 3, most: 1e12 };
/**
 * How far y moves, and by what factor the residual should then fall. A plain update leaves the slack
 * on the edge of its cone, where `short` columns take long to die. Going further takes it inside.
 */
const UPDATES = { plain: { share: 1, fall: 4 }, far: { share: 1.6, fall: 1.4 }, short: 0.03 };
/** The gradient need only be this share of what the next update of y will make it. */
const SETTLED = 0.1;

/** The method of multipliers. Each iteration lowers the augmented Lagrangian by conjugate gradients. */
export class Multipliers implements Descent {
  readonly likesSpareColumns = false;
  readonly memory = { growth: 1, done: 0, expected: Number.MAX_VALUE, isSettled: false };
  private readonly firstPenalty: number;
  private readonly order: number;

  constructor({ C, b, lengths }: FactorData) {
    const [cost, size] = [dot(C, C), dot(b, b) + dot(lengths, lengths)];
    this.firstPenalty = PENALTY.first * Math.sqrt((cost || 1) / (size || 1));
    this.order = lengths.length;
  }

  get penalty(): number {
    return this.firstPenalty * this.memory.growth;
  }

  get isSettled(): boolean {
    return this.memory.isSettled;
  }

  review(factor: Factor, { residual, errors, sizes }: State): string | undefined {
    const { memory } = this;
    if (!memory.isSettled) return undefined;
    const { share, fall } = UPDATES[rankOf(sizes, UPDATES.short) < sizes.length ? "far" : "plain"];
    factor.updateMultipliers(share);
    if (residual > memory.expected && Math.max(errors.primal, errors.gap) > 0.5)
      memory.growth *= PENALTY.growth;
    memory.expected = residual / fall;
    return memory.growth > PENALTY.most ? "no penalty made the constraints hold" : undefined;
  }

  advance(factor: Factor, { allowance, size }: State): number {
    const { memory, penalty } = this;
    const share = SETTLED * size;
    factor.measure(penalty);
    // A larger penalty also enlarges the error that a rough minimum leaves in y.
    const perResidual = (share * penalty) / Math.sqrt(this.order * memory.growth);
    const most = Math.min(STEPS.most, Math.ceil(STEPS.first + STEPS.growth * memory.done));
    const steps = factor.descend(most, share * allowance, perResidual);
    memory.isSettled = steps < most;
    memory.done += steps;
    return STEPS.products * (steps + 1);
  }
}
