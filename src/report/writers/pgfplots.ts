import { type Lane, lanesOf } from "../figures/event-lanes.ts";
import { type Figure, hasDots, isPlottable, type Line, type XY } from "../figures/figure.ts";
import type { Bars } from "../figures/phase-bars.ts";
import { position, type Scale, scalesOf, valueOf, weightsOf } from "../figures/scales.ts";
import { escapeLatex } from "./latex-text.ts";

/** In points. */
const LANE = 6;

const number = (value: number) => String(Number(value.toPrecision(6)));
const coordinates = (points: XY[]) =>
  `coordinates {${points.map(([x, y]) => `(${number(x)},${number(y).toLowerCase()})`).join(" ")}}`;

/** A colour in xcolor's inline syntax, so that a pasted picture needs no definitions. */
function colourOf(hex = "#566070"): string {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
  return `{rgb,255:red,${red};green,${green};blue,${blue}}`;
}

export function figurePgfplots(figure: Figure): string {
  const [scales, weights] = [scalesOf([figure]), weightsOf(figure)];
  const lanes = lanesOf(figure, scales.x);
  const limits = (["x", "y"] as const).map((name) => {
    const { log, categories } = figure[name];
    const value = (at: number) =>
      log && Number.isInteger(at) ? `1e${at}` : number(valueOf(figure[name], at));
    const { min, max, ticks } = scales[name];
    const range = `${name}min=${value(min)}, ${name}max=${value(max)}`;
    const isFine = log && !ticks.every(Number.isInteger);
    const labels =
      categories?.map((text) => `{${escapeLatex(text)}}`) ??
      (isFine ? ticks.map((at) => number(10 ** at)) : undefined);
    const named = labels ? `, ${name}ticklabels={${labels.join()}}` : "";
    const grid = `${name}majorgrids=${!categories}`;
    return `${name}mode=${log ? "log" : "normal"}, ${range}, ${name}tick={${ticks.map(value).join()}}${named}, ${grid}`;
  });
  const share = (name: "x" | "y", at: number) =>
    ((position(figure[name], at) - scales[name].min) / (scales[name].max - scales[name].min)).toFixed(4); // prettier-ignore
  const rule = (from: string, to: string, label: string, colour?: string) =>
    `\\draw[densely dotted, color=${colourOf(colour)}] (rel axis cs:${from}) -- (rel axis cs:${to}) ${label};`;

  return [
    "\\begin{tikzpicture}[baseline]",
    "\\begin{axis}[width=0.97\\linewidth, height=0.72\\linewidth, font=\\footnotesize, unbounded coords=jump,",
    `  title={${escapeLatex(figure.title)}}, xlabel={${escapeLatex(figure.x.label)}}, ylabel={${escapeLatex(figure.y.label)}},`,
    `  title style={yshift=${LANE * lanes.length}pt},`,
    ...limits.map((limit) => `  ${limit},`),
    "  grid style={black!10}, scaled ticks=false, tick label style={/pgf/number format/fixed},",
    `  legend columns=${figure.lines.every(({ label }) => label.length < 12) ? 4 : 1}, legend cell align=left,`,
    "  legend style={draw=none, at={(0.5,-0.25)}, anchor=north}]",
    ...(figure.cells ?? []).flatMap(({ at: [x, y], colour, text, ink }) => [
      `\\addplot[draw=white, fill=${colourOf(colour)}, forget plot] ${coordinates([
        [x - 0.5, y - 0.5],
        [x + 0.5, y - 0.5],
        [x + 0.5, y + 0.5],
        [x - 0.5, y + 0.5],
      ])} -- cycle;`,
      `\\node[text=${colourOf(ink)}] at (axis cs:${x},${y}) {${escapeLatex(text)}};`,
    ]),
    ...figure.areas.map(
      ({ colour, points, outlined }) =>
        `\\addplot[draw=${outlined ? colourOf(colour) : "none"}, fill=${colourOf(colour)}, fill opacity=0.16, forget plot] ${coordinates(points)} -- cycle;`,
    ),
    ...figure.lines.flatMap((line, k) => linePgfplots(line, figure, weights[k])),
    ...figure.levels.map(({ at, label }) => {
      const y = share("y", at);
      const node = `node[pos=0, ${Number(y) > 0.9 ? "below" : "above"} right, font=\\tiny]`;
      return rule(`0,${y}`, `1,${y}`, `${node} {${escapeLatex(label)}}`);
    }),
    ...figure.events.map(({ at, colour }) =>
      rule(`${share("x", at)},0`, `${share("x", at)},1`, "", colour),
    ),
    "\\coordinate (left) at (rel axis cs:0,1); \\coordinate (right) at (rel axis cs:1,1);",
    "\\end{axis}",
    ...lanes.flatMap((lane, k) => laneTikz(lane, scales.x, LANE * (lanes.length - k) + 1)),
    "\\end{tikzpicture}",
  ].join("\n");
}

function laneTikz({ label, marks }: Lane, { min, max }: Scale, height: number): string[] {
  const [left, right] = ["left", "right"].map((end) => `([yshift=${height}pt]${end})`);
  return [
    `\\draw[black!10] ${left} node[left, black!70, font=\\tiny, inner sep=1.5pt] {${escapeLatex(label)}} -- ${right};`,
    ...marks.map(({ at, colour, nudge }) => {
      const place = `pos=${((at - min) / (max - min)).toFixed(4)}, xshift=${3 * nudge}pt`;
      return `\\path ${left} -- node[${place}, circle, inner sep=1pt, fill=${colourOf(colour)}] {} ${right};`;
    }),
  ];
}

function linePgfplots(line: Line, { y }: Figure, weight: number): string[] {
  if (!line.points.some((point) => isPlottable(y, point[1]))) return [];
  const dashes = line.dash.map((length, k) => `${k % 2 ? "off" : "on"} ${number(0.6 * length)}pt`);
  const style = [
    `color=${colourOf(line.colour)}, line width=${number(0.8 * weight)}pt`,
    dashes.length ? `dash pattern=${dashes.join(" ")}` : "solid",
    hasDots(line) ? "mark=*, mark size=0.7pt, mark options={solid}" : "mark=none",
    ...(line.stepped ? ["const plot"] : []),
    ...(line.dots === "only" ? ["only marks, mark size=0.4pt, opacity=0.5, forget plot"] : []),
  ];
  const points = line.points.map(([at, value]): XY => [
    at,
    isPlottable(y, value) ? value || (y.zeroAt ?? 0) : NaN,
  ]);
  return [
    `\\addplot[${style.join(", ")}] ${coordinates(points)};`,
    ...(line.dots === "only" ? [] : [`\\addlegendentry{${escapeLatex(line.label)}}`]),
  ];
}

export function barsTikz({ title, keys, rows }: Bars): string {
  const box = (x: number, y: number, width: number, height: number, k: number) =>
    `\\fill[color=${colourOf(keys[k].colour)}] (${x.toFixed(3)},${y.toFixed(2)}) rectangle ++(${width.toFixed(3)},${height});`;
  const node = (side: string, x: number, y: number, words: string) =>
    `\\node[${side}] at (${x.toFixed(3)},${y.toFixed(2)}) {${escapeLatex(words)}};`;
  const bars = rows.flatMap(({ label, parts, total }, i) => {
    const y = -0.55 * i;
    let x = 0;
    const boxes = parts.map(({ share }, k) =>
      box((x += 10 * share) - 10 * share, y - 0.2, 10 * share, 0.4, k),
    );
    return [node("left", 0, y, label), ...boxes, node("right", x, y, total)];
  });
  const legend = keys.flatMap(({ name }, k) => {
    const [x, y] = [3.8 * (k % 3), -0.55 * rows.length - 0.2 - 0.4 * Math.floor(k / 3)];
    return [box(x, y - 0.1, 0.2, 0.2, k), node("right", x + 0.2, y, name)];
  });
  const heading = node("right, inner xsep=0pt, font=\\bfseries", 0, 0.6, title);
  return [
    "\\begin{tikzpicture}[font=\\footnotesize]",
    heading,
    ...bars,
    ...legend,
    "\\end{tikzpicture}",
  ].join("\n");
}
