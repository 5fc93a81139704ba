import type { Figure } from "./figure.ts";
import { position, type Scale } from "./scales.ts";

/** A row above a plot, with a mark for each event of one kind. No label then lies on a curve or on another. */
export interface Lane {
  label: string;
  /** `nudge` counts how many marks' widths it is moved, to stand beside those at the same place. */
  marks: { at: number; colour?: string; nudge: number }[];
}

/** In the order that each kind first happens. A zoom leaves a lane empty, so that the plot stays still. */
export function lanesOf({ events, x }: Figure, { min, max }: Scale): Lane[] {
  const named = events.filter(({ label }) => label).sort((a, b) => a.at - b.at);
  return [...new Set(named.map(({ label }) => label))].map((label) => {
    const marks = named
      .filter((event) => event.label === label)
      .map(({ at, colour }) => ({ at: position(x, at), colour }))
      .filter(({ at }) => at >= min && at <= max);
    const nudged = marks.map((mark) => {
      const together = marks.filter(({ at }) => at === mark.at);
      return { ...mark, nudge: together.indexOf(mark) - (together.length - 1) / 2 };
    });
    return { label, marks: nudged };
  });
}

/** Figures that share their axes all leave room for this many. */
export function laneCountOf(figures: Figure[]): number {
  return Math.max(
    ...figures.map((figure) => lanesOf(figure, { min: 0, max: 0, ticks: [] }).length),
  );
}
