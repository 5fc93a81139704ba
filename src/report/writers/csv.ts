import type { Iteration } from "../../problem/result.ts";
import { inert } from "../content/words.ts";
import type { Report, RunRecord } from "../report.ts";

export type CsvValue = string | number | boolean | null | undefined;

/** RFC 4180, with a column for each key of `columns`. */
export function csvText<Row>(columns: Record<string, (row: Row) => CsvValue>, rows: Row[]): string {
  const cells = rows.map((row) => Object.values(columns).map((value) => value(row)));
  return [Object.keys(columns), ...cells]
    .map((line) => `${line.map(field).join(",")}\r\n`)
    .join("");
}

function field(value: CsvValue): string {
  if (typeof value === "number") return Number.isFinite(value) ? String(value) : "";
  if (/^-?\d+(\.\d+)?(e-?\d+)?$/.test(String(value))) return String(value);
  // A spreadsheet would run text that opens like a formula, also after a semicolon where that
  // is its separator.
  const text = inert(String(value ?? "")).replace(/(^|;)(?=[\s"]*[=+\-@])/g, "$1'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const MEASURES = [
  ...["mu", "muRatio", "alpha", "tau", "kappa", "primalResidual", "dualResidual", "gap"],
  ...["seconds", "objective", "dualObjective", "shortfall", "alpha1", "alpha2", "delta"],
  ...["centrality", "precision", "event"],
] as const satisfies (keyof Iteration)[];

interface Row {
  run: RunRecord;
  index: number;
}

export function reportCsv({ problem, version, build, runs }: Report): string {
  const measure = (name: keyof Iteration) => (row: Row) => row.run.iterations[row.index][name];
  return csvText<Row>(
    {
      run: ({ run }) => run.label,
      direction: ({ run }) => run.direction,
      iteration: ({ run, index }) => run.iterations[index].iteration ?? index,
      ...Object.fromEntries(MEASURES.map((name) => [name, measure(name)])),
      status: ({ run }) => run.status,
      method: ({ run }) => run.method,
      start: ({ run }) => run.start,
      step: ({ run }) => run.rule ?? run.options.step,
      tolerance: ({ run }) => run.options.tolerance,
      provenLower: ({ run }) => run.proof?.lower,
      provenUpper: ({ run }) => run.proof?.upper,
      problem: () => problem.name,
      sha256: () => problem.sha256,
      version: () => version,
      command: ({ run }) => run.command,
      objectiveText: ({ run }) => run.objectiveText,
      build: () => build,
      sigma: measure("sigma"),
      rank: measure("rank"),
      solver: ({ run }) => run.solver ?? "Conewalk",
    },
    runs.flatMap((run) => run.iterations.map((_, index) => ({ run, index }))),
  );
}
