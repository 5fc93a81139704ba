import type { Options } from "../../problem/options.ts";
import type { Convergence, Iteration } from "../../problem/result.ts";
import { isNumber, type Value } from "../content/numbers.ts";
import { lineStyle } from "../content/run-identity.ts";
import { orderText } from "../content/tables.ts";
import type { Glimpse } from "../report.ts";
import type { Area, Axis, Figure, Rule, XY } from "./figure.ts";

/** A run, finished or not. */
export interface PlottedRun {
  label: string;
  style: number;
  options: Options;
  iterations: Iteration[];
  convergence?: Convergence;
  glimpses?: Glimpse[];
  imported?: boolean;
}

export type Abscissa = "iteration" | "time";

interface Quantity {
  title: string;
  symbol: string;
  caption: string;
  value: (row: Iteration) => Value;
  /** What a value of 0 means, which is then drawn on a line of its own. */
  zero?: string;
  /** Whether a run has anything to say of it. */
  applies?: (run: PlottedRun) => boolean;
  linear?: true;
  whole?: true;
  levels?: (options: Options) => Rule[];
  band?: (row: Iteration) => [Value, Value];
}

const tolerance = (options: Options) => [{ at: options.tolerance, label: "tolerance" }];

const QUANTITIES = {
  mu: {
    title: "Duality measure",
    symbol: "μ",
    caption: "A straight line is linear convergence; one that bends down is superlinear.",
    value: (row) => row.mu,
  },
  ratio: {
    title: "Reduction of μ",
    symbol: "μₖ₊₁ / μₖ",
    caption: "Convergence is superlinear when this ratio falls to zero.",
    value: (row) => row.muRatio,
  },
  gap: {
    title: "Gap",
    symbol: "relative gap",
    caption: "How far apart the primal and dual objectives are.",
    value: (row) => Math.abs(row.gap),
    levels: tolerance,
  },
  primal: {
    title: "Primal residual",
    symbol: "relative residual",
    caption: "The error in the primal constraints, unless it is 0.",
    value: (row) => row.primalResidual,
    levels: tolerance,
  },
  dual: {
    title: "Dual residual",
    symbol: "relative residual",
    caption: "The error in the dual constraints, unless it is 0.",
    value: (row) => row.dualResidual,
    levels: tolerance,
  },
  rank: {
    title: "Rank",
    symbol: "rank of X",
    caption: "It rises where the slack has negative eigenvalues, and falls as parts of X vanish.",
    value: (row) => row.rank,
    applies: (run) => run.iterations.some((row) => row.rank !== undefined),
    linear: true,
    whole: true,
  },
  step: {
    title: "Step",
    symbol: "1 − α",
    caption: "Lower is longer.",
    zero: "full step",
    value: (row) => row.shortfall,
    band: (row) => [row.shortfall1, row.shortfall2],
  },
  centrality: {
    title: "Centrality",
    symbol: "distance from the path",
    caption: "The predictor may stray as far as β₂; the corrector returns within β₁.",
    value: (row) => row.centrality,
    linear: true,
    levels: ({ beta1, beta2 }) => [
      { at: beta1, label: "β₁" },
      { at: beta2, label: "β₂" },
    ],
  },
  tau: {
    title: "Homogeneous scale",
    symbol: "τ",
    caption: "τ stays away from zero when there is a solution.",
    value: (row) => row.tau,
    applies: (run) => run.iterations.some((row) => row.tau !== 1),
  },
  kappa: {
    title: "Homogeneous slack",
    symbol: "κ",
    caption: "κ stays away from zero when the problem is infeasible.",
    value: (row) => row.kappa,
  },
} satisfies Record<string, Quantity>;

export type QuantityName = keyof typeof QUANTITIES;
export const QUANTITY_NAMES = Object.keys(QUANTITIES) as QuantityName[];

const BAND_CAPTION = " The superlinear method steps within the shaded band [α₁, α₂].";

export function iterationFigure(name: QuantityName, all: PlottedRun[], by: Abscissa): Figure {
  const quantity: Quantity = QUANTITIES[name];
  const { title, symbol, caption, value, linear, levels, band, zero, applies } = quantity;
  const runs = all
    .map((run) => (run.imported ? { ...run, iterations: completed(run.iterations) } : run))
    .filter((run) => !run.imported || trace(run, by, value).some(([, y]) => isNumber(y)))
    .filter((run) => applies?.(run) ?? true);
  const lines = runs.map((run) => ({
    label: run.label,
    ...lineStyle(run.style),
    points: trace(run, by, value),
  }));
  const areas = band ? runs.flatMap((run) => bandOf(run, by, band)) : [];
  const rules = runs.flatMap((run) => (!run.imported && levels?.(run.options)) || []);
  const heights = [...lines, ...areas].flatMap(({ points }) => points.map(([, y]) => y));
  const zeroAt =
    zero && heights.includes(0)
      ? decadeBelow([...heights, ...rules.map(({ at }) => at)])
      : undefined;
  if (zero && zeroAt) rules.push({ at: zeroAt, label: zero });
  return {
    id: name,
    title,
    caption: caption + (name === "ratio" ? observedOrders(runs) : areas.length ? BAND_CAPTION : ""),
    x: abscissaAxis(by),
    y: { label: symbol, log: !linear, zeroAt, ...(quantity.whole && { whole: true }) },
    lines,
    areas,
    levels: rules.filter((rule, k) => rules.findIndex(({ at }) => at === rule.at) === k),
    events: eventsOf(runs, by),
  };
}

/** A log's rows, with what follows from the columns that they have. */
function completed(rows: Iteration[]): Iteration[] {
  return rows.map((row, k) => {
    const { objective, dualObjective, alpha, mu } = row;
    const gap = (objective - dualObjective) / (1 + Math.abs(objective) + Math.abs(dualObjective));
    return {
      ...{ ...row, gap: row.gap ?? gap, muRatio: row.muRatio ?? mu / rows[k - 1]?.mu },
      shortfall: isNumber(alpha) ? Math.max(0, 1 - alpha) : null,
    };
  });
}

/** A power of ten that is clearly below all the positive values. */
function decadeBelow(values: number[]): number {
  const least = values.reduce((low, value) => (value > 0 ? Math.min(low, value) : low), 1);
  return 10 ** Math.floor(1.08 * Math.log10(least) - 0.5);
}

export function abscissaAxis(by: Abscissa): Axis {
  return by === "time" ? { label: "seconds" } : { label: "iteration", whole: true };
}

export function trace(
  { iterations }: PlottedRun,
  by: Abscissa,
  value: (row: Iteration, index: number) => Value,
): XY[] {
  return iterations
    .map((row, k): XY => [by === "time" ? row.seconds : (row.iteration ?? k), value(row, k) ?? NaN])
    .filter(([at]) => isNumber(at));
}

/** Where a run changed course. A new method or precision is named; the table has the rest. */
export function eventsOf(runs: PlottedRun[], by: Abscissa): Rule[] {
  const stageOf = (row: Iteration) => [
    row.rank !== undefined
      ? "first order"
      : row.centrality === undefined
        ? "long steps"
        : "Algorithm 4.1",
    row.precision,
  ];
  return runs.flatMap(({ iterations, style }) =>
    iterations.flatMap((row, k) => {
      const before = stageOf(iterations[Math.max(0, k - 1)]);
      const labels = stageOf(row).filter((word) => !before.includes(word));
      const place = { at: by === "time" ? row.seconds : k, colour: lineStyle(style).colour };
      return (labels.length === 0 && row.event ? [""] : labels).map((label) => ({
        ...place,
        label,
      }));
    }),
  );
}

function bandOf(run: PlottedRun, by: Abscissa, band: NonNullable<Quantity["band"]>): Area[] {
  const edge = (side: 0 | 1) => trace(run, by, (row) => band(row)[side]).filter(([, y]) => y > 0);
  const points = [...edge(0), ...edge(1).reverse()];
  return points.length ? [{ colour: lineStyle(run.style).colour, points }] : [];
}

function observedOrders(runs: PlottedRun[]): string {
  const orders = runs
    .filter((run) => isNumber(run.convergence?.order))
    .map((run) => `${orderText(run.convergence)} (${run.label})`);
  return orders.length ? ` Observed order: ${orders.join(", ")}.` : "";
}
