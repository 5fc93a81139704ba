import { brief } from "../content/numbers.ts";
import { type Axis, type Figure, isPlottable, type Line, type XY } from "./figure.ts";

/** Positions along a log axis are exponents of ten. */
export interface Scale {
  min: number;
  max: number;
  ticks: number[];
}

export function position(axis: Axis, value: number): number {
  if (!isPlottable(axis, value)) return NaN;
  return axis.log ? Math.log10(value || (axis.zeroAt ?? 0)) : value;
}

export function valueOf(axis: Axis, at: number): number {
  return axis.log ? 10 ** at : at;
}

export function tickText(axis: Axis, tick: number): string {
  if (axis.categories) return axis.categories[tick] ?? "";
  if (!axis.log || !Number.isInteger(tick)) return brief(valueOf(axis, tick), 6);
  return tick >= 0 && tick <= 2 ? String(10 ** tick) : `1e${tick}`.replace("-", "−");
}

export type Scales = Record<"x" | "y", Scale>;

/** Given several figures, the scales that all of them can share. */
export function scalesOf(figures: Figure[], tickCount = 6): Scales {
  const { x, y } = figures[0];
  const points = figures
    .flatMap((figure) => [...figure.lines, ...figure.areas])
    .flatMap((shape) => visiblePoints(shape, x, y));
  const heights = points.map((point) => point[1]).filter((value) => isPlottable(y, value));
  // With a little room, so that no level lies on the frame.
  const levels = figures.flatMap((figure) => figure.levels.flatMap(({ at }) => [0.99 * at, at]));
  return {
    x: scaleOf(x, x.range ?? points.map((point) => point[0]), tickCount),
    y: scaleOf(y, y.range ?? [...heights, ...levels], tickCount),
  };
}

/** The points within the range of x, and those where the shape crosses its ends. */
function visiblePoints(
  { points, stepped }: Pick<Line, "points" | "stepped">,
  x: Axis,
  y: Axis,
): XY[] {
  if (!x.range || x.categories) return points;
  const [low, high] = x.range;
  const crossings = points.slice(1).flatMap((to, k) => {
    const from = points[k];
    const [start, end] = [from, to].map((point) => position(y, point[1]));
    return [low, high]
      .filter((edge) => (from[0] - edge) * (to[0] - edge) < 0)
      .map((edge): XY => {
        const share = stepped ? 0 : (edge - from[0]) / (to[0] - from[0]);
        return [edge, valueOf(y, start + share * (end - start))];
      });
  });
  return [...points.filter(([at]) => at >= low && at <= high), ...crossings];
}

function scaleOf(axis: Axis, values: number[], tickCount: number): Scale {
  let [min, max] = [Infinity, -Infinity];
  for (const value of values)
    [min, max] = [Math.min(min, position(axis, value)), Math.max(max, position(axis, value))];
  if (!(min <= max)) [min, max] = [0, 1];
  if (max - min <= Math.max(1e-9 * Math.abs(max), 1e-300)) {
    const margin = axis.log ? 1 : Math.max(1, 0.1 * Math.abs(max));
    [min, max] = [min === 0 && !axis.log ? 0 : min - margin, max + margin];
  }

  if (axis.categories)
    return { min, max, ticks: [...axis.categories.keys()].filter((k) => k >= min && k <= max) };
  if (axis.log && axis.range && max - min < 3) return { min, max, ticks: fineTicks(min, max) };
  const isWhole = axis.log || (axis.whole && max - min >= 1);
  const step = Math.max(roundStep((max - min) / tickCount), isWhole ? 1 : 0);
  if (!axis.range) {
    const grain = axis.log ? 1 : step;
    [min, max] = [Math.floor(min / grain + 1e-9) * grain, Math.ceil(max / grain - 1e-9) * grain];
  }
  const first = Math.ceil(min / step - 1e-9);
  const length = Math.floor(max / step + 1e-9) - first + 1;
  return { min, max, ticks: Array.from({ length }, (_, k) => (first + k) * step + 0) };
}

/** For a log axis that spans few decades: at 1, 2 and 5, or at even steps if that gives too few. */
function fineTicks(min: number, max: number): number[] {
  const round = [0, 1, 2, 3].flatMap((k) =>
    [1, 2, 5].map((m) => Math.floor(min) + k + Math.log10(m)),
  );
  const ticks = round.filter((at) => at >= min && at <= max);
  if (ticks.length > 2) return ticks;
  return scaleOf({ label: "", range: [0, 0] }, [10 ** min, 10 ** max], 5).ticks.map(Math.log10);
}

/** The least of 1, 2 and 5 times a power of ten that is no less than `rough`. */
function roundStep(rough: number): number {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
}

/** Two points closer than this share of the axis are drawn on top of each other. */
const COINCIDING = 0.012;

/** For each line, how many times the usual width it gets, so that it shows around those drawn over it. */
export function weightsOf(figure: Figure): number[] {
  const { lines, y } = figure;
  if (lines.some((line) => line.faint || line.dots)) return lines.map(() => 1);
  const { min, max } = scalesOf([figure]).y;
  const covers = (over: Line, under: Line) => {
    const heights = new Map(over.points);
    const isHidden = ([at, value]: XY) =>
      Math.abs(position(y, heights.get(at) ?? NaN) - position(y, value)) < COINCIDING * (max - min);
    return under.points.filter(isHidden).length > under.points.length / 2;
  };
  return lines.map(
    (line, k) => 1 + Math.min(3, lines.slice(k + 1).filter((over) => covers(over, line)).length),
  );
}
