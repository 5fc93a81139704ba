import { recipeCommand } from "../../generate/recipe.ts";
import { type Result, stepCount, worstError } from "../../problem/result.ts";
import { chosenOptions } from "../content/facts.ts";
import { type CsvValue, csvText } from "../writers/csv.ts";
import { placeOf, type StudyReport, type StudyRun } from "./record.ts";

type Cell = (run: StudyRun, report: StudyReport) => CsvValue;

const problemOf = ({ index }: StudyRun, report: StudyReport) =>
  report.problems[placeOf(report, index).problem];
const ifRun =
  (cell: (result: Result) => CsvValue): Cell =>
  (run) =>
    run.status === "error" ? undefined : cell(run);

/** The varied options stand between these two groups. */
const FIRST: Record<string, Cell> = { problem: (run) => run.problem, seed: (run) => run.seed };
const REST: Record<string, Cell> = {
  status: (run) => run.status,
  iterations: ifRun(({ iterations }) => stepCount(iterations)),
  seconds: ifRun(({ seconds }) => seconds),
  order: ifRun(({ convergence }) => convergence?.order),
  orderUncertainty: ifRun(({ convergence }) => convergence?.uncertainty),
  superlinear: ifRun(({ convergence }) => convergence?.superlinear),
  theorem: ifRun(({ theorem }) => theorem?.status),
  objective: ifRun(({ objective }) => objective),
  dualObjective: ifRun(({ dualObjective }) => dualObjective),
  worstError: ifRun(worstError),
  startIterations: ifRun(({ auxiliary }) => stepCount(auxiliary?.iterations)),
  methodUsed: ifRun(({ method }) => method),
  precisionUsed: ifRun(({ precision }) => precision),
  message: (run) => (run.status === "error" ? run.error : run.warnings.join(" ")),
  family: (run, report) => problemOf(run, report).family,
  options: (run, report) =>
    chosenOptions(report.settings[placeOf(report, run.index).setting].options),
  recipe: (run, report) => {
    const { recipe } = problemOf(run, report);
    return recipe && recipeCommand(recipe);
  },
  sha256: (run, report) => problemOf(run, report).record?.sha256,
  otherFiles: (run, report) =>
    problemOf(run, report)
      .dataFiles?.map(({ name, sha256 }) => `${name}: ${sha256}`)
      .join("; "),
  version: (_, { version }) => version,
  build: (_, { build }) => build,
  // Once is enough, and a study of many files is long.
  study: (run, { runs, study }) => (run === runs[0] ? JSON.stringify(study) : undefined),
};

/** No group of options may have one of these names. */
export const FIXED_COLUMNS = Object.keys({ ...FIRST, ...REST });

export function studyCsv(report: StudyReport): string {
  const varied = report.factors.map(({ name }): [string, Cell] => [
    name,
    (run) => run.varied[name],
  ]);
  const columns = [...Object.entries(FIRST), ...varied, ...Object.entries(REST)].map(
    ([name, cell]) => [name, (run: StudyRun) => cell(run, report)] as const,
  );
  return csvText(Object.fromEntries(columns), report.runs);
}
