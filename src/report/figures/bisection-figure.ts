import type { Bisection } from "../../problem/findings.ts";
import { lineStyle } from "../content/run-identity.ts";
import type { Figure, XY } from "./figure.ts";

export function bisectionFigure(
  { name, steps }: Omit<Bisection, "lower" | "upper">,
  style: number,
): Figure {
  const along = (key: "value" | "lower" | "upper") =>
    steps.map((step, k): XY => [k + 1, step[key]]);
  const { colour, dash } = lineStyle(style);
  return {
    id: `bisection-${style}`,
    title: "The bracket",
    caption: "The shaded bracket holds the answer. A dotted rule marks an inconclusive step.",
    x: { label: "bisection step", whole: true },
    y: { label: name },
    lines: [{ label: "value tried", colour, dash, points: along("value") }],
    areas: [{ colour, points: [...along("lower"), ...along("upper").reverse()] }],
    levels: [],
    events: steps.flatMap((step, k) =>
      step.outcome === "inconclusive" ? { at: k + 1, label: "" } : [],
    ),
  };
}
