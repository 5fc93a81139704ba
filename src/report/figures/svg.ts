import type { LineStyle } from "../content/run-identity.ts";
import { type Lane, laneCountOf, lanesOf } from "./event-lanes.ts";
import { type Axis, type Figure, hasDots, legendOf, segmentsOf, type XY } from "./figure.ts";
import { position, type Scale, type Scales, scalesOf, tickText, weightsOf } from "./scales.ts";
import {
  type Attributes,
  CHARACTER_WIDTH,
  element,
  GRID,
  INK,
  MUTED,
  picture,
  rounded,
  text,
} from "./svg-elements.ts";

const MARGIN = { left: 72, right: 16, top: 32, bottom: 42 };
const LEGEND_ROW = 17;
const LANE = 11;
const TITLE_CHARACTER_WIDTH = 8.1;

const path = (points: XY[], more: Attributes) =>
  element("path", { d: `M${points.map((p) => p.map(rounded).join(" ")).join("L")}`, ...more });
const stroke = ({ colour, dash }: LineStyle, width: number): Attributes => ({
  fill: "none",
  stroke: colour,
  "stroke-width": width,
  "stroke-linejoin": "round",
  "stroke-dasharray": dash.length ? dash.join(" ") : undefined,
});

/** Where a figure's data falls on the page. */
class Plot {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
  readonly lanes: Lane[];

  constructor(
    readonly figure: Figure,
    readonly scales: Scales,
    width: number,
    height: number,
    laneCount: number,
  ) {
    const longest = Math.max(0, ...(figure.y.categories ?? []).map(({ length }) => length));
    this.left = Math.max(MARGIN.left, Math.min(0.4 * width, 32 + CHARACTER_WIDTH * longest));
    [this.right, this.bottom] = [width - MARGIN.right, height - MARGIN.bottom];
    this.lanes = lanesOf(figure, scales.x);
    this.top = MARGIN.top + LANE * laneCount;
  }

  x = (at: number) => this.left + (this.right - this.left) * share(this.scales.x, at);
  y = (at: number) => this.bottom - (this.bottom - this.top) * share(this.scales.y, at);
  point = ([x, y]: XY): XY => [
    this.x(position(this.figure.x, x)),
    this.y(position(this.figure.y, y)),
  ];
  level = (y: number, more: Attributes) => path([[this.left, y], [this.right, y]], more); // prettier-ignore
  upright = (x: number, more: Attributes) => path([[x, this.top], [x, this.bottom]], more); // prettier-ignore
}

const share = ({ min, max }: Scale, at: number) => (at - min) / (max - min);

/** A figure on white, with its title and legend, which adds to the height. It has the same axes as its `peers`. */
export function figureSvg(figure: Figure, width = 480, plotHeight = 300, peers = [figure]) {
  const plot = new Plot(figure, scalesOf(peers), width, plotHeight, laneCountOf(peers));
  const key = legend(figure, width, plotHeight);
  const height = plotHeight + key.height;
  const clip = `clip-${figure.id}`;
  const frame = { x: plot.left - 3, y: plot.top - 3 };
  const size = { width: plot.right - plot.left + 6, height: plot.bottom - plot.top + 6 };
  const titleWidth = TITLE_CHARACTER_WIDTH * figure.title.length;
  const titleLeft = Math.max(2, Math.min(plot.left, width - titleWidth));
  const content = [
    element("clipPath", { id: clip }, element("rect", { ...frame, ...size })),
    text(titleLeft, 18, figure.title, {
      fill: INK,
      "font-size": 13 * Math.min(1, (width - 4) / titleWidth),
      "font-weight": "bold",
    }),
    ...axes(plot),
    element(
      "g",
      { "clip-path": `url(#${clip})` },
      [...cells(plot), ...data(plot), ...rules(plot)].join("\n"),
    ),
    ...lanes(plot),
    ...key.elements,
  ];
  return picture(figure.title, width, height, content);
}

function axes(plot: Plot): string[] {
  const { figure, scales, left, right, top, bottom } = plot;
  const centred = { "text-anchor": "middle" };
  const upward = `translate(15 ${(top + bottom) / 2}) rotate(-90)`;
  return [
    ...scales.y.ticks.flatMap((tick) => [
      figure.y.categories ? "" : plot.level(plot.y(tick), { stroke: GRID }),
      tickLabel(figure.y, tick, left - 30, {
        x: left - 6,
        y: plot.y(tick) + 4,
        "text-anchor": "end",
      }),
    ]),
    ...scales.x.ticks.flatMap((tick) => [
      figure.x.categories ? "" : plot.upright(plot.x(tick), { stroke: GRID }),
      tickLabel(figure.x, tick, plot.x(1) - plot.x(0) - 4, {
        x: plot.x(tick),
        y: bottom + 16,
        ...centred,
      }),
    ]),
    plot.level(bottom, { stroke: MUTED }),
    plot.upright(left, { stroke: MUTED }),
    text((left + right) / 2, bottom + 33, figure.x.label, { ...centred, fill: INK }),
    text(0, 0, figure.y.label, { ...centred, fill: INK, transform: upward }),
  ];
}

/** A category's name is set smaller, and then cut, to fit its `room`. */
function tickLabel(axis: Axis, tick: number, room: number, place: Attributes): string {
  const words = tickText(axis, tick);
  if (axis.categories) {
    const scale = Math.max(0.65, Math.min(1, room / CHARACTER_WIDTH / words.length));
    const shown = shortened(words, Math.round(room / CHARACTER_WIDTH / scale));
    return text(0, 0, shown, { ...place, "font-size": 11 * scale });
  }
  const raised = element("tspan", { dy: -4, "font-size": 8 }, words.slice(2));
  const isPower = axis.log && words.startsWith("1e");
  return element("text", { ...place, fill: MUTED }, isPower ? `10${raised}` : words);
}

const shortened = (words: string, most: number) =>
  words.length > most ? `${words.slice(0, Math.max(1, most - 1))}…` : words;

function cells({ figure, point }: Plot): string[] {
  return (figure.cells ?? []).flatMap(({ at, colour, text: words, ink }) => {
    const [[x, y], [right, top]] = [point(at), point([at[0] + 0.5, at[1] + 0.5])];
    const box = { x: 2 * x - right, y: top, width: 2 * (right - x), height: 2 * (y - top) };
    const size = Math.min(11, box.height - 2, (1.5 * box.width) / words.length);
    return [
      element("rect", { ...box, fill: colour, stroke: "#fff" }),
      text(x, y + 0.35 * size, words, { fill: ink, "text-anchor": "middle", "font-size": size }),
    ];
  });
}

function data({ figure, point }: Plot): string[] {
  const areas = figure.areas.map(({ colour, points, outlined }) =>
    path([...points, ...points.slice(0, 1)].map(point), {
      fill: colour,
      "fill-opacity": 0.16,
      stroke: outlined ? colour : undefined,
    }),
  );
  const weights = weightsOf(figure);
  const lines = figure.lines.flatMap((line, k) =>
    segmentsOf(line, figure.y).flatMap((segment) => {
      const points = segment.map(point);
      if (line.dots === "only")
        return points.map(([cx, cy]) =>
          element("circle", { cx, cy, r: 1.2, fill: line.colour, "fill-opacity": 0.5 }),
        );
      const dots = hasDots(line) || points.length === 1 ? points : [];
      return [
        path(points, stroke(line, line.faint ? 0.9 : 1.7 * weights[k])),
        ...dots.map(([cx, cy]) =>
          element("circle", { cx, cy, r: 1.9 * weights[k] ** 0.75, fill: line.colour }),
        ),
        ...(line.ringed ? points.slice(-1) : []).map(([cx, cy]) =>
          element("circle", { cx, cy, r: 5.5, ...stroke({ ...line, dash: [] }, 1.5) }),
        ),
      ];
    }),
  );
  return [...areas, ...lines];
}

function rules(plot: Plot): string[] {
  const { figure } = plot;
  const dotted = (colour = MUTED) => stroke({ colour, dash: [2, 2] }, 0.9);
  const small = { "font-size": 9.5 };
  const levels = figure.levels.flatMap(({ at, label }) => {
    const y = plot.y(position(figure.y, at));
    const baseline = y - plot.top < 14 ? y + 11 : y - 4;
    return [plot.level(y, dotted()), text(plot.left + 5, baseline, label, small)];
  });
  const events = figure.events.map(({ at, colour }) => plot.upright(plot.x(at), dotted(colour)));
  return [...levels, ...events];
}

function lanes(plot: Plot): string[] {
  return plot.lanes.flatMap(({ label, marks }, k) => {
    const y = MARGIN.top + LANE * k - 2;
    return [
      plot.level(y, { stroke: GRID }),
      text(plot.left - 4, y + 3, label, { "font-size": 8.5, "text-anchor": "end" }),
      ...marks.map(({ at, colour = MUTED, nudge }) =>
        element("circle", { cx: plot.x(at) + 5 * nudge, cy: y, r: 2.5, fill: colour }),
      ),
    ];
  });
}

function legend(figure: Figure, width: number, top: number) {
  const SAMPLE = 28;
  const room = Math.floor((width - MARGIN.left - SAMPLE - 10) / CHARACTER_WIDTH);
  let [x, y] = [MARGIN.left, top + 5];
  const elements = legendOf(figure).flatMap((line) => {
    const label = shortened(line.label, room);
    const length = SAMPLE + 6 + CHARACTER_WIDTH * label.length;
    if (x > MARGIN.left && x + length > width) [x, y] = [MARGIN.left, y + LEGEND_ROW];
    const start = x;
    x += length + 18;
    return [
      path([[start, y], [start + SAMPLE, y]], stroke(line, 1.7)), // prettier-ignore
      text(start + SAMPLE + 6, y + 4, label, { fill: INK }),
    ];
  });
  return { elements, height: elements.length > 0 ? y - top + 13 : 0 };
}

/** The sample of a run's line that stands beside its name. */
export function swatchSvg(style: LineStyle): string {
  const line = element("path", { d: "M0 4H28", ...stroke(style, 2) });
  return element("svg", { width: 28, height: 8, "aria-hidden": "true" }, line);
}
