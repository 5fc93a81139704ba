import type { LabelledRun } from "../content/conclusion.ts";
import { duration } from "../content/numbers.ts";

/** Stacked bars as plain data, which the window, SVG and TikZ each draw. */
export interface Bars {
  title: string;
  caption: string;
  keys: { name: string; colour: string }[];
  /** Each part has its share of the longest bar, and the same in words. */
  rows: { label: string; total: string; parts: { share: number; text: string }[] }[];
}

/** In the order of an iteration. Neighbours differ in lightness, and all from the runs' own colours. */
const COLOURS = [
  "#46327e",
  "#8a7fc4",
  "#277f8e",
  "#7fcdbb",
  "#b8860b",
  "#f0d27a",
  "#a8485e",
  "#9aa3b0",
];

/** Undefined where no run has been timed. */
export function phaseBars(runs: LabelledRun[]): Bars | undefined {
  const timed = runs.flatMap(({ label, timing }) => (timing ? { label, ...timing } : []));
  if (timed.length === 0) return undefined;
  const sumOf = ({ phases }: (typeof timed)[0]) => phases.reduce((sum, p) => sum + p.seconds, 0);
  const longest = Math.max(1e-9, ...timed.map(sumOf));
  return {
    title: "Where the time went",
    caption: "Reading, warm-up, presolve and confirming solves are charged to no run.",
    keys: timed[0].phases.map(({ name }, k) => ({ name, colour: COLOURS[k % COLOURS.length] })),
    rows: timed.map(({ label, median, phases }) => ({
      label,
      total: duration(median),
      parts: timed[0].phases.map(({ name }) => {
        const seconds = phases.find((phase) => phase.name === name)?.seconds ?? 0;
        return { share: seconds / longest, text: `${name}: ${duration(seconds)}` };
      }),
    })),
  };
}
