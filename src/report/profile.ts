import { DIRECTIONS, type Direction } from "../problem/options.ts";
import { isDefinite, type Result } from "../problem/result.ts";
import { lineStyle } from "./content/run-identity.ts";
import { type Column, type Table, tabulate } from "./content/tables.ts";
import { DIRECTION_NAMES } from "./content/words.ts";
import type { Figure, XY } from "./figures/figure.ts";
import { csvText } from "./writers/csv.ts";

/** For each problem, one entrant's cost over the best one's; infinite without a definite answer. */
export interface Curve {
  label: string;
  style: number;
  ratios: number[];
}

type DirectionCurve = Curve & { direction: Direction };

type Timed = Pick<Result, "direction" | "status" | "seconds">;

/** A cost is undefined for a run without an answer. */
export function ratiosToBest(costs: (number | undefined)[]): number[] {
  const positive = costs.map((cost) => Math.max(cost ?? Infinity, 1e-6));
  const best = Math.min(...positive);
  return positive.map((cost) => (cost === Infinity ? cost : cost / best));
}

/** Dolan and Moré's profile. A problem on which not every direction ran to its end is left out. */
export function performanceProfile(problems: Timed[][], directions: Direction[]): DirectionCurve[] {
  const timeOf = (results: Timed[], direction: Direction) =>
    results.find((run) => run.direction === direction && isDefinite(run.status))?.seconds;
  const ratios = problems
    .filter((runs) => runs.filter((run) => run.status !== "cancelled").length === directions.length)
    .map((runs) => ratiosToBest(directions.map((direction) => timeOf(runs, direction))));
  return directions.map((direction, k) => ({
    ...{ direction, label: DIRECTION_NAMES[direction], style: DIRECTIONS.indexOf(direction) },
    ratios: ratios.map((row) => row[k]),
  }));
}

export function shareWithin({ ratios }: Curve, factor: number): number {
  return ratios.filter((ratio) => ratio <= factor).length / Math.max(1, ratios.length);
}

export function profileTable(profile: Curve[]): Table {
  const column = (title: string, factor: number): Column<Curve> => [
    title,
    (curve) => `${Math.round(100 * shareWithin(curve, factor))}%`,
  ];
  return tabulate(
    [
      ["Direction", ({ label }) => label],
      column("Fastest", 1),
      ...[1.25, 1.5, 2, 4].map((factor) => column(`Within ${factor}×`, factor)),
      column("Answered", Number.MAX_VALUE),
    ],
    profile,
    1,
    ({ style }) => ({ style }),
  );
}

/** 1, and each factor at which some curve rises. */
function factorsOf(profile: Curve[]): number[] {
  const finite = profile.flatMap((curve) => curve.ratios).filter(Number.isFinite);
  return [...new Set([1, ...finite])].sort((a, b) => a - b);
}

/** The corners of a curve, at most about `MOST_STEPS` of them, from 1 to `end`. */
function stepsOf({ ratios }: Curve, end: number): XY[] {
  const MOST_STEPS = 400;
  const sorted = ratios.filter(Number.isFinite).sort((a, b) => a - b);
  const steps: XY[] = [[1, 0]];
  sorted.forEach((ratio, k) => {
    const share = (k + 1) / ratios.length;
    const isVisible = share - steps[steps.length - 1][1] >= 1 / MOST_STEPS;
    if (ratio !== sorted[k + 1] && (isVisible || k === sorted.length - 1))
      steps[ratio === 1 ? 0 : steps.length] = [ratio, share];
  });
  return [...steps, [end, steps[steps.length - 1][1]]];
}

const COSTS = {
  seconds: ["the fastest run's time", "time over the fastest"],
  iterations: ["the fewest iterations", "iterations over the fewest"],
};

export function profileFigure(profile: Curve[], cost: keyof typeof COSTS = "seconds"): Figure {
  const end = Math.max(1.1, factorsOf(profile).at(-1)! ** 1.08);
  const [best, label] = COSTS[cost];
  return {
    id: "profile",
    title: "Performance profile",
    caption: `The share of problems answered within a factor of ${best}.`,
    x: { label, log: true, range: [1, end] },
    y: { label: "share of problems", range: [0, 1] },
    lines: profile.map((curve) => ({
      ...{ label: curve.label, ...lineStyle(curve.style) },
      ...{ stepped: true, points: curve.ratios.length > 0 ? stepsOf(curve, end) : [] },
    })),
    ...{ areas: [], levels: [], events: [] },
  };
}

export function profileCsv(profile: DirectionCurve[]): string {
  const shares = profile.map(
    (curve) => [curve.direction, (factor: number) => shareWithin(curve, factor)] as const,
  );
  return csvText({ factor: (factor) => factor, ...Object.fromEntries(shares) }, factorsOf(profile));
}
