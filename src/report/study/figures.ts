// Which charts a study gets, and how they are split into panels.
import { type Figure, hasData } from "../figures/figure.ts";
import { scalesOf, valueOf } from "../figures/scales.ts";
import {
  type Brief,
  type Dimension,
  factorDimensions,
  familyDimension,
  groupedBy,
  leadingMeasure,
  settingDimension,
} from "./briefs.ts";
import { convergenceFigure, heatMaps, mediansFigure, studyProfile } from "./charts.ts";
import type { Layout, Measure } from "./record.ts";

export type ChartKind = "medians" | "convergence" | "map" | "profile";

/** `by` goes along the axis. `series` has a colour for each level, or in a heat map a row. */
export interface Choice {
  measure: Measure;
  by: Dimension;
  series?: Dimension;
}

/** More families than this share one panel. */
const MOST_PANELS = 6;

/** Each varied option, and then the family, unless that says nothing. */
export function dimensionsOf(layout: Layout): Dimension[] {
  const [factors, family] = [factorDimensions(layout), familyDimension(layout)];
  return family.levels.length > 1 || factors.length === 0 ? [...factors, family] : factors;
}

export function usualChoice(layout: Layout): Choice {
  const [by, series] = dimensionsOf(layout) as [Dimension, Dimension?];
  return { measure: leadingMeasure(layout), by, series };
}

/** A panel for each family, unless families are on the chart itself. Empty where it does not apply. */
export function chartsOf(
  layout: Layout,
  briefs: Brief[],
  kind: ChartKind,
  choice: Choice,
): Figure[] {
  const { measure, by, series } = choice;
  const family = familyDimension(layout);
  const isOption = (dimension?: Dimension) => dimension && dimension.name !== family.name;
  const lines = [series, by].find(isOption) ?? by;
  const shown = kind === "medians" || kind === "map" ? [by, series ?? by] : [lines];
  const isSplit =
    family.levels.length > 1 && family.levels.length <= MOST_PANELS && shown.every(isOption);
  const panels = isSplit ? groupedBy(briefs, family) : [briefs];
  // Times that were measured beside other runs are not fit to rank.
  const cost = measure === "seconds" && layout.study.timed ? measure : "iterations";
  const draw: Record<ChartKind, () => Figure[]> = {
    medians: () =>
      onOneScale(
        panels.map((runs) => mediansFigure(runs, measure, by, series)),
        0.04,
      ),
    convergence: () => onOneScale(panels.map((runs) => convergenceFigure(runs, lines))),
    map: () => (series ? heatMaps(panels, measure, by, series) : []),
    profile: () =>
      isOption(lines) && lines.levels.length > 1
        ? panels.map((runs) => studyProfile(layout, runs, cost, lines))
        : [],
  };
  const titled = (figure: Figure, k: number) => ({
    ...figure,
    id: `${figure.id}-${k + 1}`,
    title: `${figure.title}: ${family.levels[k].label}`,
  });
  const pooled = dimensionsOf(layout).filter(
    ({ name, levels }) =>
      levels.length > 1 &&
      !shown.some((each) => each.name === name) &&
      (name === family.name ? !isSplit : shown[0].name !== "setting"),
  );
  const names = new Intl.ListFormat("en-GB").format(pooled.map(({ name }) => name));
  return draw[kind]()
    .map((figure) =>
      names ? { ...figure, caption: `${figure.caption} Pooled over ${names}.` } : figure,
    )
    .map((figure, k) => (isSplit ? titled(figure, k) : figure))
    .filter(hasData);
}

/** `room` is the share of the axis that is added at each end. */
function onOneScale(figures: Figure[], room = 0): Figure[] {
  const { min: low, max: high } = scalesOf(figures).y;
  const [min, max] = [low - room * (high - low), high + room * (high - low)];
  return figures.map((figure) => ({
    ...figure,
    y: { ...figure.y, range: [valueOf(figure.y, min), valueOf(figure.y, max)] },
  }));
}

/** As many lines as can be told apart. */
const MOST_CURVES = 6;

/** Those of a report. */
export function studyFigures(layout: Layout, briefs: Brief[]): Figure[] {
  const choice = usualChoice(layout);
  const further = factorDimensions(layout).slice(2);
  const charts = (kind: ChartKind, change: Partial<Choice> = {}) =>
    chartsOf(layout, briefs, kind, { ...choice, ...change });
  const whole = layout.settings.length <= MOST_CURVES && layout.factors.length > 1;
  const lines = whole ? { series: settingDimension(layout) } : {};
  return [
    ...charts("medians"),
    ...further.flatMap((by) => charts("medians", { by })),
    ...charts("convergence", lines),
    ...charts("map", choice.measure === "order" ? { measure: "iterations" } : {}),
    ...charts("profile", lines),
  ];
}
