import type { StepRule } from "../../../problem/options.ts";
import type { Convergence, Iteration } from "../../../problem/result.ts";
import { chooseShortfall } from "../methods/step-band.ts";

/** Student's t for 90%, by the number of steps. The narrowest of the fits is then right about 80% of the time. */
const STUDENT: Record<number, number> = { 3: 6.31, 4: 2.92, 5: 2.35, 6: 2.13 };
/** Few steps say little of how c varies, but it is taken to drift by no more decades than this. */
const DRIFT = 2;
/** An order this near to 1 cannot be told from it in a run of finite length. */
const NEARLY_LINEAR = 1.1;
/** A larger ratio has not begun to vanish. */
const SMALL_RATIO = 1e-2;
/** An order that is less certain than this says nothing. */
const VAGUEST = 0.5;

const UNKNOWN: Convergence = {
  ...{ order: null, uncertainty: null, superlinear: false },
  description: "Too few regular iterations to tell. A smaller tolerance gives more.",
};

interface Step {
  /** log₁₀ of μ before the step, up to a constant, and of its ratio. */
  level: number;
  fall: number;
  /** The ratio that was really reached. */
  ratio: number;
}

/** Fits μₖ₊₁ / μₖ = c μₖ^(q − 1) to the last steps, over as many as give q most surely. */
export function observeConvergence(rows: Iteration[], rule: StepRule = "auto"): Convergence {
  const steps = regularSteps(rows, rule);
  const counts = Object.keys(STUDENT).map(Number);
  const fits = counts.filter((count) => count <= steps.length).map((n) => fit(steps.slice(-n)));
  const best =
    steps.length === 2 ? fit(steps) : fits.sort((a, b) => a.uncertainty - b.uncertainty).at(0);
  if (!best || !(best.uncertainty <= VAGUEST)) return UNKNOWN;

  const ratios = steps.slice(-3).map(({ ratio }) => ratio);
  const isSmall = ratios[ratios.length - 1] < SMALL_RATIO;
  // No order is below 1. A ratio that is rising from near zero has yet to settle.
  if (isSmall && best.order < 1 / NEARLY_LINEAR) return UNKNOWN;
  const [order, uncertainty] = [Math.max(1, best.order), best.uncertainty];
  const superlinear = isSmall && order - uncertainty > NEARLY_LINEAR;
  const isLinear = best.order + uncertainty < NEARLY_LINEAR && steps.length > 2;
  const finding = superlinear
    ? "Superlinear so far, with order"
    : isLinear
      ? "Not superlinear so far, with order"
      : "Too soon to tell, though the order seems to be";
  const trail = ratios.map((ratio) => ratio.toExponential(1)).join(", ");
  const description = `${finding} ${order.toFixed(2)} ± ${uncertainty.toFixed(2)}: the last ratios were ${trail}.`;
  return { order, uncertainty, superlinear, description };
}

/** The steps since the last start or change of method. */
function regularSteps(rows: Iteration[], rule: StepRule): Step[] {
  const isPaper = (row?: Iteration) => row?.centrality !== undefined;
  const before = rows.findLastIndex(
    (row) => row.alpha === null || !row.muRatio || isPaper(row) !== isPaper(rows.at(-1)),
  );
  let level = 0;
  return rows.slice(before + 1).flatMap((row) => {
    const step = { level, fall: Math.log10(ratioByRule(row, rule)), ratio: row.muRatio ?? 1 };
    level += Math.log10(step.ratio);
    return step.fall < 0 && !row.event?.includes("rounding") ? step : [];
  });
}

/** A centring step has no ratio to speak of. The last step of a finish goes just as far as it must, so the rule's own is taken. */
function ratioByRule(row: Iteration, rule: StepRule): number {
  const { muRatio, shortfall, shortfall1, shortfall2, centrality, sigma } = row;
  if (centrality === undefined || sigma !== undefined) return muRatio ?? 1;
  if (!shortfall1 || !shortfall2) return 1;
  const prescribed = chooseShortfall({ shortfall1, shortfall2 }, rule);
  return shortfall === prescribed ? (muRatio ?? 1) : prescribed;
}

/** By least squares. */
function fit(steps: Step[]): { order: number; uncertainty: number } {
  const sum = (term: (step: Step) => number) => steps.reduce((total, one) => total + term(one), 0);
  const n = steps.length;
  const [level, fall] = [sum((one) => one.level) / n, sum((one) => one.fall) / n];
  const spread = sum((one) => (one.level - level) ** 2);
  const slope = sum((one) => (one.level - level) * (one.fall - fall)) / spread;
  const scatter = sum((one) => (one.fall - fall - slope * (one.level - level)) ** 2);
  const byScatter = n > 2 ? STUDENT[n] * Math.sqrt(scatter / (n - 2) / spread) : Infinity;
  const levels = steps.map((one) => one.level);
  const byReach = (DRIFT + Math.sqrt(scatter)) / (Math.max(...levels) - Math.min(...levels));
  return { order: 1 + slope, uncertainty: Math.min(byScatter, byReach) };
}
