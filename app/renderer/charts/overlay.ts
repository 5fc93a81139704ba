import type { Chart, Plugin } from "chart.js";
import type { Lane } from "../../../src/report/figures/event-lanes.ts";
import type { Figure, Target, XY } from "../../../src/report/figures/figure.ts";
import { position } from "../../../src/report/figures/scales.ts";

export const PALETTES = {
  light: { muted: "#566070", grid: "#eceef2", axis: "#b9c0cb", surface: "#ffffff" },
  dark: { muted: "#a0a9b8", grid: "#282d37", axis: "#4a5261", surface: "#1c2027" },
};

export interface Scene {
  figure: Figure;
  palette: (typeof PALETTES)["light"];
  lanes: Lane[];
  cursor?: number;
  /** The one under the pointer. */
  target?: Target;
}

/** The height of a lane of events, in pixels. */
export const LANE = 10;

/** What Chart.js lacks: shaded areas under the lines, and rules and the cursor over them. */
export function overlay(current: () => Scene | undefined): Plugin<"line"> {
  const clipped = (draw: (chart: Chart, scene: Scene) => void) => (chart: Chart) => {
    const scene = current();
    if (!scene) return;
    const { ctx, chartArea: area } = chart;
    ctx.save();
    ctx.beginPath();
    ctx.rect(area.left - 1, area.top - 1, area.width + 2, area.height + 2);
    ctx.clip();
    draw(chart, scene);
    ctx.restore();
  };
  return {
    id: "overlay",
    beforeDatasetsDraw: clipped(
      (chart, scene) => (drawAreas(chart, scene), drawCells(chart, scene)),
    ),
    afterDatasetsDraw: clipped(
      (chart, scene) => (drawTarget(chart, scene), drawRules(chart, scene)),
    ),
    afterDraw(chart) {
      const scene = current();
      if (scene) drawLanes(chart, scene);
    },
  };
}

export function pixelOf({ scales }: Pick<Chart, "scales">, figure: Figure, [x, y]: XY): XY {
  return [
    scales.x.getPixelForValue(position(figure.x, x)),
    scales.y.getPixelForValue(position(figure.y, y)),
  ];
}

function drawCells(chart: Chart, { figure }: Scene): void {
  const { ctx } = chart;
  Object.assign(ctx, {
    font: "12px Inter, system-ui, sans-serif",
    textAlign: "center",
    textBaseline: "middle",
  });
  for (const { at, colour, text, ink } of figure.cells ?? []) {
    const [[x, y], [right, top]] = [at, [at[0] + 0.5, at[1] + 0.5] as XY].map((point) =>
      pixelOf(chart, figure, point),
    );
    ctx.fillStyle = colour;
    ctx.fillRect(2 * x - right + 1, top + 1, 2 * (right - x) - 2, 2 * (y - top) - 2);
    ctx.fillStyle = ink;
    ctx.fillText(text, x, y, 2 * (right - x) - 4);
  }
}

function drawTarget(chart: Chart, { figure, palette, target }: Scene): void {
  if (!target || figure.cells) return;
  const { ctx } = chart;
  ctx.beginPath();
  ctx.arc(...pixelOf(chart, figure, target.at), 5, 0, 2 * Math.PI);
  Object.assign(ctx, { strokeStyle: palette.muted, lineWidth: 1.5 }).stroke();
}

function drawAreas({ ctx, scales }: Chart, { figure }: Scene): void {
  for (const { colour, points, outlined } of figure.areas) {
    ctx.beginPath();
    for (const [x, y] of points)
      ctx.lineTo(scales.x.getPixelForValue(x), scales.y.getPixelForValue(position(figure.y, y)));
    ctx.closePath();
    ctx.fillStyle = `${colour}2b`;
    ctx.fill();
    ctx.strokeStyle = colour;
    if (outlined) ctx.stroke();
  }
}

function drawRules({ ctx, scales, chartArea }: Chart, { figure, palette, cursor }: Scene): void {
  const { left, right, top, bottom } = chartArea;
  const rule = (from: XY, to: XY, colour: string, dash: number[]) => {
    ctx.beginPath();
    ctx.setLineDash(dash);
    ctx.moveTo(...from);
    ctx.lineTo(...to);
    Object.assign(ctx, { strokeStyle: colour, lineWidth: 1 }).stroke();
  };
  const write = (text: string, at: XY) => {
    ctx.setLineDash([]);
    Object.assign(ctx, {
      textAlign: "left",
      strokeStyle: palette.surface,
      lineWidth: 3,
      fillStyle: palette.muted,
    });
    ctx.strokeText(text, ...at);
    ctx.fillText(text, ...at);
  };
  Object.assign(ctx, {
    font: "10.5px Inter, system-ui, sans-serif",
    lineJoin: "round",
    textBaseline: "alphabetic",
  });

  for (const { at, label } of figure.levels) {
    const y = scales.y.getPixelForValue(position(figure.y, at));
    rule([left, y], [right, y], palette.muted, [2, 3]);
    write(label, [left + 5, y - top < 15 ? y + 12 : y - 4]);
  }
  for (const { at, colour = palette.muted } of figure.events) {
    const x = scales.x.getPixelForValue(at);
    rule([x, top], [x, bottom], colour, [2, 3]);
  }
  if (cursor === undefined) return;
  const x = scales.x.getPixelForValue(position(figure.x, cursor));
  rule([x, top], [x, bottom], palette.muted, []);
}

function drawLanes({ ctx, scales, chartArea }: Chart, { lanes, palette }: Scene): void {
  ctx.save();
  Object.assign(ctx, {
    font: "9px Inter, system-ui, sans-serif",
    textAlign: "right",
    textBaseline: "middle",
  });
  lanes.forEach(({ label, marks }, k) => {
    const y = LANE * (k + 0.5);
    ctx.fillStyle = palette.grid;
    ctx.fillRect(chartArea.left, y - 0.5, chartArea.width, 1);
    ctx.fillStyle = palette.muted;
    ctx.fillText(label, chartArea.left - 3, y);
    for (const { at, colour = palette.muted, nudge } of marks) {
      ctx.beginPath();
      ctx.arc(scales.x.getPixelForValue(at) + 5 * nudge, y, 2.5, 0, 2 * Math.PI);
      ctx.fillStyle = colour;
      ctx.fill();
    }
  });
  ctx.restore();
}
