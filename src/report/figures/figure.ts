import type { LineStyle } from "../content/run-identity.ts";

export type XY = [x: number, y: number];

export interface Line extends LineStyle {
  label: string;
  /** A y that is not finite, or not positive on a log scale, leaves a gap. */
  points: XY[];
  /** One of a family, such as the eigenvalues, drawn thin and without dots. */
  faint?: boolean;
  /** Holds each value until the next x. */
  stepped?: boolean;
  /** Has a ring around its last point. */
  ringed?: boolean;
  /** Whether it is dots alone, or has none. By default a short line has them. */
  dots?: "only" | "none";
}

/** A square of a heat map, of side 1. */
export interface Cell {
  at: XY;
  colour: string;
  text: string;
  /** The colour of the text. */
  ink: string;
}

/** A point that stands for a run of a study. */
export interface Target {
  at: XY;
  run: number;
}

/** A shaded polygon. */
export interface Area {
  colour: string;
  points: XY[];
  outlined?: boolean;
}

/** A labelled rule across the plot: level at a y, or upright at an x. */
export interface Rule {
  at: number;
  label: string;
  colour?: string;
}

export interface Axis {
  label: string;
  log?: boolean;
  /** Where a log axis draws the value 0. */
  zeroAt?: number;
  /** Ticks fall on whole numbers only. */
  whole?: boolean;
  /** In the units of the data. Without it, the axis fits them. */
  range?: XY;
  /** Names for the places 0, 1, …, which then have the only ticks. */
  categories?: string[];
}

/** A chart as plain data, which Chart.js, SVG and pgfplots each draw. */
export interface Figure {
  id: string;
  title: string;
  caption: string;
  x: Axis;
  y: Axis;
  lines: Line[];
  areas: Area[];
  levels: Rule[];
  events: Rule[];
  cells?: Cell[];
  targets?: Target[];
}

export function isPlottable(axis: Axis, value: number): boolean {
  return Number.isFinite(value) && (!axis.log || (value || (axis.zeroAt ?? 0)) > 0);
}

export function hasData({ lines, cells = [], y }: Figure): boolean {
  return (
    cells.length > 0 || lines.some((line) => line.points.some((point) => isPlottable(y, point[1])))
  );
}

/** The first line of each label. */
export function legendOf({ lines }: Figure): Line[] {
  return lines.filter((line, k) => lines.findIndex((other) => other.label === line.label) === k);
}

/** The stretches of a line between its gaps. */
export function segmentsOf({ points, stepped }: Line, y: Axis): XY[][] {
  const segments: XY[][] = [[]];
  for (const point of points) {
    const segment = segments[segments.length - 1];
    if (!isPlottable(y, point[1])) segments.push([]);
    else if (stepped && segment.length) segment.push([point[0], segment.at(-1)![1]], point);
    else segment.push(point);
  }
  return segments.filter((segment) => segment.length > 0);
}

export function hasDots(line: Line): boolean {
  if (line.dots) return line.dots === "only";
  return !line.faint && !line.stepped && line.points.length <= 60;
}
