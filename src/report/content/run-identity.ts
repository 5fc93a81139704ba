import {
  DIRECTIONS,
  type Direction,
  asItRan,
  hasDirection,
  type MethodName,
  type Options,
} from "../../problem/options.ts";
import { OPTION_NAMES, optionPhrase } from "./words.ts";

export interface LineStyle {
  colour: string;
  /** Lengths of ink and gap in turn; empty for a solid line. */
  dash: number[];
}

/** Okabe and Ito's hues, which colour-blind readers tell apart, at a lightness for both themes. */
const COLOURS = ["#1f7fc9", "#d55e00", "#009e73", "#cc79a7", "#c99400", "#56b4e9", "#8c8c8c"];
const DASHES = [[], [7, 3], [2, 3], [9, 3, 2, 3], [12, 4], [4, 4], [9, 3, 2, 3, 2, 3], [2, 6]];

export function lineStyle(style: number): LineStyle {
  return { colour: COLOURS[style % COLOURS.length], dash: DASHES[style % DASHES.length] };
}

/** A direction keeps its own style from one problem to the next, unless another run has it. */
export function freeStyle(direction: Direction | undefined, taken: number[]): number {
  let style = direction ? DIRECTIONS.indexOf(direction) : DIRECTIONS.length;
  if (taken.includes(style)) for (style = direction ? 0 : style; taken.includes(style);) style++;
  return style;
}

export function assignStyles(runs: Options[]): number[] {
  const styles: number[] = [];
  for (const { direction } of runs) styles.push(freeStyle(direction, styles));
  return styles;
}

/** What tells one run from another. That of a log has nothing but its `solver`. */
export type Identity = Options & {
  initial?: string;
  rule?: string;
  solver?: string;
  ran?: MethodName;
};

/** Names each run by its direction and by whatever else sets it apart from the others. */
export function labelRuns(given: Identity[]): string[] {
  const runs = given.map((run) => asItRan(run, run.ran));
  const own = runs.filter(({ solver }) => !solver);
  const differs = (name: keyof Identity) => own.some((run) => run[name] !== own[0][name]);
  const telling = OPTION_NAMES.filter(
    (name) =>
      name === "direction" ||
      (name === "step" && runs.some((run) => run.rule !== undefined)) ||
      (name === "method" && !own.every(hasDirection)) ||
      (name !== "verify" && differs(name)),
  );
  const labels = runs.map((run) =>
    run.solver
      ? `${run.solver} (imported)`
      : [
          ...telling
            .filter((name) => name !== "direction" || hasDirection(run))
            .map((name) => optionPhrase(run, name)),
          ...(differs("initial") && run.initial ? [`from ${run.initial}`] : []),
        ].join(", "),
  );
  return labels.map((label, k) => {
    const earlier = labels.slice(0, k).filter((other) => other === label).length;
    return earlier ? `${label} (${earlier + 1})` : label;
  });
}
