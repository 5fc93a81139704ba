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

export function tickText(axis: Axis, tick: number): string {
  if (!axis.log) return brief(tick, 6);
  return tick >= 0 && tick <= 2 ? String(10 ** tick) : `1e${tick}`.replace("-", "−");
}

/** Given several figures, the scales that all of them can share. */
export function scalesOf(figures: Figure[], tickCount = 6): { x: Scale; y: Scale } {
  const { x, y } = figures[0];
  const points = figures
    .flatMap((figure) => [...figure.lines, ...figure.areas])
    .flatMap((shape) => shape.points)
    .filter(([at]) => !x.range || within(x.range, at));
  const heights = points.map((point) => point[1]).filter((value) => isPlottable(y, value));
  // With a little room, so that no level lies on the frame.
  const levels = figures.flatMap((figure) => figure.levels.flatMap(({ at }) => [0.99 * at, at]));
  return {
    x: scaleOf(x, x.range ?? points.map((point) => point[0]), tickCount),
    y: scaleOf(y, y.range ?? [...heights, ...levels], tickCount),
  };
}

const within = ([low, high]: XY, value: number) => value >= low && value <= high;

function scaleOf(axis: Axis, values: number[], tickCount: number): Scale {
  let [min, max] = [Infinity, -Infinity];
  for (const value of values)
    [min, max] = [Math.min(min, position(axis, value)), Math.max(max, position(axis, value))];
  if (!(min <= max)) [min, max] = [0, 1];
  if (max - min <= Math.max(1e-9 * Math.abs(max), 1e-300)) {
    const margin = axis.log ? 1 : Math.max(1, 0.1 * Math.abs(max));
    [min, max] = [min === 0 && !axis.log ? 0 : min - margin, max + margin];
  }

  const step = Math.max(roundStep((max - min) / tickCount), axis.log || axis.whole ? 1 : 0);
  if (!axis.range) {
    const grain = axis.log ? 1 : step;
    [min, max] = [Math.floor(min / grain + 1e-9) * grain, Math.ceil(max / grain - 1e-9) * grain];
  }
  const first = Math.ceil(min / step - 1e-9);
  const length = Math.floor(max / step + 1e-9) - first + 1;
  return { min, max, ticks: Array.from({ length }, (_, k) => (first + k) * step + 0) };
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
  if (lines.some((line) => line.faint)) return lines.map(() => 1);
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
