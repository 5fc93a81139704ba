// The four charts of a study. Each says which run a click on one of its points should open.
import { brief as briefly, duration, fixed } from "../content/numbers.ts";
import { lineStyle } from "../content/run-identity.ts";
import type { Area, Cell, Figure, Line, Target, XY } from "../figures/figure.ts";
import { profileFigure, ratiosToBest } from "../profile.ts";
import {
  type Brief,
  type Dimension,
  groupedBy,
  MEASURE_NAMES,
  measured,
  quantile,
  spreadOf,
} from "./briefs.ts";
import { type Layout, type Measure, placeOf } from "./record.ts";

/** Of a box's runs, at most so many get a dot. They are evenly spaced in rank, with both ends. */
const MOST_DOTS = 100;
/** The share of a category's width that its boxes take together. */
const BOXES_WIDTH = 0.84;
const BAND_LEVELS = 40;
/** A band goes as deep as this share of its runs did. */
const SHARE_ARRIVING = 0.95;

const DARK_INK = "#1c2330";

const BARE = { lines: [], areas: [], levels: [], events: [] };

export function measureText(measure: Measure, value: number): string {
  if (measure === "seconds") return duration(value);
  return measure === "order" ? fixed(value, 2) : briefly(value, 3);
}

const categoryAxis = ({ name, levels }: Dimension): Figure["x"] => ({
  label: name,
  categories: levels.map(({ label }) => label),
  range: [-0.5, levels.length - 0.5],
});

function sampled<Item>(items: Item[], most: number): Item[] {
  if (items.length <= most) return items;
  const stride = (items.length - 1) / (most - 1);
  return Array.from({ length: most }, (_, k) => items[Math.round(k * stride)]);
}

/** A box for each level of `by`, and within that for each of `series`. */
export function mediansFigure(
  briefs: Brief[],
  measure: Measure,
  by: Dimension,
  series?: Dimension,
): Figure {
  const [lines, areas, targets]: [Line[], Area[], Target[]] = [[], [], []];
  const groups = series ? groupedBy(briefs, series) : [briefs];
  let isSampled = false;
  const width = BOXES_WIDTH / groups.length;
  groups.forEach((group, s) => {
    const { phrase: label = "median", style = 0 } = series?.levels[s] ?? {};
    const { colour } = lineStyle(style);
    const [medians, dots]: XY[][] = [[], []];
    groupedBy(group, by).forEach((members, level) => {
      const spread = spreadOf(members, (brief) => measured(brief, measure));
      if (!spread) return;
      const middle = level + width * (s + 0.5) - BOXES_WIDTH / 2;
      const [left, right] = [middle - 0.42 * width, middle + 0.42 * width];
      const { low, median, high } = spread;
      isSampled ||= spread.ranked.length > MOST_DOTS;
      areas.push({ colour, outlined: true, points: [[left, low], [right, low], [right, high], [left, high]] }); // prettier-ignore
      medians.push([left, median], [right, median], [right, NaN]);
      for (const [k, { run, value }] of sampled(spread.ranked, MOST_DOTS).entries()) {
        // The golden ratio spreads neighbours in rank evenly across the box.
        const at: XY = [middle + 0.6 * width * (((0.5 + 0.618034 * k) % 1) - 0.5), value];
        dots.push(at);
        targets.push({ at, run });
      }
    });
    const look = { label, colour, dash: [] };
    lines.push({ ...look, points: medians, dots: "none" }, { ...look, points: dots, dots: "only" });
  });
  return {
    ...{ ...BARE, lines, areas, targets },
    id: `${measure}-by-${by.name}`,
    title: MEASURE_NAMES[measure],
    caption: `Each dot is a run with an answer${isSampled ? `, of ${MOST_DOTS} to a box` : ""}. A box spans the quartiles, around the median.`,
    x: categoryAxis(by),
    y: { label: measure, log: measure === "seconds", whole: measure === "iterations" },
  };
}

/** When μ / μ₀ first fell to 10^level, in fractional iterations. */
function arrival({ fall }: Brief, level: number): number | undefined {
  if (!fall?.length) return undefined;
  const k = fall.findIndex((value) => value <= level);
  if (k <= 0) return k < 0 ? Infinity : 0;
  return k - (level - fall[k]) / (fall[k - 1] - fall[k]);
}

/** Quartiles are taken across, at each value of μ, so that a run that has ended does not bend them. */
export function convergenceFigure(briefs: Brief[], series: Dimension): Figure {
  const [lines, areas, targets]: [Line[], Area[], Target[]] = [[], [], []];
  groupedBy(briefs, series).forEach((group, s) => {
    const depth = spreadOf(group, ({ fall }) => (fall?.length ? Math.min(...fall) : undefined));
    if (!depth) return;
    const reach = quantile(
      depth.ranked.map(({ value }) => value),
      SHARE_ARRIVING,
    );
    const stops = Array.from({ length: BAND_LEVELS + 1 }, (_, k) => (reach * k) / BAND_LEVELS)
      .map((level) => ({ y: 10 ** level, ...spreadOf(group, (run) => arrival(run, level))! }))
      .filter(({ high }) => Number.isFinite(high));
    const edge = (side: "low" | "median" | "high") => stops.map((stop): XY => [stop[side], stop.y]);
    const look = lineStyle(series.levels[s].style);
    lines.push({ ...look, label: series.levels[s].phrase, points: edge("median"), dots: "none" });
    areas.push({ colour: look.colour, points: [...edge("low"), ...edge("high").reverse()] });
    targets.push(...edge("median").map((at, k) => ({ at, run: stops[k].middleRun })));
  });
  return {
    ...{ ...BARE, lines, areas, targets },
    id: `convergence-by-${series.name}`,
    title: "Convergence",
    caption:
      "The median iteration at which μ has fallen so far, in the band of its quartiles. A curve that bends down is superlinear.",
    x: { label: "iteration", whole: true },
    y: { label: "μ / μ₀", log: true },
  };
}

/** From pale to deep blue, which keeps its order in grey too. */
function shade(share: number): string {
  const channels = [[234, 16], [242, 78], [250, 139]].map(([pale, deep]) => pale + share * (deep - pale)); // prettier-ignore
  return `#${channels.map((value) => Math.round(value).toString(16).padStart(2, "0")).join("")}`;
}

/** One map for each of the `panels`, all on one scale of colour. */
export function heatMaps(
  panels: Brief[][],
  measure: Measure,
  across: Dimension,
  down: Dimension,
): Figure[] {
  const grids = panels.map((briefs) =>
    groupedBy(briefs, down).flatMap((row, y) =>
      groupedBy(row, across).flatMap((members, x) => {
        const spread = spreadOf(members, (brief) => measured(brief, measure));
        const at: XY = [x, down.levels.length - 1 - y];
        const run = spread?.middleRun ?? members.at(0)?.index;
        return run === undefined ? [] : { at, run, median: spread?.median };
      }),
    ),
  );
  const scaled = measure === "seconds" ? (value: number) => Math.log(value + 1e-6) : Number;
  const values = grids.flat().flatMap(({ median }) => (median === undefined ? [] : scaled(median)));
  if (values.length === 0) return [];
  const [least, most] = [Math.min(...values), Math.max(...values)];
  return grids.map((grid) => ({
    ...BARE,
    id: `${measure}-map`,
    title: MEASURE_NAMES[measure],
    caption:
      "The median over the runs with an answer. Darker is more, and a dash is where none has this measure.",
    x: categoryAxis(across),
    y: categoryAxis({ ...down, levels: down.levels.toReversed() }),
    cells: grid.map(({ at, median }): Cell => {
      if (median === undefined) return { at, text: "–", colour: "#eeeeee", ink: DARK_INK };
      const share = (scaled(median) - least) / (most - least) || 0;
      const ink = share > 0.6 ? "#ffffff" : DARK_INK;
      return { at, text: measureText(measure, median), colour: shade(share), ink };
    }),
    targets: grid.map(({ at, run }) => ({ at, run })),
  }));
}

/** The levels of `series` compete on each problem, under each setting of the other options. */
export function studyProfile(
  layout: Layout,
  briefs: Brief[],
  cost: "iterations" | "seconds",
  series: Dimension,
): Figure {
  const isAll = !layout.factors.some(({ name }) => name === series.name);
  const contests = new Map<string, Brief[]>();
  for (const brief of briefs) {
    const { problem, setting } = placeOf(layout, brief.index);
    const others = layout.settings[setting].levels.filter(
      (_, k) => !isAll && layout.factors[k].name !== series.name,
    );
    const key = String([problem, ...others]);
    if (!contests.has(key)) contests.set(key, []);
    contests.get(key)![series.levelOf(brief.index)] = brief;
  }
  const complete = [...contests.values()].filter(
    (entrants) =>
      entrants.filter(Boolean).length === series.levels.length &&
      entrants.some(({ status }) => status !== "error"),
  );
  const ratios = complete.map((entrants) =>
    ratiosToBest(entrants.map((brief) => measured(brief, cost))),
  );
  const curves = series.levels.map(({ phrase, style }, s) => ({
    ...{ label: phrase, style },
    ratios: ratios.map((row) => row[s]),
  }));
  const targets = curves.flatMap((curve, s) =>
    curve.ratios
      .map((ratio, k) => ({ ratio, run: complete[k][s].index }))
      .filter(({ ratio }) => ratio < Infinity)
      .sort((a, b) => a.ratio - b.ratio)
      .map(({ ratio, run }, rank): Target => ({ at: [ratio, (rank + 1) / complete.length], run })),
  );
  return { ...profileFigure(curves, cost), id: `${cost}-profile-by-${series.name}`, targets };
}
