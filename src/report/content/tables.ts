import {
  type Convergence,
  type Iteration,
  type Result,
  stepCount,
  worstError,
} from "../../problem/result.ts";
import { duration, exponential, fixed, isNumber, MISSING, objectiveText } from "./numbers.ts";
import { STATUS_NAMES } from "./words.ts";

/** Text, ready for any medium. */
export interface Table {
  columns: { title: string; numeric: boolean }[];
  rows: TableRow[];
}

export interface TableRow {
  cells: string[];
  /** A remark that spans the table, above this row. */
  note?: string;
  /** Of the run that the row stands for. */
  style?: number;
}

export type Column<Row> = [title: string, cell: (row: Row, index: number) => string];

/** The first `textColumns` hold words, and the rest numbers. */
export function tabulate<Row>(
  columns: Column<Row>[],
  rows: Row[],
  textColumns: number,
  extras: (row: Row) => Omit<TableRow, "cells"> = () => ({}),
): Table {
  return {
    columns: columns.map(([title], k) => ({ title, numeric: k >= textColumns })),
    rows: rows.map((row, k) => ({
      cells: columns.map(([, cell]) => cell(row, k)),
      ...extras(row),
    })),
  };
}

export const RESULT_COLUMNS: Column<Result>[] = [
  ["Objective", (result) => objectiveText(result.objective)],
  ["Iterations", iterationCount],
  ["Time", timeText],
  ["Worst error", (result) => exponential(worstError(result))],
  ["Order", (result) => orderText(result.convergence)],
];

export function orderText(convergence: Convergence | undefined): string {
  const { order, uncertainty } = convergence ?? {};
  return fixed(order, 2) + (isNumber(uncertainty) ? ` ± ${fixed(uncertainty, 2)}` : "");
}

/** With the range of the repeats, in the same unit. */
export function timeText({
  seconds,
  timing,
  imported,
}: Pick<Result, "seconds" | "timing" | "imported">): string {
  const median = duration(seconds);
  if (imported) return isNumber(seconds) ? `${median}, as logged` : MISSING;
  if (!timing || timing.repeats < 2) return median;
  const unit = median.endsWith("ms") ? 1000 : 1;
  const [least, most] = [timing.least, timing.most].map((end) =>
    Number((unit * end).toPrecision(2)),
  );
  return `${median} (${least}–${most})`;
}

/** Iterations spent on finding a start come second, as in "9 + 4". */
export function iterationCount({ iterations, auxiliary }: Result): string {
  const extra = stepCount(auxiliary?.iterations);
  return `${stepCount(iterations)}${extra ? ` + ${extra}` : ""}`;
}

export function comparisonTable(runs: (Result & { label: string; style: number })[]): Table {
  return tabulate(
    [["Run", (run) => run.label], ["Status", (run) => STATUS_NAMES[run.status]], ...RESULT_COLUMNS],
    runs,
    2,
    ({ style }) => ({ style }),
  );
}

const ITERATION_COLUMNS: Column<Iteration>[] = [
  ["k", (row, k) => String(row.iteration ?? k)],
  ["Objective", (row) => objectiveText(row.objective)],
  [
    "Dual objective",
    (row) => (row.objective === undefined ? objectiveText(row.dualObjective) : MISSING),
  ],
  ["Primal res.", (row) => exponential(row.primalResidual)],
  ["Dual res.", (row) => exponential(row.dualResidual)],
  ["Gap", (row) => exponential(row.gap)],
  ["μ", (row) => exponential(row.mu)],
  ["μ ratio", (row) => exponential(row.muRatio)],
  ["α", (row) => fixed(row.alpha, 4)],
  ["σ", (row) => exponential(row.sigma)],
  ["Rank", (row) => fixed(row.rank, 0)],
  ["Centrality", (row) => fixed(row.centrality, 3)],
  ["τ", (row) => exponential(row.tau)],
  ["κ", (row) => exponential(row.kappa)],
  ["Time", (row) => duration(row.seconds)],
];

export function iterationTable(rows: Iteration[]): Table {
  const used = ITERATION_COLUMNS.filter(([, cell]) => rows.some((r, k) => cell(r, k) !== MISSING));
  return tabulate(used, rows, 0, (row) => ({ note: row.event }));
}
