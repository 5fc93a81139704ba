import type { Convention } from "../../problem/convention.ts";
import { subscript } from "../content/numbers.ts";
import { lineStyle } from "../content/run-identity.ts";
import type { Figure, XY } from "./figure.ts";
import type { PlottedRun } from "./iteration-figures.ts";

type Stated = { convention: Convention; format: string };

/** Where y holds a file's own variables, they are x = −y, as in SDPA; a model's are y itself. */
export function multiplierView({ convention: { primal }, format }: Stated) {
  const symbol = primal === "y" ? "x" : "y";
  const factor = primal === "y" && format !== "LMI model" ? -1 : 1;
  return { symbol, factor, name: (k: number) => symbol + subscript(k + 1) };
}

/** A run's iterates y / τ in the plane of two variables. */
export function pathOf({ glimpses = [] }: PlottedRun, [i, j]: XY): XY[] {
  const points = glimpses.flatMap((glimpse): XY[] =>
    glimpse?.y ? [[glimpse.y[i], glimpse.y[j]]] : [],
  );
  return points.filter((point) => point.every(Number.isFinite));
}

/** `shadow` is the feasible set's outline, in y; it is `clipped` where the set goes on. */
export function pathFigure(
  runs: PlottedRun[],
  variables: XY,
  problem: Stated,
  shadow?: { outline: XY[]; clipped: boolean },
): Figure {
  const { factor, name } = multiplierView(problem);
  const shown = (points: XY[]) => points.map(([x, y]): XY => [factor * x, factor * y]);
  const lines = runs.map((run) => ({
    label: run.label,
    ...lineStyle(run.style),
    ringed: true,
    points: shown(pathOf(run, variables)),
  }));
  const outline = shown(shadow?.outline ?? []);
  const framed = [...lines.flatMap((line) => line.points), ...(shadow?.clipped ? [] : outline)];
  const axis = (k: 0 | 1) => {
    const values = framed.map((point) => point[k]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const margin = (shadow?.clipped ? 0.3 : 0.08) * (high - low) || 1;
    return { label: name(variables[k]), range: [low - margin, high + margin] satisfies XY };
  };
  return {
    id: "path",
    title: "Paths through the feasible set",
    caption:
      "Shaded: the values that these two variables take at feasible points. " +
      "A path may start outside, and ends in a ring.",
    x: axis(0),
    y: axis(1),
    lines,
    areas: outline.length ? [{ colour: "#7d8aa0", points: outline, outlined: true }] : [],
    levels: [],
    events: [],
  };
}
