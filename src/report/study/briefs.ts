// What tables and figures need of a study's runs, and the ways to group them.
import { DIRECTIONS, type Direction } from "../../problem/options.ts";
import { isDefinite, type Status, stepCount } from "../../problem/result.ts";
import { isNumber } from "../content/numbers.ts";
import { type Slowness, slownessOf } from "../content/slowness.ts";
import { type Layout, type Measure, placeOf, settingLabel, type StudyRun } from "./record.ts";

/** Small enough that a page can hold tens of thousands. */
export interface Brief {
  index: number;
  status: Status | "error";
  /** Its warnings, or why it failed. */
  message?: string;
  objective?: number | null;
  /** Of the main run. */
  iterations?: number;
  seconds?: number;
  order?: number | null;
  isSuperlinear?: boolean;
  isCovered?: boolean;
  slowness?: Slowness;
  /** log₁₀(μₖ / μ₀) for each row. */
  fall?: number[];
}

export function briefOf(run: StudyRun): Brief {
  const { index, status } = run;
  if (run.status === "error") return { index, status, message: run.error };
  const { iterations: rows, objective, seconds, convergence, theorem, warnings } = run;
  const fall = rows.map(({ mu }) => Math.round(100 * Math.log10(mu / rows[0].mu)) / 100);
  return {
    ...{ index, status, objective, seconds, iterations: stepCount(rows) },
    ...{ order: convergence?.order, isSuperlinear: convergence?.superlinear },
    ...{ isCovered: theorem?.status === "covered", fall: fall.filter(Number.isFinite) },
    slowness: slownessOf(run),
    message: warnings.join(" ") || undefined,
  };
}

export const isAnswered = ({ status }: Brief) => status !== "error" && isDefinite(status);

export const MEASURE_NAMES: Record<Measure, string> = {
  order: "Order of convergence",
  iterations: "Iterations",
  seconds: "Seconds",
};

/** Undefined for a run without an answer, whose cost says nothing of the cost of one. */
export function measured(brief: Brief, measure: Measure): number | undefined {
  const value = brief[measure];
  return isAnswered(brief) && isNumber(value) ? value : undefined;
}

export function leadingMeasure({ study, settings }: Layout): Measure {
  if (study.measure) return study.measure;
  if (study.timed) return "seconds";
  const isPaper = settings.every(({ options }) => options.method === "superlinear");
  return isPaper ? "order" : "iterations";
}

/** Interpolates between the ranks of an ascending list. */
export function quantile(sorted: number[], share: number): number {
  const rank = share * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(rank)], sorted[Math.ceil(rank)]];
  return below === above ? below : below + (rank % 1) * (above - below);
}

/** The runs that have a value, in ascending order of it, with its median and quartiles. */
export function spreadOf(briefs: Brief[], valueOf: (brief: Brief) => number | undefined) {
  const ranked = briefs
    .flatMap((brief) => {
      const value = valueOf(brief);
      return value === undefined ? [] : { run: brief.index, value };
    })
    .sort((a, b) => (a.value === b.value ? 0 : a.value - b.value));
  if (ranked.length === 0) return undefined;
  const values = ranked.map(({ value }) => value);
  const [low, median, high] = [0.25, 0.5, 0.75].map((share) => quantile(values, share));
  return { ranked, low, median, high, middleRun: ranked[(ranked.length - 1) >> 1].run };
}

/** A way to sort runs into groups: by family, by a varied option, or by the whole setting. */
export interface Dimension {
  name: string;
  levels: { label: string; phrase: string; style: number }[];
  levelOf: (run: number) => number;
}

const named = (labels: string[]) => labels.map((label, style) => ({ label, phrase: label, style }));

export function familyDimension(layout: Layout): Dimension {
  const families = [...new Set(layout.problems.map(({ family }) => family))];
  const levels = layout.problems.map(({ family }) => families.indexOf(family));
  return {
    name: "family",
    levels: named(families),
    levelOf: (run) => levels[placeOf(layout, run).problem],
  };
}

export function factorDimensions(layout: Layout): Dimension[] {
  return layout.factors.map(({ name, levels }, k) => ({
    name,
    levels: levels.map(({ value, label, phrase }, level) => {
      const style = name === "direction" ? DIRECTIONS.indexOf(value as Direction) : level;
      return { label, phrase, style };
    }),
    levelOf: (run) => layout.settings[placeOf(layout, run).setting].levels[k],
  }));
}

export function settingDimension(layout: Layout): Dimension {
  if (layout.factors.length === 1) return factorDimensions(layout)[0];
  return {
    name: "setting",
    levels: named(layout.settings.map((setting) => settingLabel(layout, setting))),
    levelOf: (run) => placeOf(layout, run).setting,
  };
}

/** A list for each level, empty or not. */
export function groupedBy(briefs: Brief[], { levels, levelOf }: Dimension): Brief[][] {
  const groups = levels.map((): Brief[] => []);
  for (const brief of briefs) groups[levelOf(brief.index)].push(brief);
  return groups;
}
