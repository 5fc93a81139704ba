import { worstError } from "../../problem/result.ts";
import { type Contest, type LabelledRun, standings } from "./conclusion.ts";
import { duration, exponential, inFull, MISSING, objectiveText } from "./numbers.ts";
import {
  type Column,
  iterationCount,
  orderText,
  type Table,
  tabulate,
  timeText,
} from "./tables.ts";
import { capitalised, DIMACS_NAMES, METHOD_NAMES, STATUS_NAMES } from "./words.ts";

/** One thing about each of several runs. */
export interface Aspect {
  name: string;
  cells: string[];
  differs: boolean;
  /** For each run, whether it is among the best by more than the noise. */
  wins: boolean[];
}

/** Measurements always differ a little. Without a `judge`, any difference in the text counts. */
type Judge = Contest | ((runs: LabelledRun[]) => boolean);
type Row = [name: string, cell: (run: LabelledRun) => string, judge?: Judge];

const never = () => false;

/** Whether the runs' objectives are further apart than their errors explain. */
const disagree = (key: "objective" | "dualObjective") => (all: LabelledRun[]) => {
  const runs = all.filter(({ imported }) => !imported);
  const values = runs.map((run) => run[key] ?? Infinity);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return high - low > 10 * Math.max(...runs.map(worstError)) * (1 + 2 * Math.abs(low));
};

/** For what a log does not say. */
const ifOwn = (cell: Row[1]) => (run: LabelledRun) => (run.imported ? MISSING : cell(run));

const OUTCOME: Row[] = [
  ["Status", (run) => STATUS_NAMES[run.status]],
  [
    "Objective",
    (run) => inFull(run.objectiveText, objectiveText(run.objective)),
    disagree("objective"),
  ],
  [
    "Dual objective",
    (run) => inFull(run.dualObjectiveText, objectiveText(run.dualObjective)),
    disagree("dualObjective"),
  ],
  ["Iterations", iterationCount, "iterations"],
  ["Time", (run) => timeText({ ...run, timing: undefined }), "time"],
  ["Spread of the time", spreadText, never],
  ["Worst error", (run) => exponential(worstError(run)), "accuracy"],
  ["Method", ifOwn((run) => METHOD_NAMES[run.method])],
  ["Precision", ifOwn((run) => capitalised(run.precision))],
  ["Start", ifOwn((run) => capitalised(run.start))],
  ["Observed order", (run) => orderText(run.convergence), never],
];

const ERRORS = DIMACS_NAMES.map((name, k): Row => [
  name,
  (run) => (run.certificateError === null ? exponential(run.dimacs[k]) : MISSING),
  never,
]);

function spreadText({ timing }: LabelledRun): string {
  if (!timing || timing.repeats < 2) return MISSING;
  return `${duration(timing.least)} to ${duration(timing.most)}, in ${timing.repeats} runs`;
}

function aspectsOf(rows: Row[], runs: LabelledRun[]): Aspect[] {
  return rows.flatMap(([name, cell, judge]) => {
    const cells = runs.map(cell);
    if (cells.every((text) => text === MISSING)) return [];
    const { winners = [], next } = typeof judge === "string" ? standings(runs, judge) : {};
    const wins = runs.map((run) => next !== undefined && winners.includes(run));
    const differs =
      typeof judge === "function"
        ? judge(runs)
        : judge
          ? next !== undefined
          : new Set(cells).size > 1;
    return { name, cells, differs, wins };
  });
}

export const outcomeAspects = (runs: LabelledRun[]) => aspectsOf(OUTCOME, runs);
export const errorAspects = (runs: LabelledRun[]) => aspectsOf(ERRORS, runs);

/** For paper, where many runs fit better as rows. */
export function errorTable(runs: LabelledRun[]): Table {
  const columns: Column<LabelledRun>[] = ERRORS.map(([name, cell]) => [name, cell]);
  const withPoints = runs.filter((run) => run.certificateError === null && !run.imported);
  return tabulate([["Run", (run) => run.label], ...columns], withPoints, 1, ({ style }) => ({
    style,
  }));
}
