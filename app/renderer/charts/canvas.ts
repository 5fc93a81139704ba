import {
  Chart,
  type ChartDataset,
  LinearScale,
  LineController,
  LineElement,
  PointElement,
  type ScaleOptions,
} from "chart.js";
import zoomPlugin from "chartjs-plugin-zoom";
import { laneCountOf, lanesOf } from "../../../src/report/figures/event-lanes.ts";
import {
  type Axis,
  type Figure,
  hasDots,
  type Line,
  type Target,
  type XY,
} from "../../../src/report/figures/figure.ts";
import {
  position,
  type Scale,
  scalesOf,
  tickText,
  weightsOf,
} from "../../../src/report/figures/scales.ts";
import { LANE, overlay, PALETTES, pixelOf, type Scene } from "./overlay.ts";

Chart.register(LineController, LineElement, PointElement, LinearScale, zoomPlugin);
Chart.defaults.font = { ...Chart.defaults.font, family: "Inter, system-ui, sans-serif", size: 11 };

/** In pixels. */
const REACH = 16;

/** Draws figures with Chart.js. Log axes are linear in the exponent, which suits 30 decades. */
export class FigureCanvas {
  private readonly chart: Chart<"line">;
  private scene?: Scene;

  constructor(canvas: HTMLCanvasElement, mode: "x" | "xy", onZoom: (x: XY, y: XY) => void) {
    const report = ({ chart: { scales } }: { chart: Chart }) =>
      onZoom([scales.x.min, scales.x.max], [scales.y.min, scales.y.max]);
    const zoom = {
      mode,
      drag: { enabled: true, threshold: 8, backgroundColor: "#1f7fc926" },
      wheel: { enabled: true, modifierKey: "ctrl" as const },
      onZoom: report,
    };
    this.chart = new Chart(canvas, {
      type: "line",
      data: { datasets: [] },
      options: {
        ...{ animation: false, maintainAspectRatio: false, events: [] },
        scales: { x: { type: "linear" }, y: { type: "linear" } },
        plugins: { zoom: { zoom, limits: { x: mode === "x" ? { min: 0, minRange: 1e-6 } : {} } } },
      },
      plugins: [overlay(() => this.scene)],
    });
  }

  /** The figure has the same axes as its `peers`, which include it. */
  show(figure: Figure, peers: Figure[], theme: keyof typeof PALETTES): void {
    const [palette, scales] = [PALETTES[theme], scalesOf(peers)];
    this.scene = { cursor: this.scene?.cursor, figure, palette, lanes: lanesOf(figure, scales.x) };
    this.chart.options.layout = {
      padding: { top: 4 + LANE * laneCountOf(peers), right: 6 },
      autoPadding: false,
    };
    // Chart.js draws the first on top, where its solid line would hide the dashed ones.
    const weights = weightsOf(figure);
    this.chart.data.datasets = figure.lines
      .map((line, k) => dataset(line, figure, weights[k]))
      .reverse();
    this.chart.options.scales = {
      x: scaleOptions(figure.x, scales.x, palette),
      // One width for all, so that charts above each other line up.
      y: {
        ...scaleOptions(figure.y, scales.y, palette),
        afterFit: (scale) => (scale.width = Math.max(scale.width, 70)),
      },
    };
    this.chart.update();
  }

  showCursor(cursor: number | undefined, target?: Target): void {
    if (!this.scene || (this.scene.cursor === cursor && this.scene.target === target)) return;
    Object.assign(this.scene, { cursor, target });
    this.chart.draw();
  }

  /** The nearest, if it is within reach. All of a heat map's cell is. */
  targetAt(x: number, y: number): Target | undefined {
    const { chart, scene } = this;
    if (!scene || !chart.isPointInArea({ x, y })) return undefined;
    const { figure } = scene;
    if (figure.cells) {
      const place = [chart.scales.x.getValueForPixel(x)!, chart.scales.y.getValueForPixel(y)!];
      return figure.targets?.find(({ at }) =>
        at.every((middle, k) => middle === Math.round(place[k])),
      );
    }
    let [best, reach]: [Target | undefined, number] = [undefined, REACH];
    for (const target of figure.targets ?? []) {
      const [left, top] = pixelOf(chart, figure, target.at);
      const distance = Math.hypot(left - x, top - y);
      if (distance < reach) [best, reach] = [target, distance];
    }
    return best;
  }

  /** The position along the axis; undefined beside the plot. */
  xAt(pixel: number): number | undefined {
    const { x } = this.chart.scales;
    return pixel >= x.left - 4 && pixel <= x.right + 4 ? x.getValueForPixel(pixel) : undefined;
  }

  destroy(): void {
    this.chart.destroy();
  }
}

function dataset(line: Line, figure: Figure, weight: number): ChartDataset<"line"> {
  const radius = hasDots(line) ? 1.8 * weight ** 0.75 : 0;
  const fill = line.dots === "only" ? `${line.colour}99` : line.colour;
  const isRing = (index: number) => line.ringed && index === line.points.length - 1;
  return {
    data: line.points.map(([x, y]) => ({ x: position(figure.x, x), y: position(figure.y, y) })),
    borderColor: line.colour,
    borderDash: line.dash,
    borderWidth: line.faint ? 1 : 1.8 * weight,
    borderJoinStyle: "round",
    stepped: line.stepped,
    showLine: line.dots !== "only",
    pointRadius: ({ dataIndex }) => (isRing(dataIndex) ? 6 : radius),
    pointBorderWidth: ({ dataIndex }) => (isRing(dataIndex) ? 1.8 : Number(line.dots !== "only")),
    pointBackgroundColor: ({ dataIndex }) => (isRing(dataIndex) ? "transparent" : fill),
    clip: 4,
  };
}

function scaleOptions(
  axis: Axis,
  { min, max, ticks }: Scale,
  palette: Scene["palette"],
): ScaleOptions<"linear"> & { type: "linear" } {
  return {
    ...{ type: "linear", min, max },
    afterBuildTicks: (scale) => (scale.ticks = ticks.map((value) => ({ value }))),
    ticks: {
      color: palette.muted,
      maxRotation: axis.categories ? 30 : 0,
      autoSkip: !axis.categories,
      autoSkipPadding: axis.log ? 2 : 12,
      callback: (tick) => tickText(axis, Number(tick)),
    },
    title: { display: true, text: axis.label, color: palette.muted, padding: 0 },
    grid: { display: !axis.categories, color: palette.grid, tickLength: 4 },
    border: { color: palette.axis },
  };
}
