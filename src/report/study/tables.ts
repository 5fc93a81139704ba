import { count, duration, fixed, MISSING, objectiveText } from "../content/numbers.ts";
import { type Column, type Table, tabulate } from "../content/tables.ts";
import { capitalised, STATUS_NAMES } from "../content/words.ts";
import {
  type Brief,
  factorDimensions,
  familyDimension,
  groupedBy,
  isAnswered,
  measured,
  settingDimension,
  spreadOf,
} from "./briefs.ts";
import { measureText } from "./charts.ts";
import { type Layout, type Measure, placeOf, problemLabel } from "./record.ts";

const factorColumns = <Row>(layout: Layout, runOf: (row: Row) => number) =>
  factorDimensions(layout).map(({ name, levels, levelOf }): Column<Row> => [
    capitalised(name),
    (row) => levels[levelOf(runOf(row))].label,
  ]);

/** The median, and then the quartiles. */
function spreadText(briefs: Brief[], measure: Measure): string {
  const spread = spreadOf(briefs, (brief) => measured(brief, measure));
  if (!spread) return MISSING;
  const [median, low, high] = [spread.median, spread.low, spread.high].map((value) =>
    measureText(measure, value),
  );
  const unit = / m?s$/.exec(median)?.[0] ?? "";
  const isOneUnit = low.endsWith(unit) && high.endsWith(unit);
  const bare = (text: string) => (isOneUnit ? text.replace(unit, "") : text);
  return spread.ranked.length > 1 ? `${median} (${bare(low)}–${bare(high)})` : median;
}

/** A row for each setting. With several families, each has its rows under its name. */
export function summaryTable(layout: Layout, briefs: Brief[]): Table {
  const [family, setting] = [familyDimension(layout), settingDimension(layout)];
  const rows = groupedBy(briefs, family).flatMap((members, k) =>
    groupedBy(members, setting)
      .filter((runs) => runs.length > 0)
      .map((runs, row) => ({
        runs,
        note: row === 0 && family.levels.length > 1 ? family.levels[k].label : undefined,
      })),
  );
  type Row = (typeof rows)[0];
  const tally = (title: string, test: (brief: Brief) => unknown): Column<Row> => [
    title,
    ({ runs }) => count(runs.filter(test).length),
  ];
  const spread = (title: string, measure: Measure): Column<Row> => [
    title,
    ({ runs }) => spreadText(runs, measure),
  ];
  const ofPaper = briefs.some(({ isCovered, isSuperlinear }) => isCovered || isSuperlinear);
  const columns = [
    ...factorColumns<Row>(layout, ({ runs }) => runs[0].index),
    ...[tally("Runs", () => true), tally("Answered", isAnswered)],
    ...(ofPaper ? [tally("Covered", ({ isCovered }) => isCovered)] : []),
    ...(ofPaper ? [tally("Superlinear", ({ isSuperlinear }) => isSuperlinear)] : []),
    ...[spread("Order", "order"), spread("Iterations", "iterations"), spread("Time", "seconds")],
  ];
  return tabulate(columns, rows, layout.factors.length, ({ note }) => ({ note }));
}

/** What the summary's columns mean. */
export function legendOf({ study }: Layout, briefs: Brief[]): string {
  return [
    "Medians, with quartiles in brackets, over the runs with an answer.",
    "The order is the q of μₖ₊₁ ≈ c μₖ^q, fitted to a run's last steps.",
    briefs.some(({ isCovered }) => isCovered) &&
      "A run is covered if it meets every hypothesis of Theorem 4.1 of Sim (2024).",
    study.timed
      ? "Runs took turns, and short ones were repeated."
      : "Runs shared the cores, so their times are rough.",
  ]
    .filter(Boolean)
    .join(" ");
}

function statusText({ status, message }: Brief): string {
  return status === "error" ? "Error" : STATUS_NAMES[status] + (message ? ", with a warning" : "");
}

/** Each column of a table of runs, with what it is sorted by. */
export function runColumns(layout: Layout) {
  const problemOf = ({ index }: Brief) => layout.problems[placeOf(layout, index).problem];
  const words: Column<Brief>[] = [
    ["Problem", (brief) => problemLabel(problemOf(brief))],
    ...factorColumns<Brief>(layout, ({ index }) => index),
    ["Status", statusText],
  ];
  const numbers: [string, (brief: Brief) => number | null | undefined, typeof duration][] = [
    ["m", (brief) => problemOf(brief).record?.constraints, (value) => fixed(value, 0)],
    ["n", (brief) => problemOf(brief).record?.order, (value) => fixed(value, 0)],
    ["Objective", ({ objective }) => objective, objectiveText],
    ["Iterations", ({ iterations }) => iterations, (value) => fixed(value, 0)],
    ["Time", ({ seconds }) => seconds, duration],
    ["Order", ({ order }) => order, (value) => fixed(value, 2)],
  ];
  return [
    ...words.map(([title, cell]) => {
      const text = (brief: Brief) => cell(brief, 0);
      return { title, text, key: text, numeric: false };
    }),
    ...numbers.map(([title, key, show]) => {
      return { title, key, text: (brief: Brief) => show(key(brief)), numeric: true };
    }),
  ];
}

export function runTable(layout: Layout, briefs: Brief[]): Table {
  const columns = runColumns(layout);
  return {
    columns,
    rows: briefs.map((brief) => ({ cells: columns.map(({ text }) => text(brief)) })),
  };
}
