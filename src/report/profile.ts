import { DIRECTIONS, type Direction } from "../problem/options.ts";
import { isDefinite, type Result } from "../problem/result.ts";
import { lineStyle } from "./content/run-identity.ts";
import { type Column, type Table, tabulate } from "./content/tables.ts";
import { DIRECTION_NAMES } from "./content/words.ts";
import type { Figure, XY } from "./figures/figure.ts";
import { csvText } from "./writers/csv.ts";

/** For each problem, a direction's time over the best one's; infinite without a definite answer. */
export interface Curve {
  direction: Direction;
  ratios: number[];
}

type Timed = Pick<Result, "direction" | "status" | "seconds">;

/** Dolan and Moré's profile. A problem on which not every direction ran to its end is left out. */
export function performanceProfile(problems: Timed[][], directions: Direction[]): Curve[] {
  const time = (result?: Timed) =>
    result && isDefinite(result.status) ? Math.max(result.seconds, 1e-6) : Infinity;
  const complete = problems.filter(
    (results) => results.filter((r) => r.status !== "cancelled").length === directions.length,
  );
  return directions.map((direction) => ({
    direction,
    ratios: complete.map((results) => {
      const own = time(results.find((result) => result.direction === direction));
      return own === Infinity ? own : own / Math.min(...results.map(time));
    }),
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
      ["Direction", ({ direction }) => DIRECTION_NAMES[direction]],
      column("Fastest", 1),
      ...[1.25, 1.5, 2, 4].map((factor) => column(`Within ${factor}×`, factor)),
      column("Answered", Number.MAX_VALUE),
    ],
    profile,
    1,
    ({ direction }) => ({ style: DIRECTIONS.indexOf(direction) }),
  );
}

/** 1, and each factor at which some curve rises. */
function factorsOf(profile: Curve[]): number[] {
  const finite = profile.flatMap((curve) => curve.ratios).filter(Number.isFinite);
  return [...new Set([1, ...finite])].sort((a, b) => a - b);
}

export function profileFigure(profile: Curve[]): Figure {
  const factors = factorsOf(profile);
  const end = Math.max(1.1, factors[factors.length - 1] ** 1.08);
  return {
    id: "profile",
    title: "Performance profile",
    caption: "The share of problems answered within a factor of the fastest direction's time.",
    x: { label: "time over the fastest", log: true, range: [1, end] },
    y: { label: "share of problems", range: [0, 1] },
    lines: profile.map((curve) => ({
      label: DIRECTION_NAMES[curve.direction],
      ...lineStyle(DIRECTIONS.indexOf(curve.direction)),
      stepped: true,
      points: [...factors, end].map((factor): XY => [factor, shareWithin(curve, factor)]),
    })),
    ...{ areas: [], levels: [], events: [] },
  };
}

export function profileCsv(profile: Curve[]): string {
  const shares = profile.map(
    (curve) => [curve.direction, (factor: number) => shareWithin(curve, factor)] as const,
  );
  return csvText({ factor: (factor) => factor, ...Object.fromEntries(shares) }, factorsOf(profile));
}
