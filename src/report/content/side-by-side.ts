import { type Contest, type LabelledRun, standings } from "./conclusion.ts";
import { duration, exponential, fixed, inFull, MISSING, objectiveText } from "./numbers.ts";
import { type Column, iterationCount, type Table, tabulate } from "./tables.ts";
import { capitalised, DIMACS_NAMES, METHOD_NAMES, STATUS_NAMES } from "./words.ts";
import { worstError } from "../../problem/result.ts";

/** One thing about each of several runs. */
export interface Aspect {
  name: string;
  cells: string[];
  differs: boolean;
  /** For each run, whether it is among the best by more than the noise. */
  wins: boolean[];
}

type Row = [name: string, cell: (run: LabelledRun) => string, contest?: Contest];

const OUTCOME: Row[] = [
  ["Status", (run) => STATUS_NAMES[run.status]],
  ["Objective", (run) => inFull(run.objectiveText, objectiveText(run.objective))],
  ["Dual objective", (run) => inFull(run.dualObjectiveText, objectiveText(run.dualObjective))],
  ["Iterations", iterationCount, "iterations"],
  ["Time", (run) => duration(run.seconds), "time"],
  ["Spread of the time", spreadText],
  ["Worst error", (run) => exponential(worstError(run)), "accuracy"],
  ["Method", (run) => METHOD_NAMES[run.method]],
  ["Precision", (run) => capitalised(run.precision)],
  ["Start", (run) => capitalised(run.start)],
  ["Observed order", (run) => fixed(run.convergence?.order, 2)],
];

const ERRORS = DIMACS_NAMES.map((name, k): Row => [
  name,
  (run) => (run.certificateError === null ? exponential(run.dimacs[k]) : MISSING),
]);

function spreadText({ timing }: LabelledRun): string {
  if (!timing || timing.repeats < 2) return MISSING;
  return `${duration(timing.least)} to ${duration(timing.most)}, in ${timing.repeats} runs`;
}

function aspectsOf(rows: Row[], runs: LabelledRun[]): Aspect[] {
  return rows.flatMap(([name, cell, contest]) => {
    const cells = runs.map(cell);
    if (cells.every((text) => text === MISSING)) return [];
    const { winners = [], next } = contest ? standings(runs, contest) : {};
    const wins = runs.map((run) => next !== undefined && winners.includes(run));
    // Measurements always differ a little, and that says nothing.
    const isMeasured = contest !== undefined || cell === spreadText || rows === ERRORS;
    const differs = isMeasured ? next !== undefined : cells.some((text) => text !== cells[0]);
    return { name, cells, differs, wins };
  });
}

export const outcomeAspects = (runs: LabelledRun[]) => aspectsOf(OUTCOME, runs);
export const errorAspects = (runs: LabelledRun[]) => aspectsOf(ERRORS, runs);

/** For paper, where many runs fit better as rows. */
export function errorTable(runs: LabelledRun[]): Table {
  const columns: Column<LabelledRun>[] = ERRORS.map(([name, cell]) => [name, cell]);
  const withPoints = runs.filter((run) => run.certificateError === null);
  return tabulate([["Run", (run) => run.label], ...columns], withPoints, 1, ({ style }) => ({
    style,
  }));
}
