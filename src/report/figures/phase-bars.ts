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
const COLOURS = new Map([
  ["Cholesky of X and Y", "#46327e"],
  ["Inverse and scaling", "#8a7fc4"],
  ["Schur assembly", "#277f8e"],
  ["Schur factorisation", "#7fcdbb"],
  ["Search direction", "#b8860b"],
  ["Refinement", "#f0d27a"],
  ["Step length", "#a8485e"],
  ["ADMM steps", "#a6c85a"],
  ["Newton steps", "#3f5f2a"],
  ["Descent on the factor", "#e8b4a0"],
  ["Lanczos on the slack", "#6b4226"],
]);
const OTHER = "#9aa3b0";

/** Undefined where no run has been timed. */
export function phaseBars(runs: LabelledRun[]): Bars | undefined {
  const timed = runs.flatMap(({ label, timing }) => (timing ? { label, ...timing } : []));
  if (timed.length === 0) return undefined;
  const sumOf = ({ phases }: (typeof timed)[0]) => phases.reduce((sum, p) => sum + p.seconds, 0);
  const longest = Math.max(1e-9, ...timed.map(sumOf));
  const used = new Set(
    timed.flatMap(({ phases }) => phases.flatMap((p) => (p.seconds > 0 ? p.name : []))),
  );
  const names = [...new Set([...COLOURS.keys(), ...used])].filter((name) => used.has(name));
  return {
    title: "Where the time went",
    caption: "Reading, warm-up, presolve and confirming solves are charged to no run.",
    keys: names.map((name) => ({ name, colour: COLOURS.get(name) ?? OTHER })),
    rows: timed.map(({ label, median, phases }) => ({
      label,
      total: duration(median),
      parts: names.map((name) => {
        const seconds = phases.find((phase) => phase.name === name)?.seconds ?? 0;
        return { share: seconds / longest, text: `${name}: ${duration(seconds)}` };
      }),
    })),
  };
}
